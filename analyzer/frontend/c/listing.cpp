#include "analyzer/frontend/c/listing.hpp"

#include <algorithm>
#include <map>

namespace polycert::c {

namespace {

using Kind = Line::Kind;

// Where control can go from each line; lines.size() is the end.
std::vector<std::vector<std::size_t>> successors_of(const Lines& lines) {
  std::map<std::string, std::size_t> labels;
  std::vector<std::size_t> closer(lines.size());  // The `else`, `fi` or `od` that comes next.
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Kind kind = lines[i].kind;
    if (kind == Kind::label) labels[lines[i].text] = i;
    if (kind == Kind::otherwise || kind == Kind::fi || kind == Kind::od) {
      closer[open.back()] = i;
      open.pop_back();
    }
    if (kind == Kind::if_then || kind == Kind::otherwise || kind == Kind::loop) open.push_back(i);
  }
  std::vector<std::vector<std::size_t>> next(lines.size() + 1);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool is_certain = lines[i].value.is_true();
    switch (lines[i].kind) {
      case Kind::loop: open.push_back(i); [[fallthrough]];
      case Kind::if_then:
        next[i] = {i + 1};
        if (!is_certain) next[i].push_back(closer[i] + 1);
        break;
      case Kind::od:
        next[i] = {open.back()};
        open.pop_back();
        break;
      case Kind::otherwise: next[i] = {closer[i]}; break;
      case Kind::leave: next[i] = {closer[open.back()] + 1}; break;
      case Kind::jump:
        next[i] = {labels.at(lines[i].text)};
        if (!is_certain) next[i].push_back(i + 1);
        break;
      case Kind::end: break;
      default: next[i] = {i + 1};
    }
  }
  return next;
}

// The `forget` and `read` marks that a path with no write between them joins.
std::vector<bool> exposed_marks(const Lines& lines) {
  const auto next = successors_of(lines);
  std::vector<bool> is_exposed(lines.size());
  std::vector<std::size_t> seen_from(lines.size(), lines.size());
  for (std::size_t start = 0; start < lines.size(); ++start) {
    if (lines[start].kind != Kind::forget) continue;
    for (std::vector<std::size_t> pending{start + 1}; !pending.empty();) {
      const std::size_t i = pending.back();
      pending.pop_back();
      if (i == lines.size() || std::exchange(seen_from[i], start) == start) continue;
      if (lines[i].kind >= Kind::forget && lines[i].target == lines[start].target) {
        if (lines[i].kind != Kind::read) continue;
        is_exposed[start] = is_exposed[i] = true;
      }
      pending.insert(pending.end(), next[i].begin(), next[i].end());
    }
  }
  return is_exposed;
}

void remove_idle_jumps(Lines& lines) {
  const auto next = successors_of(lines);
  const auto is_idle = [&](std::size_t jump) {
    for (std::size_t i = jump + 1; i < lines.size(); i = next[i][0]) {
      if (i == next[jump][0]) return true;
      const Kind kind = lines[i].kind;
      if (kind != Kind::label && kind != Kind::fi && kind != Kind::otherwise) break;
    }
    return false;
  };
  Lines kept;
  std::set<std::string> used;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].kind == Kind::jump && is_idle(i)) continue;
    if (lines[i].kind == Kind::jump) used.insert(lines[i].text);
    kept.push_back(lines[i]);
  }
  std::erase_if(kept,
                [&](const Line& l) { return l.kind == Kind::label && !used.contains(l.text); });
  lines = std::move(kept);
}

// Rewrites the last lines, if they have a shorter form.
bool shorten_tail(Lines& lines) {
  const auto ends_with = [&](std::initializer_list<Kind> kinds) {
    return lines.size() >= kinds.size() &&
           std::ranges::equal(std::span(lines).last(kinds.size()), kinds, {}, &Line::kind);
  };
  const auto back = [&](std::size_t n) -> Line& { return lines[lines.size() - n]; };
  const auto drop = [&](std::size_t n) { lines.resize(lines.size() - n); };
  if (ends_with({Kind::if_then, Kind::otherwise})) {
    back(2).value = !back(2).value;
    drop(1);
  } else if (ends_with({Kind::otherwise, Kind::fi})) {
    back(2) = back(1);
    drop(1);
  } else if (ends_with({Kind::if_then, Kind::fi})) {
    drop(2);
  } else if (ends_with({Kind::if_then, Kind::check, Kind::fi}) && back(2).value.is_false()) {
    back(2).value = !back(3).value;
    back(3) = back(2);
    drop(2);
  } else if (ends_with({Kind::if_then, Kind::jump, Kind::fi}) && back(2).value.is_true()) {
    back(3).kind = Kind::jump;
    back(3).text = back(2).text;
    drop(2);
  } else if (ends_with({Kind::loop, Kind::if_then, Kind::leave, Kind::fi})) {
    back(4).value = back(4).value && !back(3).value;
    drop(3);
  } else {
    return false;
  }
  return true;
}

std::string text_of(const Line& line, const Code& code) {
  const std::string value = code.text_of(line.value);
  const auto target = [&] { return code.variables()[line.target].name; };
  switch (line.kind) {
    case Kind::assign: return target() + " := " + value;
    case Kind::input: return "input " + target();
    case Kind::assume: return "assume " + value;
    case Kind::check: return "assert " + value;
    case Kind::if_then: return "if " + value + " then";
    case Kind::otherwise: return "else";
    case Kind::fi: return "fi";
    case Kind::store: return target() + "[" + code.text_of(line.index) + "] := " + value;
    case Kind::declare: return "array " + target() + "[" + value + "]";
    case Kind::print: return "print " + value;
    case Kind::loop: return "while " + value + " do";
    case Kind::od: return "od";
    case Kind::leave: return "break";
    case Kind::label: return line.text + ":";
    case Kind::jump: return (line.value.is_true() ? "" : "if " + value + " ") + "goto " + line.text;
    case Kind::comment: return "// " + line.text;
    default: return "end";
  }
}

std::string remark_on(const Line& line) {
  const Origin& origin = line.origin;
  const std::string at = std::to_string(origin.at.line) + ":" + std::to_string(origin.at.column);
  if (origin.role == Origin::Role::check) return name_of(origin.kind) + (" at " + at);
  if (line.kind == Kind::loop) return "loop at " + at;
  if (line.kind != Kind::input) return line.kind == Kind::assume ? line.text : "";
  switch (origin.input->kind) {
    case Input::Kind::call: return origin.input->name + "()";
    case Input::Kind::parameter: return "a parameter";
    case Input::Kind::external: return "defined elsewhere";
    case Input::Kind::uninitialized: return "uninitialised";
    case Input::Kind::order: return "the order of evaluation";
    case Input::Kind::watch: return "any one cell, while it is unwritten";
    default: return "in place of " + origin.input->name;
  }
}

}  // namespace

Lines resolve_marks(const Lines& lines, Code& code) {
  const std::vector<bool> is_exposed = exposed_marks(lines);
  const bool is_checked = code.checks(CheckKind::uninitialized);
  std::map<Var, Var> flags;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Var var = lines[i].target;
    if (is_checked && is_exposed[i] && !flags.contains(var)) {
      flags[var] = code.flag_for(var);
    }
  }
  const std::size_t start = code.size();
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Line& line = lines[i];
    const auto flag = flags.find(line.target);
    code.at = line.origin.at;
    code.functions = line.origin.functions;
    if (line.kind < Kind::forget) {
      code.append({line});
    } else if (line.kind == Kind::written) {
      if (flag != flags.end()) code.assign(flag->second, Expr::number(1));
    } else if (!is_exposed[i]) {
      continue;
    } else if (line.kind == Kind::read) {
      if (!is_checked) continue;
      code.require(CheckKind::uninitialized,
                   !line.value || equal(Expr::variable(flag->second), Expr::number(1)));
    } else if (is_checked) {
      code.assign(line.target, Expr::number(0));
      code.assign(flag->second, Expr::number(0));
    } else {
      code.add(Kind::input, {}, line.target).origin = line.origin;
      code.state(line.value);
    }
  }
  return code.cut(start);
}

Lines tidy(Lines lines) {
  for (std::size_t before = 0; before != lines.size();) {
    before = lines.size();
    remove_idle_jumps(lines);
    Lines shorter;
    for (Line& line : lines) {
      shorter.push_back(std::move(line));
      while (shorten_tail(shorter)) continue;
    }
    lines = std::move(shorter);
  }
  return lines;
}

void print(const Lines& lines, const Code& code, Translation& translation) {
  std::size_t depth = 0;
  for (const Line& line : lines) {
    if (line.kind == Kind::otherwise || line.kind == Kind::fi || line.kind == Kind::od) --depth;
    const std::string remark = remark_on(line);
    translation.text += std::string(2 * depth, ' ') + text_of(line, code) +
                        (remark.empty() ? "" : "  // " + remark) + "\n";
    translation.origins.push_back(line.origin);
    if (line.kind == Kind::otherwise || line.kind == Kind::if_then || line.kind == Kind::loop) {
      ++depth;
    }
  }
}

}  // namespace polycert::c
