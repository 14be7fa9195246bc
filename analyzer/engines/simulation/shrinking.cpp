#include "analyzer/engines/simulation/shrinking.hpp"

#include <algorithm>

#include "analyzer/engines/simulation/bounded_run.hpp"

namespace polycert {

namespace {

class Shrinker {
 public:
  Shrinker(const w::Program& program, FailingRun& best, const Deadline& deadline)
      : program_(program), best_(best), deadline_(deadline) {}

  void shrink() {
    for (std::size_t length = inputs().size(); length > 0; length /= 2) {
      for (std::size_t at = 0; at + length <= inputs().size() && has_budget();) {
        std::vector<Integer> shorter = inputs();
        shorter.erase(shorter.begin() + at, shorter.begin() + at + length);
        if (!improves(shorter)) at += length;
      }
    }
    for (std::vector<Integer> before; before != inputs() && has_budget();) {
      before = inputs();
      for (std::size_t at = 0; at < inputs().size() && has_budget(); ++at) {
        // Inputs that are equal may have to stay so.
        if (std::ranges::count(inputs(), inputs()[at]) > 1) shrink_value(at, true);
        if (at < inputs().size()) shrink_value(at, false);
        spent_ += inputs().size();
      }
    }
  }

 private:
  static constexpr std::uint64_t budget = 2'000'000;

  const std::vector<Integer>& inputs() const { return best_.inputs; }
  bool has_budget() const { return spent_ < budget; }

  void shrink_value(std::size_t at, bool with_equal_ones) {
    const std::vector<Integer> original = inputs();
    const Integer& value = original[at];
    const auto works = [&](const Integer& smaller) {
      std::vector<Integer> changed = original;
      changed[at] = smaller;
      if (with_equal_ones) std::ranges::replace(changed, value, smaller);
      return improves(changed);
    };
    for (const std::int64_t small : {0, 1, -1, 2, -2, 3, -3, 4, 5, 6, 7, 8, 9, 10}) {
      if (abs(value) <= std::abs(small) || works(small)) return;
    }
    Integer fails = 0;
    for (Integer holds = value; abs(holds - fails) > 1 && has_budget();) {
      const Integer middle = (holds + fails) / 2;
      (works(middle) ? holds : fails) = middle;
    }
  }

  static std::pair<std::size_t, Integer> size_of(const std::vector<Integer>& values) {
    Integer sum;
    for (const Integer& value : values) sum += abs(value);
    return {values.size(), sum};
  }

  // Inputs past the candidate's end are 0. Each is brought into its range.
  bool improves(const std::vector<Integer>& candidate) {
    if (!has_budget()) return false;
    w::RunHooks hooks{[&, next = std::size_t{0}](const w::InputRequest& request) mutable {
      if (next == inputs().size()) return std::optional<Integer>();
      return std::optional(request.clamped(next++ < candidate.size() ? candidate[next - 1] : 0));
    }};
    // A change can make the run endless.
    w::RunResult result = search::run_until(deadline_, program_, std::move(hooks), budget / 16);
    spent_ += search::cost_of(program_, result) + candidate.size();
    if (result.end != w::RunResult::End::failed || result.failed != best_.check ||
        size_of(result.inputs) >= size_of(inputs())) {
      return false;
    }
    best_.inputs = std::move(result.inputs);
    return true;
  }

  const w::Program& program_;
  FailingRun& best_;
  const Deadline& deadline_;
  std::uint64_t spent_ = 0;
};

}  // namespace

FailingRun shrink_inputs(const w::Program& program, FailingRun run, const Deadline& deadline) {
  try {
    Shrinker(program, run, deadline).shrink();
  } catch (const OutOfTime&) {
    // The best so far stands.
  }
  return run;
}

}  // namespace polycert
