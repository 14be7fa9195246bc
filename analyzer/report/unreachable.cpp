#include "analyzer/report/unreachable.hpp"

#include <map>
#include <set>

#include "analyzer/report/c_run.hpp"

namespace polycert {

namespace {

bool asserts_false(const w::Program& program, const w::Statement& statement) {
  const w::Term& term = program.terms[statement.value];
  const bool is_literal = term.kind == w::Term::Kind::number || term.kind == w::Term::Kind::truth;
  return is_literal && term.value.is_zero();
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

std::vector<c::Location> unreachable_in_c(const std::vector<CheckResult>& lowered,
                                          const c::Translation& translation) {
  std::map<c::Location, bool> is_reached;
  for (const CheckResult& result : lowered) {
    const c::Origin& origin = origin_of(translation, result.check.at);
    if (origin.role == c::Origin::Role::probe) is_reached[origin.site] |= !result.is_unreachable;
  }
  std::vector<c::Location> sites;
  for (const auto& [site, reached] : is_reached) {
    if (!reached) sites.push_back(site);
  }
  return sites;
}

}  // namespace polycert
