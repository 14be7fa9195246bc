#include "trusted/z3/prover.hpp"

#include <stdexcept>

namespace certcheck {

Answer Prover::try_slice(size_t obligation, const std::vector<size_t>& goals, const Slice& slice,
                         Effort effort) {
  const Obligation& owner = obligations().at(obligation);
  Query query;
  for (const Path step : slice.facts) {
    if (step->fact == nullptr || !is_on_path(step, owner.path)) {
      throw std::logic_error("the search chose a step that is no fact of the path");
    }
    query.facts.push_back(step->fact);
  }
  for (const size_t goal : goals) query.goals.push_back(owner.goals.at(goal).formula);
  query.opaque = slice.opaque;

  const Answer answer = solver_.check(query, effort);
  if (answer == Answer::Unsat) {
    for (const size_t goal : goals) ledger_.mark_proved(obligation, goal);
  }
  return answer;
}

Answer Prover::decide(size_t obligation, size_t goal, Effort effort) {
  const Obligation& owner = obligations().at(obligation);
  const Query query{.facts = facts_of(owner.path), .goals = {owner.goals.at(goal).formula}};
  const Answer answer = solver_.check(query, effort);
  if (answer == Answer::Unsat) ledger_.mark_proved(obligation, goal);
  if (answer == Answer::Sat) ledger_.mark_failed(obligation, goal);
  return answer;
}

}  // namespace certcheck
