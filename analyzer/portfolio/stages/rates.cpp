// Bounds on sums, from what one round of a loop can add. The forward analysis takes them to the
// checks, and later passes serve sums of sums.
#include "analyzer/engines/rates.hpp"

#include <algorithm>

#include "analyzer/logic/tidying.hpp"
#include "analyzer/portfolio/first_stage.hpp"
#include "analyzer/portfolio/stage.hpp"

namespace polycert::stages {

void rates(const Problem& problem, Channel& channel) {
  constexpr int most_passes = 3;
  // Of work. One loop with a hard product must not keep the other loops' bounds from their use.
  constexpr double seconds_for_bounds = 2;
  Smt smt;
  Interpretation known = channel.known().forward_invariants;
  const auto strengthen = [&](const Interpretation& more) {
    for (PredicateId id = 0; id < known.size(); ++id) known[id] = tidied(known[id] && more[id]);
  };
  for (int pass = 0; pass < most_passes; ++pass) {
    const Interpretation bounds = bounds_by_rates(problem.clauses(), known, smt,
                                                  channel.deadline().within(seconds_for_bounds));
    if (std::ranges::all_of(bounds, &Expr::is_true)) return;
    strengthen(bounds);
    Forward forward = first_stage(problem.graph(), {});
    forward.known = known;
    ForwardResult result = analyze_forward(problem.graph(), forward, channel.deadline());
    strengthen(result.invariants);
    const Conclusion& so_far = channel.poll();
    std::erase_if(result.proved, [&](CheckId check) { return !so_far.is_open(check); });
    if (!result.proved.empty()) channel.publish({known, result.proved});
  }
}

}  // namespace polycert::stages
