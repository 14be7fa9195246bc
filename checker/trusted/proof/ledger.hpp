// Keeps track of which goals are proved, and draws the verdict. Nothing else concludes SAFE from
// invariants or a model.
//
// Every goal and every check starts open. A check is proved when its own obligations and all the
// required ones are, so a check that was given no obligation stays open. The verdict is SAFE when
// all the required obligations and all the checks are proved.
#pragma once

#include "trusted/proof/obligation.hpp"
#include "trusted/proof/report.hpp"

namespace certcheck {

class Ledger {
 public:
  // The report must list the checks already. Goals that need no solver are proved at once: the
  // goal `true`, and any goal on a path with the fact `false`.
  Ledger(const Obligations& obligations, Report& report);

  const Obligations& obligations() const { return obligations_; }
  Status status(size_t obligation, size_t goal) const { return statuses_.at(obligation).at(goal); }

  void mark_proved(size_t obligation, size_t goal);
  void mark_failed(size_t obligation, size_t goal);
  void conclude();

 private:
  void prove_trivial_goals();
  void finish_obligation(const Obligation& obligation);

  const Obligations& obligations_;
  Report& report_;
  std::vector<std::vector<Status>> statuses_;                // Of each goal of each obligation.
  std::vector<size_t> unproved_goals_;                       // For each obligation, how many.
  std::unordered_map<size_t, size_t> unproved_obligations_;  // For each check, how many.
  size_t unproved_required_ = 0;
  std::vector<size_t> waiting_checks_;  // Only required obligations stand in their way.
};

}  // namespace certcheck
