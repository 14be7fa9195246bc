#include "analyzer/report/dot.hpp"

#include <fmt/core.h>

#include <map>

#include "analyzer/report/text.hpp"

namespace polycert {

namespace {

using Kind = w::Statement::Kind;

constexpr std::size_t line_width = 56;
// Graphviz refuses a string of 16,384 bytes, and escapes make a text up to five times as long.
constexpr std::size_t longest_text = 1500;

// Lines, flush left, in which no character has a meaning to Graphviz.
std::string label_lines(const std::string& text) {
  std::string label;
  std::size_t width = 0;
  for (const char c : printable(text.substr(0, longest_text))) {
    if (c == ' ' && width >= line_width) {
      label += "\\l ";
      width = 0;
    }
    if (c == '"' || c == '\\') label += '\\';
    label += c == '&' ? "&amp;" : std::string(1, c);
    ++width;
  }
  return label + (text.size() > longest_text ? "...\\l" : "\\l");
}

class Drawing {
 public:
  void box(const std::string& id, const std::string& label, std::optional<Status> status = {}) {
    constexpr std::array<const char*, 3> fills{"#d8f3dc", "#ffd6d6", "#fff1bf"};
    text_ += fmt::format("  {} [label=\"{}\"", id, label);
    if (status) {
      text_ += fmt::format(", fillcolor=\"{}\", xlabel=\"{}\"", fills[static_cast<int>(*status)],
                           name_of(*status));
    }
    text_ += "];\n";
  }
  void point(const std::string& id) { text_ += "  " + id + " [shape=point, fillcolor=black];\n"; }
  void arrow(const std::string& from, const std::string& to, const std::string& label = "") {
    text_ +=
        "  " + from + " -> " + to + (label.empty() ? "" : " [label=\" " + label + "\"]") + ";\n";
  }
  std::string finish() const { return text_ + "}\n"; }

 private:
  std::string text_ =
      "digraph {\n"
      "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=monospace];\n"
      "  edge [fontname=monospace];\n";
};

bool only_passes_on(const w::Statement& s) {
  return s.kind == Kind::fi || s.kind == Kind::od || s.kind == Kind::else_jump;
}

// The box that control comes to from point `index`.
std::string box_at(const w::Program& program, std::size_t index) {
  while (index < program.statements.size() && only_passes_on(program.statements[index])) {
    const w::Statement& s = program.statements[index];
    index = s.kind == Kind::fi ? index + 1 : s.target;
  }
  return "n" + std::to_string(index);
}

void draw_arrows(const w::Program& program, std::size_t index, Drawing& drawing) {
  const w::Statement& s = program.statements[index];
  const auto to = [&](std::size_t target, const char* label) {
    drawing.arrow(box_at(program, index), box_at(program, target), label);
  };
  switch (s.kind) {
    case Kind::if_then:
    case Kind::while_do:
    case Kind::if_jump:
      to(index + 1, s.kind == Kind::if_jump ? "false" : "true");
      return to(s.target, s.kind == Kind::if_jump ? "true" : "false");
    case Kind::procedure:
    case Kind::jump: return to(s.target, "");
    case Kind::return_jump: return to(program.statements[s.target].target - 1, "");
    case Kind::procedure_end: return;
    case Kind::call: to(program.callee_of(s).heading + 1, "call"); return to(index + 1, "");
    case Kind::break_jump: return to(program.statements[s.target].target, "");
    case Kind::end: return to(program.statements.size(), "");
    default: return to(index + 1, "");
  }
}

}  // namespace

std::string to_dot(const w::Program& program, const Report& report) {
  const std::vector<w::Statement>& statements = program.statements;
  std::vector<std::optional<Status>> statuses(statements.size());
  for (const CheckResult& result : report.checks) {
    const auto after = std::ranges::upper_bound(statements, result.check.at, {}, &w::Statement::at);
    if (after == statements.begin()) continue;
    std::optional<Status>& status = statuses[after - statements.begin() - 1];
    status = worse(status.value_or(Status::proved), result.status);
  }
  const auto invariant = [&](std::size_t index) {
    const bool is_known = index < report.points.size() && !report.points[index].invariant.empty();
    return is_known ? label_lines("{ " + report.points[index].invariant + " }") : "";
  };
  Drawing drawing;
  drawing.point("start");
  drawing.arrow("start", box_at(program, 0));
  for (std::size_t i = 0; i < statements.size(); ++i) {
    if (only_passes_on(statements[i])) continue;
    drawing.box(box_at(program, i), invariant(i) + label_lines(program.text_of(statements[i])),
                statuses[i]);
    draw_arrows(program, i, drawing);
  }
  drawing.box(box_at(program, statements.size()), invariant(statements.size()) + "(end)\\l");
  return drawing.finish();
}

std::string to_dot(const ClauseSystem& system, const std::vector<Check>& checks,
                   const Report& report) {
  Drawing drawing;
  for (PredicateId id = 0; id < system.predicates.size(); ++id) {
    std::string label = label_lines(system.predicates[id].name);
    if (id < report.invariants.size())
      label += label_lines("{ " + report.invariants[id].text + " }");
    drawing.box(fmt::format("p{}", id), label);
  }
  std::map<Check, std::optional<Status>> statuses;
  for (const CheckResult& result : report.checks) statuses[result.check] = result.status;
  for (CheckId id = 0; id < checks.size(); ++id) {
    drawing.box(fmt::format("q{}", id), fmt::format("false (line {})", checks[id].at.line),
                statuses[checks[id]]);
  }
  for (ClauseId id = 0; id < system.clauses.size(); ++id) {
    const Clause& clause = system.clauses[id];
    const std::string head =
        clause.head ? fmt::format("p{}", clause.head->predicate) : fmt::format("q{}", clause.check);
    const std::string meeting = clause.premises.size() == 1 ? head : fmt::format("c{}", id);
    if (meeting != head) {
      drawing.point(meeting);
      drawing.arrow(meeting, head);
    }
    for (const Atom& premise : clause.premises) {
      drawing.arrow(fmt::format("p{}", premise.predicate), meeting);
    }
  }
  return drawing.finish();
}

}  // namespace polycert
