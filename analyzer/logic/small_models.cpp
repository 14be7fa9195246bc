#include "analyzer/logic/small_models.hpp"

#include <algorithm>

namespace polycert {

Answer check_preferring_small(Solver& solver, const std::vector<Expr>& terms,
                              const std::vector<Integer>& bounds) {
  // At first one bound of a core is relaxed; later all are, which limits the queries.
  constexpr int careful_rounds = 48;
  const auto soft_bound = [&](std::size_t term, std::size_t level) {
    if (level >= bounds.size() || terms[term].is_constant()) return Expr();
    return less_equal(Expr::number(-bounds[level]), terms[term]) &&
           less_equal(terms[term], Expr::number(bounds[level]));
  };
  std::vector<std::size_t> levels(terms.size());
  std::vector<Expr> soft_bounds;
  for (std::size_t term = 0; term < terms.size(); ++term)
    soft_bounds.push_back(soft_bound(term, 0));
  for (int round = 0;; ++round) {
    const Answer answer = solver.check(soft_bounds);
    if (answer != Answer::unsat) return answer;
    std::vector<std::size_t> core = solver.core();
    std::erase_if(core, [&](std::size_t term) { return levels[term] >= bounds.size(); });
    if (core.empty()) return answer;
    if (round < careful_rounds) {
      core = {*std::ranges::min_element(core, {}, [&](std::size_t t) { return levels[t]; })};
    }
    for (const std::size_t term : core) soft_bounds[term] = soft_bound(term, ++levels[term]);
  }
}

std::vector<Integer> magnitudes() { return {10, 1'000, 20'000, 200'000, 2'000'000}; }

}  // namespace polycert
