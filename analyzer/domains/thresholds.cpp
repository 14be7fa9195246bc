// Widening with thresholds, as in Blanchet et al., "A Static Analyzer for Large Safety-Critical
// Software" (2003). An unstable bound moves to the nearest threshold that still holds, and to
// infinity only if there is none.
#include "analyzer/domains/thresholds.hpp"

#include <algorithm>
#include <cassert>

#include "analyzer/domains/ranges.hpp"

namespace polycert {

std::vector<Constraint> Thresholds::mentioning(std::span<const Var> vars) const {
  assert(indexed <= constraints.size());
  if (indexed < constraints.size()) {
    for (; indexed < constraints.size(); ++indexed) {
      for (const auto& term : constraints[indexed].form.terms())
        index.emplace_back(term.var, indexed);
    }
    std::ranges::sort(index);
  }
  std::vector<std::size_t> places;
  for (const Var var : vars) {
    auto entry = std::ranges::lower_bound(index, std::pair(var, std::size_t{0}));
    for (; entry != index.end() && entry->first == var; ++entry) {
      places.push_back(entry->second);
    }
  }
  std::ranges::sort(places);
  places.erase(std::unique(places.begin(), places.end()), places.end());
  std::vector<Constraint> found;
  for (const std::size_t place : places) {
    found.push_back({constraints[place].form});
    if (constraints[place].is_equality) found.push_back({-constraints[place].form});
  }
  return found;
}

Interval Thresholds::widen(Var var, const Interval& old, const Interval& larger) const {
  if (old.includes(larger)) return old;
  Interval limits;
  for (const Constraint& threshold : mentioning({&var, 1})) {
    if (threshold.form.terms().size() > 1) continue;
    if (const Interval side = solutions_of(threshold); side.includes(larger)) {
      limits = limits.meet(side);
    }
  }
  return {Interval{old.lower, {}}.includes(larger) ? old.lower : limits.lower,
          Interval{{}, old.upper}.includes(larger) ? old.upper : limits.upper};
}

}  // namespace polycert
