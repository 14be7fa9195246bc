// Elements are made here only, and a string always becomes text, never markup.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const element = (tag, attributes, ...children) =>
  fill(document.createElement(tag), attributes, children);

const shape = (tag, attributes, ...children) =>
  fill(document.createElementNS(byId("plot").namespaceURI, tag), attributes, children);

function setChildren(id, children) {
  byId(id).replaceChildren();
  for (const child of children) byId(id).append(child);
}

function setOptions(id, labels, chosen) {
  setChildren(id, labels.map((label, index) => element("option", { value: index }, label)));
  byId(id).selectedIndex = chosen;
}
