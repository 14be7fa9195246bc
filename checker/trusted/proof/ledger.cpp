#include "trusted/proof/ledger.hpp"

#include <fmt/core.h>

#include <cassert>

#include "trusted/base/text.hpp"

namespace certcheck {

namespace {

bool is_constant_true(Term formula) { return formula->op == Op::Constant && *formula->value == 1; }

std::string what_is_proved(const Findings& findings) {
  std::string claim = "the invariants are inductive";
  if (findings.checks.empty()) {
    claim += ", but there are 0 checks to prove";
  } else if (findings.omitted_kinds.empty()) {
    claim += " and prove every check";
  } else {
    claim += " and prove the checks that were kept";
  }
  if (!findings.omitted_kinds.empty()) {
    claim += "; not checked: " + joined(findings.omitted_kinds, ", ");
  }
  return claim;
}

}  // namespace

Ledger::Ledger(const Obligations& obligations, Report& report)
    : obligations_(obligations), report_(report) {
  for (const Obligation& obligation : obligations) {
    assert(!obligation.goals.empty());
    statuses_.emplace_back(obligation.goals.size(), Status::Open);
    unproved_goals_.push_back(obligation.goals.size());
    if (obligation.is_required) ++unproved_required_;
    if (obligation.check) ++unproved_obligations_[*obligation.check];
  }
  prove_trivial_goals();
}

void Ledger::prove_trivial_goals() {
  for (size_t index = 0; index < obligations_.size(); ++index) {
    const Obligation& obligation = obligations_[index];
    for (size_t goal = 0; goal < obligation.goals.size(); ++goal) {
      if (obligation.path->is_dead || is_constant_true(obligation.goals[goal].formula)) {
        mark_proved(index, goal);
      }
    }
  }
}

void Ledger::mark_proved(size_t obligation, size_t goal) {
  if (status(obligation, goal) != Status::Open) return;
  statuses_[obligation][goal] = Status::Proved;
  --unproved_goals_[obligation];
  if (unproved_goals_[obligation] == 0) finish_obligation(obligations_[obligation]);
}

void Ledger::finish_obligation(const Obligation& obligation) {
  if (obligation.is_required) --unproved_required_;
  if (obligation.check) {
    size_t& unproved = unproved_obligations_.at(*obligation.check);
    --unproved;
    if (unproved == 0) waiting_checks_.push_back(*obligation.check);
  }
  if (unproved_required_ > 0) return;
  for (const size_t check : waiting_checks_) report_.set_status(check, Status::Proved);
  waiting_checks_.clear();
}

void Ledger::mark_failed(size_t obligation, size_t goal) {
  if (status(obligation, goal) != Status::Open) return;
  statuses_[obligation][goal] = Status::Failed;
  if (obligations_[obligation].is_required) {
    report_.conclude(Verdict::Invalid, "an invariant does not hold");
  }
}

void Ledger::conclude() {
  const Findings findings = report_.findings();
  size_t open_checks = 0;
  for (const Check& check : findings.checks) {
    if (check.status != Status::Proved) ++open_checks;
  }
  if (unproved_required_ > 0) {
    report_.conclude(Verdict::Unknown, "the solver gave no answer");
  } else if (open_checks > 0) {
    report_.conclude(
        Verdict::Unknown,
        fmt::format("the invariants are inductive; checks left open: {}", open_checks));
  } else {
    report_.conclude(Verdict::Safe, what_is_proved(findings));
  }
}

}  // namespace certcheck
