// Row arithmetic on any integers, through GMP. matrix.cpp comes here when words do not suffice.
#pragma once

#include "analyzer/polyhedra/row.hpp"

namespace polycert::polyhedra::wide {

// Negative, zero or positive as a is less than, equal to or greater than b.
int compare(Number a, Number b);
// Whether a / b < c / d, where b and d are positive.
bool is_less(Number a, Number b, Number c, Number d);
// The scalar product over the columns of `y`, stored in `arena`.
Cell dot(Row x, Row y, Arena& arena);
// result = a·x + b·y, divided by the gcd of its cells. The operands may lie in `arena`.
void combine(Number a, Row x, Number b, Row y, Cell* result, Arena& arena);

}  // namespace polycert::polyhedra::wide
