#include "analyzer/portfolio/finishing.hpp"

#include "analyzer/logic/pruning.hpp"

namespace polycert {

namespace {

// For the work to notice its deadline and send what it has.
constexpr double seconds_of_grace = 0.05;

}  // namespace

void finish_in_child(const std::string& name, const Deadline& deadline, Conclusion& conclusion,
                     const std::function<void(const Publish&)>& work) {
  if (deadline.has_passed()) return;
  const IsolatedResult result = run_isolated(
      [&](const Send& send) { work([&](const Finding& finding) { send(Wire::encode(finding)); }); },
      deadline.shifted(seconds_of_grace));
  const std::string decider = conclusion.stage;
  for (const std::string& message : result.messages) {
    conclusion.add(decider, Wire::decode<Finding>(message));
  }
  conclusion.note_end(name, result);
  conclusion.add_time(name, result.seconds);
}

bool wants_pruning(const Conclusion& conclusion) {
  return conclusion.is_prunable && conclusion.open_checks().empty();
}

Interpretation pruned_invariants(const Problem& problem, const Conclusion& conclusion, Smt& smt,
                                 const Deadline& deadline) {
  return pruned(problem.clauses(), conclusion.invariants, conclusion.proved_checks(), smt,
                deadline);
}

}  // namespace polycert
