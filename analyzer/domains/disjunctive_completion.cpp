// The disjunctive completion of Cousot and Cousot, "Systematic Design of Program Analysis
// Frameworks" (1979), with a limit on the number of disjuncts. Past the limit, the two disjuncts
// that violate the fewest of each other's facts are joined.
#include "analyzer/domains/disjunctive_completion.hpp"

#include <cassert>

#include "analyzer/domains/cases.hpp"
#include "analyzer/domains/ranges.hpp"

namespace polycert {

namespace {

// How many of the facts, an equality counting as two, do not hold in the state.
std::size_t violations(const Facts& facts, const State& state) {
  std::size_t count = 0;
  for (const auto& [form, is_equality] : facts.constraints) {
    const Interval range = state.bounds(form);
    count += Interval{0, {}}.includes(range) ? 0 : 1;
    count += !is_equality || Interval{{}, 0}.includes(range) ? 0 : 1;
  }
  for (const auto& [form, modulus] : facts.congruences) {
    count += Residue(0, modulus).includes(state.residue(form)) ? 0 : 1;
  }
  return count;
}

std::size_t distance(const State& a, const State& b) {
  return violations(a.facts(), b) + violations(b.facts(), a);
}

// Labels only keep the disjuncts in order.
class Disjunction : public Cases<std::size_t> {
 public:
  Disjunction(const State& top, std::size_t limit) : Cases(0, top), limit_(limit) {}

  bool includes(const Disjunction& other) const {
    return std::ranges::all_of(other.cases_, [&](const auto& one) { return covers(one.second); });
  }

  void join(const Disjunction& other) {
    for (const auto& one : other.cases_) append(one.second);
    drop_included();
    while (cases_.size() > limit_) merge_nearest();
    assert(is_well_formed());
  }

  // Exact, so it may pass the limit until the next join.
  void meet(const Disjunction& other) {
    for (const auto& ours : std::exchange(cases_, {})) {
      for (const auto& theirs : other.cases_) {
        State both = ours.second;
        both.meet(theirs.second);
        append(both);
      }
    }
    drop_included();
  }

  // No disjunct is ever removed, so each follows one widening sequence of the base domain. Those
  // are finite, and so this widening terminates.
  void widen(const Disjunction& larger, const Thresholds& thresholds) {
    for (const auto& one : larger.cases_) {
      const State& next = one.second;
      if (covers(next)) continue;
      if (cases_.size() < limit_) {
        append(next);
        continue;
      }
      State& ours =
          std::ranges::min_element(cases_, {}, [&](const auto& candidate) {
            return std::pair(!next.includes(candidate.second), distance(candidate.second, next));
          })->second;
      State both = ours;
      both.join(next);
      ours.widen(both, thresholds);
    }
    assert(is_well_formed());
  }

 private:
  bool covers(const State& state) const {
    return std::ranges::any_of(cases_, [&](const auto& one) { return one.second.includes(state); });
  }

  void append(const State& state) { add(cases_.empty() ? 0 : cases_.rbegin()->first + 1, state); }

  void drop_included() {
    const std::vector<State> states = distinct();
    cases_.clear();
    for (const State& state : states) append(state);
  }

  // Of equally near pairs, the latest: early disjuncts tend to be a loop's special first rounds.
  void merge_nearest() {
    assert(cases_.size() >= 2);
    std::size_t least = SIZE_MAX;
    std::pair<std::size_t, std::size_t> nearest;
    for (auto a = cases_.begin(); a != cases_.end(); ++a) {
      for (auto b = std::next(a); b != cases_.end(); ++b) {
        const std::size_t apart = distance(a->second, b->second);
        if (apart <= least) nearest = {a->first, b->first};
        least = std::min(least, apart);
      }
    }
    add(nearest.first, cases_.extract(nearest.second).mapped());
    drop_included();
  }

  std::size_t limit_;
};

}  // namespace

State disjunctive_completion(const State& top, std::size_t limit) {
  assert(limit >= 1);
  return State(Disjunction(top, limit));
}

}  // namespace polycert
