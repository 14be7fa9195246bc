#include "analyzer/engine/tidying.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "analyzer/ir/infix.hpp"

namespace polycert {

namespace {

// Disjuncts are compared in pairs.
constexpr std::size_t most_disjuncts = 400;

class Tidier {
 public:
  Expr tidy(const Expr& formula) { return conjunction(cube_of(formula)); }

 private:
  using Cube = std::set<std::size_t>;  // Of conjuncts, by their order of appearance.

  std::size_t number_of(const Expr& conjunct) {
    const std::string text = to_infix(conjunct, [](Var var) { return "v" + std::to_string(var); });
    const auto [at, is_new] = numbers_.try_emplace(text, conjuncts_.size());
    // A text that was cut short may stand for different formulas.
    if (!is_new && !text.ends_with("...")) return at->second;
    conjuncts_.push_back(conjunct);
    return conjuncts_.size() - 1;
  }

  Expr conjunction(const Cube& cube) const {
    std::vector<Expr> parts;
    for (const std::size_t number : cube) parts.push_back(conjuncts_[number]);
    return all_of(std::move(parts));
  }

  Cube cube_of(const Expr& formula) {
    Cube cube;
    for (const Expr& part : conjuncts_of(formula)) {
      if (part.op() == Op::disjunction && part.operands().size() <= most_disjuncts) {
        cube.merge(factored(part));
      } else {
        cube.insert(number_of(part));
      }
    }
    return cube;
  }

  Cube factored(const Expr& disjunction) {
    std::vector<Cube> cases;
    for (const Expr& operand : disjunction.operands()) {
      const Cube cube = cube_of(operand);
      const auto covers_it = [&](const Cube& other) { return std::ranges::includes(cube, other); };
      if (std::ranges::any_of(cases, covers_it)) continue;
      std::erase_if(cases, [&](const Cube& other) { return std::ranges::includes(other, cube); });
      cases.push_back(cube);
    }
    Cube common = cases[0];
    for (const Cube& cube : cases) {
      std::erase_if(common, [&](std::size_t number) { return !cube.contains(number); });
    }
    if (cases.size() == 1) return common;
    std::vector<Expr> rests;
    for (Cube& cube : cases) {
      std::erase_if(cube, [&](std::size_t number) { return common.contains(number); });
      rests.push_back(conjunction(cube));
    }
    common.insert(number_of(any_of(std::move(rests))));
    return common;
  }

  std::map<std::string, std::size_t> numbers_;
  std::vector<Expr> conjuncts_;
};

}  // namespace

Expr tidied(const Expr& formula) { return Tidier().tidy(formula); }

}  // namespace polycert
