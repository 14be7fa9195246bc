#include "analyzer/frontend/while/function_lowering.hpp"

#include "analyzer/frontend/while/function_terms.hpp"
#include "analyzer/frontend/while/functions.hpp"

namespace polycert::w {

namespace {

Expr lower_bitwise(const Term& term, TermId site, const Expr& left, const Expr& right,
                   GraphBuilder& graph) {
  const Expr a = graph.named(unsigned_of(left, term.width));
  const Expr b = graph.named(unsigned_of(right, term.width));
  const Expr exact = bitwise(term.function, a, b, term.width);
  const bool is_simple = is_simple_bitwise(a, b, term.width);
  Expr result = is_simple ? graph.named(exact) : graph.temporary();
  if (!is_simple) graph.havoc(result, site, exact);
  graph.assume(facts_of_bitwise(term.function, result, a, b, term.width));
  return result;
}

Expr lower_shift(const Term& term, const Expr& left, const Expr& right, GraphBuilder& graph) {
  const Expr count = graph.named(Expr::fold(Op::mod, {right, Expr::number(term.width)}));
  if (count.is_constant()) return shifted(term.function, left, count, term.width);
  const Expr value = graph.named(left);
  Expr result = graph.named(shifted(term.function, value, count, term.width));
  if (term.function == Function::shift_right) graph.assume(facts_of_right_shift(result, value));
  return result;
}

}  // namespace

Expr lower_function(const Term& term, TermId site, const Expr& a, const Expr& b,
                    GraphBuilder& graph) {
  switch (term.function) {
    case Function::to_unsigned: return unsigned_of(a, term.width);
    case Function::to_signed: return signed_of(a, term.width);
    case Function::bit_and:
    case Function::bit_or:
    case Function::bit_xor: return lower_bitwise(term, site, a, b, graph);
    case Function::shift_left:
    case Function::shift_right: return lower_shift(term, a, b, graph);
    default: break;
  }
  Expr result = graph.temporary();
  graph.havoc(result, site);
  graph.confine(result, range_of_floating(term));
  return result;
}

}  // namespace polycert::w
