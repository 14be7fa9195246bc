#include "analyzer/engine/search/wishes.hpp"

namespace polycert::search {

Answer check_preferring_small(Solver& solver, const std::vector<Expr>& terms,
                              const std::vector<Integer>& bounds) {
  // At first one wish of a conflict gives way; later all do, which limits the queries.
  constexpr int careful_rounds = 48;
  const auto wish = [&](std::size_t term, std::size_t level) {
    if (level >= bounds.size() || terms[term].is_constant()) return Expr();
    return less_equal(Expr::number(-bounds[level]), terms[term]) &&
           less_equal(terms[term], Expr::number(bounds[level]));
  };
  std::vector<std::size_t> levels(terms.size());
  std::vector<Expr> wishes;
  for (std::size_t term = 0; term < terms.size(); ++term) wishes.push_back(wish(term, 0));
  for (int round = 0;; ++round) {
    const Answer answer = solver.check(wishes);
    if (answer != Answer::unsat) return answer;
    std::vector<std::size_t> conflict = solver.core();
    std::erase_if(conflict, [&](std::size_t term) { return levels[term] >= bounds.size(); });
    if (conflict.empty()) return answer;
    if (round < careful_rounds) {
      conflict = {
          *std::ranges::min_element(conflict, {}, [&](std::size_t t) { return levels[t]; })};
    }
    for (const std::size_t term : conflict) wishes[term] = wish(term, ++levels[term]);
  }
}

std::vector<Integer> magnitudes() { return {10, 1'000, 20'000, 200'000, 2'000'000}; }

}  // namespace polycert::search
