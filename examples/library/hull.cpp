// Joins the points (0, 0) and (4, 8), first in the kernel and then in three domains.
#include <analyzer/domains/catalog.hpp>
#include <analyzer/polyhedra/polyhedron.hpp>
#include <iostream>

using namespace polycert;

int main() {
  constexpr Var x = 0;
  constexpr Var y = 1;

  Polyhedron near;
  near.assign(x, 0);
  near.assign(y, 0);
  Polyhedron far;
  far.assign(x, 4);
  far.assign(y, 8);
  near.join(far);
  const Extent sum = near.bounds(LinearForm::variable(x) + LinearForm::variable(y));
  std::cout << "kernel: x + y <= " << sum.upper->numerator.str() << '\n';

  const Names names = [](Var var) { return var == x ? "x" : "y"; };
  for (const char* name : {"intervals", "congruences", "polyhedra"}) {
    State state = *make_domain(name);
    state.assign(x, Expr::number(0));
    state.assign(y, Expr::number(0));
    State other = state;
    other.assign(x, Expr::number(4));
    other.assign(y, Expr::number(8));
    state.join(other);
    std::cout << name << ": " << to_infix(state.formula(), names) << '\n';
  }
}
