#include "analyzer/domains/domain.hpp"

#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

Expr State::formula_of(const Facts& facts) { return to_expr(facts); }

}  // namespace polycert
