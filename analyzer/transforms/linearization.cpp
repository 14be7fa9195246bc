#include "analyzer/transforms/linearization.hpp"

#include <map>

#include "analyzer/ir/instances.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

bool is_fixed(const Expr& e) {
  const std::optional<LinearForm> form = linear_form_of(e);
  return form && form->is_constant();
}

bool is_nonlinear(const Expr& e) {
  if (e.op() == Op::multiply) return !is_fixed(e[0]) && !is_fixed(e[1]);
  return e.is_division() && (!is_fixed(e[1]) || linear_form_of(e[1])->constant().is_zero());
}

}  // namespace

LinearClause linearized(Clause clause) {
  std::vector<Product> products;
  std::vector<Expr> definitions;
  std::map<LinearForm, Var> named;
  const auto variable_for = [&](const Expr& operand) {
    if (operand.op() == Op::variable) return operand.var();
    const std::optional<LinearForm> form = linear_form_of(operand);
    if (form && named.contains(*form)) return named[*form];
    const Expr variable = clause.fresh(Sort::integer);
    definitions.push_back(equal(variable, operand));
    if (form) named[*form] = variable.var();
    return variable.var();
  };
  rewrite(clause, [&](const Expr& e) {
    if (!is_nonlinear(e)) return e;
    const Var left = variable_for(e[0]);
    const Var right = variable_for(e[1]);
    for (const Product& known : products) {
      if (known.op == e.op() && known.left == left && known.right == right) {
        return Expr::variable(known.result);
      }
    }
    products.push_back({e.op(), clause.fresh(Sort::integer).var(), left, right});
    return Expr::variable(products.back().result);
  });
  clause.constraint = clause.constraint && all_of(std::move(definitions));
  return {std::move(clause), std::move(products)};
}

}  // namespace polycert
