// The page's state, and what the mouse and the keyboard do to it.

const reports = JSON.parse(byId("reports").textContent);
const signs = { proved: "✓", open: "?", failed: "✗" };
const linesInChunk = 200;
const view = { report: null, lines: [], line: 0, check: -1, run: null, step: 0, zoom: 0 };

const worstOf = (checks) =>
  ["failed", "open", "proved"].find((status) => checks.some((check) => check.status === status));
const describe = (check) => `${signs[check.status]} ${check.kind}: ${check.message ?? "proved"}`;
const shownAt = (item) => item.header ?? item;
const fileOf = ({ file }) => (file && file !== view.report.file ? `${file}:` : "");
const lineName = (place) => `${fileOf(place) || "line "}${place.line}`;
const placeName = (place) => `${fileOf(place)}${place.line}:${place.column}`;
const binding = (item) => `${item.name} = ${item.value}${item.line ? ` (${lineName(item)})` : ""}`;
const callOf = (check) => (check.header ? `, reached from ${lineName(check)}` : "");
const rowOf = (item) => (view.rowsBefore.get(shownAt(item).file) ?? 0) + shownAt(item).line;

// The source's lines with their checks and points. Other files follow, each after a row with its
// name, and the program's end is one more.
function linesOf(report) {
  const lines = [];
  const add = (text, index) => lines.push({ text, number: index + 1, checks: [], points: [] });
  report.source.forEach(add);
  view.rowsBefore = new Map();
  for (const { file, source } of report.other_files ?? []) {
    view.rowsBefore.set(file, lines.push({ text: file, checks: [], points: [], isHeading: true }));
    source.forEach(add);
  }
  for (const check of report.checks) lines[rowOf(check) - 1]?.checks.push(check);
  const points = (report.points ?? []).filter((point) => point.invariant);
  for (const point of points) lines[rowOf(point) - 1]?.points.push(point);
  const last = points.filter((point) => !point.line);
  if (last.length > 0) lines.push({ text: "", checks: [], points: last, isEnd: true });
  return lines;
}

// The text, with the token of each check marked. Columns count code points.
function markedText({ text, checks }) {
  const characters = [...text];
  const columns = [...new Set(checks.map((check) => shownAt(check).column))]
    .sort((a, b) => a - b);
  const parts = [characters.slice(0, (columns[0] ?? Infinity) - 1).join("")];
  columns.forEach((column, index) => {
    const stretch = characters.slice(column - 1, (columns[index + 1] ?? Infinity) - 1).join("");
    const token = stretch.match(/^(\(?[\p{L}\p{N}_]+|\+\+|--|.?)/u)[0];
    const here = checks.filter((check) => shownAt(check).column === column);
    const title = here.map(describe).join("\n");
    parts.push(element("span", { class: `check ${worstOf(here)}`, title }, token));
    parts.push(stretch.slice(token.length));
  });
  return parts;
}

function lineElement(line, index) {
  const status = worstOf(line.checks);
  const indent = Math.max(line.text.search(/\S/), 0);
  const text = element("span", { class: "text" }, line.isEnd ? "(end)" : "");
  for (const part of markedText(line)) text.append(part);
  const style = line.isHeading ? "line heading" : "line";
  const node = element("div", { class: style, id: `line-${index + 1}`, role: "option" },
    ...line.points.slice(0, 1).map((point) =>
      element("span", { class: "invariant", style: `padding-left: ${indent}ch` },
        `{ ${point.invariant} }`)),
    element("span", { class: "number" }, line.number ?? ""),
    element("span", { class: `sign ${status ?? ""}` }, signs[status] ?? ""),
    text);
  node.onclick = () => {
    const failed = line.checks.find((check) => check.counterexample);
    if (failed) selectCheck(view.report.checks.indexOf(failed));
    else selectLine(index + 1);
  };
  return node;
}

function showSource() {
  const chunks = [];
  view.lines.forEach((line, index) => {
    if (index % linesInChunk === 0) chunks.push(element("div", { class: "chunk", role: "group" }));
    chunks.at(-1).append(lineElement(line, index));
  });
  byId("source").style.setProperty("--digits", `${String(view.lines.length).length + 1}ch`);
  setChildren("source", chunks);
}

function scrollToLine(node) {
  const source = byId("source");
  const [outer, inner] = [source, node].map((n) => n.getBoundingClientRect());
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    source.scrollTop += inner.top - outer.top - outer.height / 3;
  }
}

function selectLine(number) {
  const line = view.lines[number - 1];
  if (!line) return;
  byId(`line-${view.line}`)?.removeAttribute("aria-selected");
  view.line = number;
  byId(`line-${number}`).setAttribute("aria-selected", "true");
  byId("source").setAttribute("aria-activedescendant", `line-${number}`);
  scrollToLine(byId(`line-${number}`));
  byId("here-title").textContent =
    line.isEnd ? "At the end" : line.isHeading ? line.text : `Line ${line.number}`;
  const facts = [
    ...line.points.flatMap((point) => [
      element("pre", { class: "invariant" }, `{ ${point.invariant} }`),
      element("pre", {}, point.statement)]),
    ...line.checks.map((check) =>
      element("p", { class: check.status },
        `${describe(check)} (column ${shownAt(check).column})${callOf(check)}`))];
  setChildren("here", facts.length > 0 ? facts : ["No invariant and no check on this line."]);
  const loop = view.report.invariants.findIndex((invariant) => rowOf(invariant) === number);
  if (loop >= 0 && loop !== byId("loops").selectedIndex) selectLoop(loop);
}

function selectCheck(index) {
  const check = view.report.checks[index];
  if (!check) return;
  view.check = index;
  if (check.counterexample) selectRun(check.counterexample);
  selectLine(rowOf(check));
}

// Among the checks that are not proved, if there are any.
function moveCheck(direction) {
  const all = [...view.report.checks.keys()];
  const problems = all.filter((index) => view.report.checks[index].status !== "proved");
  const stops = problems.length > 0 ? problems : all;
  if (direction < 0) stops.reverse();
  selectCheck(stops.find((index) => (index - view.check) * direction > 0) ?? stops[0]);
}

function selectRun(run) {
  view.run = run;
  byId("run-panel").hidden = !run;
  if (!run) return;
  const more = run.input_count > run.inputs.length ? `, … (${run.input_count} in all)` : "";
  byId("inputs").hidden = run.inputs.length === 0;
  byId("inputs").textContent = `Inputs: ${run.inputs.map(binding).join(", ")}${more}`;
  const calls = (run.calls ?? []).map((call) => `${call.function} (called at ${lineName(call)})`);
  byId("calls").hidden = calls.length === 0;
  byId("calls").textContent = `In ${calls.join(", in ")}`;
  selectStep(run.steps.length - 1);
}

function selectStep(index) {
  const steps = view.run?.steps;
  if (!steps?.[index]) return;
  view.step = index;
  const skipped = view.run.step_count - steps.length;
  const isLast = index === steps.length - 1;
  byId("step-count").textContent =
    `Step ${skipped + index + 1} of ${view.run.step_count}${isLast ? ", which fails" : ""}` +
    `${skipped > 0 ? ` (the last ${steps.length} are kept)` : ""}, and the values before it:`;
  byId("step-text").textContent = steps[index].text;
  const before = steps[Math.max(index - 1, 0)].values;
  setChildren("step-values", Object.entries(steps[index].values).map(([name, value]) =>
    element("span", { class: before[name] === value ? "" : "changed" }, binding({ name, value }))));
  for (const id of ["step-first", "step-back"]) byId(id).ariaDisabled = index === 0;
  for (const id of ["step-next", "step-last"]) byId(id).ariaDisabled = isLast;
  selectLine(rowOf(steps[index]));
}

const chosenPlot = () => view.report.invariants[byId("loops").selectedIndex].plot;
const axisNames = (plot) => [...plot.variables, ...(plot.samples.length > 0 ? ["(visit)"] : [])];

function showPlot(zoom) {
  view.zoom = zoom;
  const [x, y] = ["plot-x", "plot-y"].map((id) => byId(id).selectedIndex);
  drawPlot(chosenPlot(), axisNames(chosenPlot()), x, y, zoom);
}

// At first, two variables that take many values; or one, against the visit.
function firstAxes(plot) {
  const variety = (axis) => Math.min(new Set(plot.samples.map((s) => s.values[axis])).size, 3);
  const relations = (x, y) =>
    Math.min(piecesOf(plot, x, y).flat().filter(({ a, b }) => a !== 0n && b !== 0n).length, 2);
  const score = ({ x, y }) => 3 * (variety(x) + variety(y)) + relations(x, y);
  const pairs = plot.views.filter(({ x, y }) => x !== y).sort((p, q) => score(q) - score(p));
  return pairs.length > 0 ? [pairs[0].x, pairs[0].y] : [axisNames(plot).length - 1, 0];
}

function selectLoop(index) {
  const invariant = view.report.invariants[index];
  byId("loop-panel").hidden = !invariant;
  if (!invariant) return;
  byId("loops").selectedIndex = index;
  byId("loop-text").textContent = invariant.invariant;
  byId("plot-panel").hidden = !invariant.plot;
  if (!invariant.plot) return;
  const [x, y] = firstAxes(invariant.plot);
  setOptions("plot-x", axisNames(invariant.plot), x);
  setOptions("plot-y", axisNames(invariant.plot), y);
  showPlot(0);
}

function showProblems(report) {
  const buttons = report.checks.flatMap((check, index) => {
    if (check.status === "proved") return [];
    const button = element("button", { class: check.status },
      `${signs[check.status]} ${placeName(shownAt(check))} ${check.message}${callOf(check)}`);
    button.onclick = () => selectCheck(index);
    return [button];
  });
  byId("problems-panel").hidden = buttons.length === 0;
  setChildren("problems", buttons);
}

function showHeader(report) {
  const verdict = report.verdict.toUpperCase();
  document.title = `${verdict}: ${report.file}`;
  byId("verdict").textContent = verdict;
  byId("verdict").className = report.verdict;
  byId("path").textContent = report.file;
  byId("summary").textContent = report.summary;
  const item = (style) => (said) =>
    element("li", { class: style }, `${said.line ? `${placeName(said)}: ` : ""}${said.message}`);
  setChildren("messages", [
    ...report.errors.map(item("error")),
    ...report.warnings.map(item("warning")),
    ...report.notes.map(item("note")),
  ]);
  byId("timings").textContent = [...report.timings, { stage: "in all", seconds: report.seconds }]
    .map(({ stage, seconds }) => `${stage} ${seconds.toFixed(3)} s`).join(" · ");
}

function selectReport(report) {
  Object.assign(view, { report, lines: linesOf(report), line: 0, check: -1 });
  showHeader(report);
  showSource();
  showProblems(report);
  byId("inline-label").hidden = !report.points;
  byId("here-panel").hidden = view.lines.length === 0;
  setOptions("loops", report.invariants.map((loop) =>
    (loop.line ? `${loop.name}, ${lineName(loop)}` : loop.name)), 0);
  selectLoop(0);
  selectRun(null);
  selectLine(rowOf([report.errors[0], report.invariants[0]].find((it) => it?.line) ?? { line: 1 }));
  const worst = worstOf(report.checks);
  if (worst !== "proved") selectCheck(report.checks.findIndex((check) => check.status === worst));
}

function onKey(event) {
  const anywhere = {
    n: () => moveCheck(1),
    p: () => moveCheck(-1),
    i: () => byId("inline").click(),
    ArrowLeft: () => selectStep(view.step - 1),
    ArrowRight: () => selectStep(view.step + 1),
  };
  const inSource = {
    ArrowUp: () => selectLine(view.line - 1),
    ArrowDown: () => selectLine(view.line + 1),
    Home: () => selectLine(1),
    End: () => selectLine(view.lines.length),
  };
  if (event.ctrlKey || event.altKey || event.metaKey || event.target.tagName === "SELECT") return;
  const action = anywhere[event.key] ?? (event.target === byId("source") && inSource[event.key]);
  if (!action) return;
  event.preventDefault();
  action();
}

function showFiles() {
  const counts = new Map();
  for (const { verdict } of reports) counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
  byId("totals").textContent =
    `${reports.length} files (${[...counts].map(([verdict, n]) => `${n} ${verdict}`).join(", ")})`;
  byId("files-label").hidden = reports.length < 2;
  const first = Math.max(reports.findIndex(({ verdict }) => verdict !== "safe"), 0);
  setOptions("files", reports.map(({ verdict, file }) => `${verdict.toUpperCase()}: ${file}`), first);
  selectReport(reports[first]);
}

document.onkeydown = onKey;
byId("files").onchange = (event) => selectReport(reports[event.target.selectedIndex]);
byId("inline").onchange = (event) => byId("source").classList.toggle("inline", event.target.checked);
byId("loops").onchange = (event) => selectLoop(event.target.selectedIndex);
byId("plot-x").onchange = byId("plot-y").onchange = () => showPlot(0);
byId("zoom-in").onclick = () => showPlot(view.zoom + 1);
byId("zoom-out").onclick = () => showPlot(view.zoom - 1);
byId("step-first").onclick = () => selectStep(0);
byId("step-back").onclick = () => selectStep(view.step - 1);
byId("step-next").onclick = () => selectStep(view.step + 1);
byId("step-last").onclick = () => selectStep(view.run.steps.length - 1);
showFiles();
byId("source").focus({ preventScroll: true });
