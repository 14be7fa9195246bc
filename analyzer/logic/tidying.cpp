#include "analyzer/logic/tidying.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

namespace polycert {

namespace {

// Disjuncts are compared in pairs.
constexpr std::size_t most_disjuncts = 400;

class Tidier {
 public:
  Expr tidy(const Expr& formula) { return conjunction(conjuncts_in(formula)); }

 private:
  using Conjuncts = std::set<std::size_t>;  // Numbered in order of appearance.

  std::size_t number_of(const Expr& conjunct) {
    const auto [at, is_new] = numbers_.try_emplace(conjunct.id(), conjuncts_.size());
    if (is_new) conjuncts_.push_back(conjunct);
    return at->second;
  }

  Expr conjunction(const Conjuncts& parts) const {
    std::vector<Expr> operands;
    for (const std::size_t number : parts) operands.push_back(conjuncts_[number]);
    return all_of(std::move(operands));
  }

  Conjuncts conjuncts_in(const Expr& formula) {
    Conjuncts parts;
    for (const Expr& part : conjuncts_of(formula)) {
      if (part.op() == Op::disjunction && part.operands().size() <= most_disjuncts) {
        parts.merge(factored(part));
      } else {
        parts.insert(number_of(part));
      }
    }
    return parts;
  }

  Conjuncts factored(const Expr& disjunction) {
    std::vector<Conjuncts> cases;
    for (const Expr& operand : disjunction.operands()) {
      const Conjuncts parts = conjuncts_in(operand);
      const auto covers_it = [&](const Conjuncts& other) {
        return std::ranges::includes(parts, other);
      };
      if (std::ranges::any_of(cases, covers_it)) continue;
      std::erase_if(cases,
                    [&](const Conjuncts& other) { return std::ranges::includes(other, parts); });
      cases.push_back(parts);
    }
    Conjuncts common = cases[0];
    for (const Conjuncts& parts : cases) {
      std::erase_if(common, [&](std::size_t number) { return !parts.contains(number); });
    }
    if (cases.size() == 1) return common;
    std::vector<Expr> rests;
    for (Conjuncts& parts : cases) {
      std::erase_if(parts, [&](std::size_t number) { return common.contains(number); });
      rests.push_back(conjunction(parts));
    }
    common.insert(number_of(any_of(std::move(rests))));
    return common;
  }

  std::unordered_map<const void*, std::size_t> numbers_;
  std::vector<Expr> conjuncts_;
};

}  // namespace

Expr tidied(const Expr& formula) { return Tidier().tidy(formula); }

}  // namespace polycert
