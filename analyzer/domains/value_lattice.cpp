#include "analyzer/domains/value_lattice.hpp"

namespace polycert {

Expr formula_of(const Interval& range, const Expr& value) {
  if (range.is_empty()) return Expr::truth(false);
  if (range.is_point()) return equal(value, Expr::number(*range.lower));
  return (range.lower ? less_equal(Expr::number(*range.lower), value) : Expr()) &&
         (range.upper ? less_equal(value, Expr::number(*range.upper)) : Expr());
}

Expr formula_of(const Residue& members, const Expr& value) {
  if (members.is_empty() || members.modulus() <= 1)
    return formula_of(members.hull_within({}), value);
  return equal(Expr::fold(Op::mod, {value, Expr::number(members.modulus())}),
               Expr::number(members.rest()));
}

}  // namespace polycert
