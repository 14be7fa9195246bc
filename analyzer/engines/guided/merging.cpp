#include "analyzer/engines/guided/merging.hpp"

#include "analyzer/logic/tidying.hpp"

namespace polycert::guided {

namespace {

// Each pair costs a join and a query.
constexpr std::size_t most_merged = 16;

}  // namespace

Expr merged_union(std::vector<State> values, Solver& solver) {
  std::erase_if(values, [](const State& value) { return value.is_bottom(); });
  std::vector<Expr> formulas;
  formulas.reserve(values.size());
  for (const State& value : values) formulas.push_back(value.formula());
  const Expr outside = !any_of(formulas);
  for (std::size_t i = 0; i < values.size() && values.size() <= most_merged; ++i) {
    for (std::size_t j = values.size() - 1; j > i; --j) {
      State hull = values[i];
      hull.join(values[j]);
      if (solver.check_with(hull.formula() && outside) != Answer::unsat) continue;
      formulas[i] = hull.formula();
      values[i] = std::move(hull);
      values.erase(values.begin() + j);
      formulas.erase(formulas.begin() + j);
    }
  }
  return tidied(any_of(std::move(formulas)));
}

}  // namespace polycert::guided
