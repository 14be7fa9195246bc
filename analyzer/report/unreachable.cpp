#include "analyzer/report/unreachable.hpp"

#include <map>
#include <set>

#include "analyzer/frontend/text/source.hpp"
#include "analyzer/report/c_run.hpp"
#include "analyzer/report/source_lines.hpp"

namespace polycert {

namespace {

using Role = c::Origin::Role;

constexpr std::size_t longest_call_start = 80;

bool asserts_false(const w::Program& program, const w::Statement& statement) {
  const w::Term& term = program.terms[statement.value];
  const bool is_literal = term.kind == w::Term::Kind::number || term.kind == w::Term::Kind::truth;
  return is_literal && term.value.is_zero();
}

// A line of a lowered program, without its indentation.
std::string_view statement_on(const SourceLines& lines, std::uint32_t line) {
  return line_of(lines.from({line, lines.indentation(line) + 1}), 1);
}

bool is_assertion(const c::Origin& origin) {
  return origin.role == Role::check && origin.kind == CheckKind::assertion;
}

bool is_failure(std::string_view statement) { return statement.starts_with("assert false "); }

// The line of the `if` whose branch starts with this line; 0 if there is none.
std::uint32_t guard_of(const SourceLines& lines, std::uint32_t line) {
  while (--line > 0) {
    const std::string_view statement = statement_on(lines, line);
    if (statement.starts_with("//") || statement.ends_with(':')) continue;
    return statement.starts_with("if ") && statement.ends_with(" then") ? line : 0;
  }
  return 0;
}

// What follows the name of the assertion that C text starts with, without blanks.
std::optional<std::string> condition_in(std::string_view text) {
  for (const std::string_view name : {"assert", "__VERIFIER_assert"}) {
    if (!text.starts_with(name)) continue;
    std::string condition(text.substr(name.size(), longest_call_start));
    if (!condition.empty() && condition[0] != '(' && !is_space(condition[0])) continue;
    std::erase_if(condition, is_space);
    return condition;
  }
  return std::nullopt;
}

// The ways in which C says "never reached" with an assertion.
bool is_plainly_false(const std::string& condition) {
  constexpr std::array starts{"(0)", "(false)", "(0&&", "(false&&", "(!\"", "0;", "\\false;"};
  return std::ranges::any_of(starts,
                             [&](const char* start) { return condition.starts_with(start); });
}

}  // namespace

void add_unreachable(const w::Program& program, const std::vector<Check>& checks, Report& report) {
  const std::set<Check> unreachable(checks.begin(), checks.end());
  std::set<Position> places;
  for (CheckResult& result : report.checks) {
    result.is_unreachable = result.status == Status::proved && unreachable.contains(result.check);
    if (result.is_unreachable) places.insert(result.check.at);
  }
  for (const w::Statement& statement : program.statements) {
    if (statement.kind != w::Statement::Kind::assertion || !places.contains(statement.at)) continue;
    if (!asserts_false(program, statement)) report.unreachable.push_back(statement.at);
  }
  std::erase_if(report.notes, [&](const Message& note) {
    return note.text.find("unreachable") != std::string::npos &&
           std::ranges::binary_search(report.unreachable, note.at);
  });
}

void add_probes(c::Translation& translation) {
  const SourceLines lines(translation.text);
  const std::vector<c::Origin>& origins = translation.origins;
  // A failure's guard is the test just before it, or any test that the same macro or call makes.
  std::map<std::uint32_t, Position> guards;
  std::set<Position> failures;
  for (std::uint32_t line = 1; line <= origins.size(); ++line) {
    const c::Origin& origin = origins[line - 1];
    if (!is_assertion(origin) || !is_failure(statement_on(lines, line))) continue;
    failures.insert(origin.at);
    guards.emplace(guard_of(lines, line), origin.at);
  }
  if (failures.empty()) return;

  std::string text;
  std::vector<c::Origin> probed;
  for (std::uint32_t line = 1; line <= origins.size(); ++line) {
    const c::Origin& origin = origins[line - 1];
    const std::string indent(lines.indentation(line), ' ');
    const std::string_view statement = statement_on(lines, line);
    const auto guard = guards.find(line);
    if (guard != guards.end() || (statement.starts_with("if ") && failures.contains(origin.at))) {
      text += indent + "assert true  // is the next test reached?\n";
      probed.push_back({.at = origin.at,
                        .role = Role::probe,
                        .functions = origin.functions,
                        .probed = guard != guards.end() ? guard->second : origin.at});
    }
    text.append(indent).append(statement).append("\n");
    probed.push_back(origin);
  }
  translation.text = std::move(text);
  translation.origins = std::move(probed);
}

std::vector<Position> unreachable_in_c(const std::vector<CheckResult>& lowered,
                                       const c::Translation& translation, std::string_view source) {
  if (std::ranges::none_of(lowered, &CheckResult::is_unreachable)) return {};
  struct Copies {
    bool is_reached = false;
    bool has_condition = false;
  };
  std::map<Position, Copies> assertions;
  const SourceLines lines(translation.text);
  for (const CheckResult& result : lowered) {
    const c::Origin& origin = origin_of(translation, result.check.at);
    if (!is_assertion(origin) && origin.role != Role::probe) continue;
    if (result.check.kind != CheckKind::assertion) continue;
    Copies& copies = assertions[origin.role == Role::probe ? origin.probed : origin.at];
    copies.is_reached |= !result.is_unreachable;
    copies.has_condition |= !is_failure(statement_on(lines, result.check.at.line));
  }
  std::vector<Position> places;
  const SourceLines c_lines(source);
  for (const auto& [at, copies] : assertions) {
    if (copies.is_reached) continue;
    // The lowering may have folded a condition to `false`, or put a written 0 in a variable.
    const std::optional<std::string> written = condition_in(c_lines.from(at));
    if (written ? !is_plainly_false(*written) : copies.has_condition) places.push_back(at);
  }
  return places;
}

}  // namespace polycert
