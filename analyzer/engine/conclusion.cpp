#include "analyzer/engine/conclusion.hpp"

#include "analyzer/engine/tidying.hpp"
#include "analyzer/system/process.hpp"

namespace polycert {

namespace {

// For a stage to notice its deadline and send what it has.
constexpr double seconds_of_grace = 0.15;

std::vector<CheckId> members_of(const std::vector<bool>& set) {
  std::vector<CheckId> members;
  for (CheckId check = 0; check < set.size(); ++check) {
    if (set[check]) members.push_back(check);
  }
  return members;
}

}  // namespace

Conclusion::Conclusion(std::size_t predicates, std::size_t checks)
    : invariants(predicates), is_open_(checks, true), is_proved_(checks), open_count_(checks) {}

bool Conclusion::run_stage(const std::string& name, const Deadline& deadline, const Work& work) {
  if (deadline.has_passed()) return false;
  const Stopwatch stopwatch;
  const IsolatedResult result = run_isolated(
      [&](const Send& send) {
        work(deadline, [&](const Finding& finding) { send(Wire::encode(finding)); });
      },
      deadline.shifted(seconds_of_grace));
  for (const std::string& message : result.messages) add(name, Wire::decode<Finding>(message));
  if (result.end == IsolatedResult::End::out_of_memory) {
    note_once("stage " + name + " ran out of memory");
  } else if (result.end == IsolatedResult::End::crashed) {
    const std::string why = result.diagnostics.substr(0, result.diagnostics.find('\n'));
    note_once("stage " + name + " crashed" + (why.empty() ? "" : ": " + why));
  }
  auto timing = std::ranges::find(timings, name, &Timing::stage);
  if (timing == timings.end()) timing = timings.insert(timing, {name});
  timing->seconds += stopwatch.seconds();
  return result.end != IsolatedResult::End::timed_out && !deadline.has_passed();
}

void Conclusion::add(const std::string& name, Finding finding) {
  for (std::size_t i = 0; i < finding.invariants.size(); ++i) {
    const Expr& found = finding.invariants[i];
    if (finding.is_whole || invariants[i].is_true()) {
      invariants[i] = found;
    } else if (!found.is_true()) {
      invariants[i] = tidied(invariants[i] && found);
    }
  }
  for (const CheckId check : finding.proved) {
    if (!close(check)) continue;
    is_proved_[check] = true;
    if (refutations.empty()) stage = name;
  }
  for (Refutation& refutation : finding.refutations) {
    if (!close(refutation.check)) continue;
    if (refutations.empty()) stage = name;
    refutations.push_back(std::move(refutation));
  }
  notes.insert(notes.end(), finding.notes.begin(), finding.notes.end());
  unreachable.insert(unreachable.end(), finding.unreachable.begin(), finding.unreachable.end());
  std::ranges::sort(unreachable);
  unreachable.erase(std::unique(unreachable.begin(), unreachable.end()), unreachable.end());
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

std::vector<CheckId> Conclusion::open_checks() const { return members_of(is_open_); }

std::vector<CheckId> Conclusion::proved_checks() const { return members_of(is_proved_); }

bool Conclusion::close(CheckId check) {
  if (!is_open_[check]) return false;
  is_open_[check] = false;
  --open_count_;
  return true;
}

void Conclusion::note_once(const std::string& text) {
  if (std::ranges::find(notes, text, &Message::text) == notes.end()) notes.push_back({{}, text});
}

}  // namespace polycert
