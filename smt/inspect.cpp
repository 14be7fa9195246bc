#include "smt/inspect.hpp"

#include "smt/library.hpp"

namespace polycert::smt {

namespace {

std::optional<Op> same_operator(Z3_decl_kind kind) {
  switch (kind) {
    case Z3_OP_ADD: return Op::add;
    case Z3_OP_SUB: return Op::subtract;
    case Z3_OP_MUL: return Op::multiply;
    case Z3_OP_IDIV: return Op::div;
    case Z3_OP_MOD: return Op::mod;
    case Z3_OP_UMINUS: return Op::negate;
    case Z3_OP_LT: return Op::less;
    case Z3_OP_LE: return Op::less_equal;
    case Z3_OP_EQ:
    case Z3_OP_IFF: return Op::equal;
    case Z3_OP_NOT: return Op::negation;
    case Z3_OP_AND: return Op::conjunction;
    case Z3_OP_OR: return Op::disjunction;
    case Z3_OP_ITE: return Op::ite;
    case Z3_OP_SELECT: return Op::select;
    case Z3_OP_STORE: return Op::store;
    default: return std::nullopt;
  }
}

Shape opened(Z3_context z3, Term quantifier) {
  std::vector<Term> operands;
  for (unsigned i = 0; i < Z3_get_quantifier_num_bound(z3, quantifier); ++i) {
    operands.push_back(
        Z3_mk_fresh_const(z3, "bound", Z3_get_quantifier_bound_sort(z3, quantifier, i)));
  }
  // Z3 numbers bound variables from the last.
  const std::vector<Term> by_index(operands.rbegin(), operands.rend());
  operands.push_back(Z3_substitute_vars(z3, Z3_get_quantifier_body(z3, quantifier), by_index.size(),
                                        by_index.data()));
  return {Shape::Kind::operation, Sort::boolean,
          Z3_is_quantifier_forall(z3, quantifier) ? Op::forall : Op::exists, operands};
}

}  // namespace

Shape shape_of(Context& context, Term term) {
  using Kind = Shape::Kind;
  Z3_context z3 = context.native();
  const Z3_sort_kind native = Z3_get_sort_kind(z3, Z3_get_sort(z3, term));
  if (native != Z3_BOOL_SORT && native != Z3_INT_SORT && native != Z3_ARRAY_SORT) return {};
  const Sort sort = native == Z3_BOOL_SORT  ? Sort::boolean
                    : native == Z3_INT_SORT ? Sort::integer
                                            : Sort::array;
  if (Z3_get_ast_kind(z3, term) == Z3_QUANTIFIER_AST && sort == Sort::boolean)
    return opened(z3, term);
  if (!Z3_is_app(z3, term)) return {};
  const Z3_decl_kind kind = Z3_get_decl_kind(z3, Z3_get_app_decl(z3, Z3_to_app(z3, term)));
  const std::vector<Term> a = operands_of(context, term);
  if (const std::optional<Op> op = same_operator(kind)) return {Kind::operation, sort, *op, a};
  switch (kind) {
    case Z3_OP_TRUE:
    case Z3_OP_FALSE:
    case Z3_OP_ANUM: return {Kind::literal, sort};
    case Z3_OP_GE: return {Kind::operation, sort, Op::less_equal, {a[1], a[0]}};
    case Z3_OP_GT: return {Kind::operation, sort, Op::less, {a[1], a[0]}};
    case Z3_OP_IMPLIES:
      return {Kind::operation, sort, Op::disjunction, {context.make(Op::negation, {a[0]}), a[1]}};
    case Z3_OP_XOR:
    case Z3_OP_DISTINCT:
      if (a.size() != 2) return {};
      return {Kind::operation, sort, Op::negation, {context.make(Op::equal, a)}};
    default: return {};
  }
}

std::vector<Term> operands_of(const Context& context, Term application) {
  Z3_context z3 = context.native();
  Z3_app app = Z3_to_app(z3, application);
  std::vector<Term> operands(Z3_get_app_num_args(z3, app));
  for (unsigned i = 0; i < operands.size(); ++i) operands[i] = Z3_get_app_arg(z3, app, i);
  return operands;
}

}  // namespace polycert::smt
