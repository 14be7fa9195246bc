#include "analyzer/portfolio/open_clauses.hpp"

#include <set>

namespace polycert {

ClauseSystem open_clauses(const Problem& problem, const Conclusion& known,
                          Definitions definitions) {
  ClauseSystem system = problem.clauses(definitions);
  for (Clause& clause : system.clauses) {
    if (!clause.is_query() || known.is_open(clause.check)) continue;
    clause.constraint = Expr::truth(false);
    clause.premises.clear();
  }
  return system;
}

std::vector<CheckId> checks_without_query(const Problem& problem) {
  std::vector<bool> has_query(problem.checks());
  for (const Clause& clause : problem.clauses().clauses) {
    if (clause.is_query()) has_query[clause.check] = true;
  }
  std::vector<CheckId> checks;
  for (CheckId check = 0; check < has_query.size(); ++check) {
    if (!has_query[check]) checks.push_back(check);
  }
  return checks;
}

void prove_trivial_checks(const Problem& problem, Channel& channel) {
  std::vector<CheckId> trivial = checks_without_query(problem);
  std::erase_if(trivial, [&](CheckId check) { return !channel.known().is_open(check); });
  if (!trivial.empty()) channel.publish({.proved = std::move(trivial)});
}

bool refute(Derivation derivation, const Problem& problem, Channel& channel) {
  std::optional<Refutation> refutation =
      problem.refutation_from(std::move(derivation), channel.deadline());
  if (!refutation) return false;
  Finding finding;
  finding.refutations.push_back(std::move(*refutation));
  channel.publish(finding);
  return true;
}

void search_by(SearchMethod method, const Problem& problem, Channel& channel) {
  // With floating point or recursion, a derivation may stand for no run. Other checks may have one.
  std::set<CheckId> abandoned;
  while (channel.poll().has_open_checks()) {
    ClauseSystem system = open_clauses(problem, channel.known());
    for (Clause& clause : system.clauses) {
      if (clause.is_query() && abandoned.contains(clause.check))
        clause.constraint = Expr::truth(false);
    }
    std::optional<Derivation> found = find_derivation(system, channel.known().invariants, method,
                                                      channel.deadline(), problem.confirmation());
    if (!found) return;
    const CheckId check = system.clauses[found->steps.back().clause].check;
    if (!refute(std::move(*found), problem, channel)) abandoned.insert(check);
  }
}

}  // namespace polycert
