#include "analyzer/portfolio/conclusion.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>

#include "analyzer/logic/tidying.hpp"

namespace polycert {

namespace {

// False if that changes nothing.
bool conjoin(Interpretation& invariants, const Interpretation& more) {
  assert(more.empty() || more.size() == invariants.size());
  bool has_changed = false;
  for (std::size_t i = 0; i < more.size(); ++i) {
    if (more[i].is_true()) continue;
    const Expr both = invariants[i].is_true() ? more[i] : tidied(invariants[i] && more[i]);
    has_changed |= both.id() != invariants[i].id();
    invariants[i] = both;
  }
  return has_changed;
}

std::vector<CheckId> members_of(const std::vector<bool>& set) {
  std::vector<CheckId> members;
  for (CheckId check = 0; check < set.size(); ++check) {
    if (set[check]) members.push_back(check);
  }
  return members;
}

}  // namespace

Conclusion::Conclusion(std::size_t predicates, std::size_t checks)
    : invariants(predicates),
      forward_invariants(predicates),
      next_copy_(checks),
      is_open_(checks, true),
      is_proved_(checks),
      open_count_(checks) {
  std::iota(next_copy_.begin(), next_copy_.end(), 0);
}

void Conclusion::link_copies(const std::vector<Check>& checks) {
  assert(checks.size() == next_copy_.size());
  std::map<Check, CheckId> first_copies;
  for (CheckId check = 0; check < checks.size(); ++check) {
    const CheckId first = first_copies.try_emplace(checks[check], check).first->second;
    std::swap(next_copy_[first], next_copy_[check]);
  }
}

Conclusion::News Conclusion::add(const std::string& stage_name, Finding finding) {
  const std::size_t open_before = open_count_;
  if (finding.is_whole) invariants.assign(invariants.size(), Expr::truth(true));
  const bool has_invariants = conjoin(invariants, finding.invariants);
  if (finding.is_forward) conjoin(forward_invariants, finding.invariants);
  for (const CheckId check : finding.proved) {
    if (!close(check)) continue;
    is_proved_[check] = true;
    is_prunable = finding.is_prunable;
    if (refutations.empty()) stage = stage_name;
  }
  for (Refutation& refutation : finding.refutations) {
    if (!close_copies(refutation.check)) continue;
    if (refutations.empty()) stage = stage_name;
    refutations.push_back(std::move(refutation));
  }
  if (finding.coverage && !coverage) {
    coverage = finding.coverage;
    covering_stage_ = stage_name;
  }
  std::ranges::move(finding.notes, std::back_inserter(notes));
  std::ranges::move(finding.observations, std::back_inserter(observations));
  std::ranges::copy(finding.unreachable, std::back_inserter(unreachable));
  std::ranges::sort(unreachable);
  unreachable.erase(std::unique(unreachable.begin(), unreachable.end()), unreachable.end());
  return {has_invariants, open_count_ < open_before};
}

void Conclusion::add_time(const std::string& stage_name, double seconds) {
  auto timing = std::ranges::find(timings, stage_name, &Timing::stage);
  if (timing == timings.end()) timing = timings.insert(timing, {stage_name});
  timing->seconds += seconds;
}

void Conclusion::note_end(const std::string& stage_name, const IsolatedResult& result) {
  std::string text = "stage " + stage_name;
  if (result.end == IsolatedResult::End::out_of_memory) {
    text += " ran out of memory";
  } else if (result.end == IsolatedResult::End::crashed) {
    const std::string why = result.diagnostics.substr(0, result.diagnostics.find('\n'));
    text += " crashed" + (why.empty() ? "" : ": " + why);
  } else {
    return;
  }
  if (std::ranges::find(notes, text, &Message::text) == notes.end()) notes.push_back({{}, text});
}

void Conclusion::withdraw_proofs() {
  for (CheckId check = 0; check < is_proved_.size(); ++check) {
    if (!is_proved_[check]) continue;
    is_proved_[check] = false;
    is_open_[check] = true;
    ++open_count_;
  }
  invariants.assign(invariants.size(), Expr::truth(true));
  if (refutations.empty()) stage = "none";
}

void Conclusion::prove_by_coverage() {
  if (!coverage || !coverage->is_safe || !refutations.empty() || open_count_ == 0) return;
  add(covering_stage_, {.proved = open_checks()});
  rests_on_coverage = true;
}

bool Conclusion::has_open_copy(CheckId check) const {
  for (CheckId copy = next_copy_[check]; copy != check; copy = next_copy_[copy]) {
    if (is_open(copy)) return true;
  }
  return is_open(check);
}

std::vector<CheckId> Conclusion::open_checks() const { return members_of(is_open_); }

std::vector<CheckId> Conclusion::proved_checks() const { return members_of(is_proved_); }

bool Conclusion::close_copies(CheckId check) {
  bool closes = close(check);
  for (CheckId copy = next_copy_[check]; copy != check; copy = next_copy_[copy]) {
    closes |= close(copy);
  }
  return closes;
}

bool Conclusion::close(CheckId check) {
  assert(check < is_open_.size());
  if (!is_open_[check]) return false;
  is_open_[check] = false;
  --open_count_;
  return true;
}

}  // namespace polycert
