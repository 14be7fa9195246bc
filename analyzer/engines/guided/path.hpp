// One path through a clause, as a transformer of any domain.
#pragma once

#include "analyzer/domains/domain.hpp"
#include "analyzer/logic/cube.hpp"
#include "analyzer/transforms/linearization.hpp"
#include "analyzer/transforms/slicing.hpp"

namespace polycert::guided {

// Its variables are the parameters of each premise, one premise after another, then its own.
class Path {
 public:
  // `cube` is of `clause`; parameters that are Boolean or irrelevant are left out.
  Path(const Cube& cube, const Clause& clause, const std::vector<Product>& products,
       const Relevance& relevant);

  // What the head's parameters may be, given the premises'.
  State image(const State& top, const std::vector<State>& premises) const;
  // What the parameters of one premise may be where the head's satisfy `target`.
  State preimage(const State& top, const std::vector<State>& premises, const Facts& target,
                 std::size_t premise) const;
  // The inequalities that test only the parameters of one premise, over those.
  std::vector<LinearForm> guards_on(std::size_t premise) const;

  // Equal for paths that do the same.
  auto signature() const { return std::pair(guard_, head_); }

 private:
  State enter(const State& top, const std::vector<State>& premises) const;
  void eliminate_locals();
  void plan_assignments();

  Facts guard_;
  std::vector<std::pair<Var, LinearForm>> head_;
  std::vector<Expr> products_;
  std::vector<LinearForm> operands_;  // Three for each product.
  std::vector<Var> offsets_;          // Of each premise, then of the path's own variables.
  Var end_ = 0;
  std::vector<std::pair<Var, Expr>> assignments_;
  std::vector<Var> dropped_first_;
  std::vector<std::pair<Var, Expr>> moves_;
  std::vector<Var> dropped_last_;
};

}  // namespace polycert::guided
