#include "analyzer/logic/z3_reader.hpp"

#include "analyzer/logic/z3_api.hpp"

namespace polycert {

namespace {

[[noreturn]] void refuse() { throw std::runtime_error("a term of another theory"); }

ExprType type_of(Z3_context z3, Z3_sort sort) {
  switch (Z3_get_sort_kind(z3, sort)) {
    case Z3_BOOL_SORT: return Sort::boolean;
    case Z3_INT_SORT: return Sort::integer;
    case Z3_ARRAY_SORT:
      return ExprType::array(type_of(z3, Z3_get_array_sort_domain(z3, sort)),
                             type_of(z3, Z3_get_array_sort_range(z3, sort)));
    default: refuse();
  }
}

Z3_decl_kind kind_of(Z3_context z3, Z3Term application) {
  return Z3_get_decl_kind(z3, Z3_get_app_decl(z3, Z3_to_app(z3, application)));
}

// Z3's sums, differences and products take any number of operands.
Expr left_fold(Op op, const std::vector<Expr>& operands) {
  Expr result = operands[0];
  for (std::size_t i = 1; i < operands.size(); ++i) result = Expr::fold(op, {result, operands[i]});
  return result;
}

Expr application(Z3_decl_kind kind, const std::vector<Expr>& a) {
  switch (kind) {
    case Z3_OP_ADD: return left_fold(Op::add, a);
    case Z3_OP_SUB: return left_fold(Op::subtract, a);
    case Z3_OP_MUL: return left_fold(Op::multiply, a);
    case Z3_OP_IDIV: return Expr::fold(Op::div, a);
    case Z3_OP_MOD: return Expr::fold(Op::mod, a);
    case Z3_OP_UMINUS: return Expr::fold(Op::negate, a);
    case Z3_OP_LT: return less(a[0], a[1]);
    case Z3_OP_LE: return less_equal(a[0], a[1]);
    case Z3_OP_GT: return less(a[1], a[0]);
    case Z3_OP_GE: return less_equal(a[1], a[0]);
    case Z3_OP_EQ:
    case Z3_OP_IFF: return equal(a[0], a[1]);
    case Z3_OP_XOR:
    case Z3_OP_DISTINCT:
      if (a.size() != 2) refuse();
      return !equal(a[0], a[1]);
    case Z3_OP_NOT: return !a[0];
    case Z3_OP_AND: return all_of(a);
    case Z3_OP_OR: return any_of(a);
    case Z3_OP_IMPLIES: return !a[0] || a[1];
    case Z3_OP_ITE: return ite(a[0], a[1], a[2]);
    case Z3_OP_SELECT: return Expr::fold(Op::select, a);
    case Z3_OP_STORE: return Expr::fold(Op::store, a);
    default: refuse();
  }
}

class TermReader {
 public:
  TermReader(Smt& smt, const std::vector<Expr>& variables, Var first_bound)
      : smt_(smt), z3_(smt.context().native()), next_bound_(first_bound) {
    for (const Expr& variable : variables) known_.emplace(smt.term(variable), variable);
  }

  Expr read(Z3Term term) {
    if (const auto known = known_.find(term); known != known_.end()) return known->second;
    return known_[term] = read_new(term);
  }

 private:
  Expr read_new(Z3Term term) {
    const bool is_boolean = type_of(z3_, Z3_get_sort(z3_, term)) == Sort::boolean;
    if (is_boolean && Z3_get_ast_kind(z3_, term) == Z3_QUANTIFIER_AST) return read_quantifier(term);
    if (!Z3_is_app(z3_, term)) refuse();
    if (is_literal(smt_.context(), term)) {
      const Integer value = smt_.value_of(term);
      return is_boolean ? Expr::truth(!value.is_zero()) : Expr::number(value);
    }
    std::vector<Expr> operands;
    for (Z3Term operand : operands_of(smt_.context(), term)) operands.push_back(read(operand));
    return application(kind_of(z3_, term), operands);
  }

  Expr read_quantifier(Z3Term quantifier) {
    std::vector<Expr> operands;
    for (unsigned i = 0; i < Z3_get_quantifier_num_bound(z3_, quantifier); ++i) {
      const ExprType type = type_of(z3_, Z3_get_quantifier_bound_sort(z3_, quantifier, i));
      operands.push_back(Expr::variable(next_bound_++, type));
      known_[smt_.term(operands.back())] = operands.back();
    }
    // Z3 numbers bound variables from the last.
    const std::vector<Z3Term> by_index = smt_.terms({operands.rbegin(), operands.rend()});
    Z3Term body = Z3_get_quantifier_body(z3_, quantifier);
    operands.push_back(read(Z3_substitute_vars(z3_, body, by_index.size(), by_index.data())));
    return Expr::fold(Z3_is_quantifier_forall(z3_, quantifier) ? Op::forall : Op::exists, operands);
  }

  Smt& smt_;
  Z3_context z3_;
  std::unordered_map<Z3Term, Expr> known_;
  Var next_bound_;
};

}  // namespace

std::vector<Z3Term> operands_of(const Z3Context& context, Z3Term application) {
  Z3_context z3 = context.native();
  Z3_app app = Z3_to_app(z3, application);
  std::vector<Z3Term> operands(Z3_get_app_num_args(z3, app));
  for (unsigned i = 0; i < operands.size(); ++i) operands[i] = Z3_get_app_arg(z3, app, i);
  return operands;
}

bool is_literal(const Z3Context& context, Z3Term term) {
  Z3_context z3 = context.native();
  if (!Z3_is_app(z3, term)) return false;
  const Z3_decl_kind kind = kind_of(z3, term);
  return kind == Z3_OP_TRUE || kind == Z3_OP_FALSE ||
         (kind == Z3_OP_ANUM && Z3_get_sort_kind(z3, Z3_get_sort(z3, term)) == Z3_INT_SORT);
}

Expr read_term(Smt& smt, Z3Term term, const std::vector<Expr>& variables, Var first_bound) {
  return TermReader(smt, variables, first_bound).read(term);
}

}  // namespace polycert
