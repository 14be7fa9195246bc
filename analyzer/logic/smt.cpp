#include "analyzer/logic/smt.hpp"

#include <span>

#include "analyzer/logic/z3_api.hpp"

namespace polycert {

namespace {

Z3Term quantified(Z3_context z3, bool is_forall, std::span<const Z3Term> operands) {
  std::vector<Z3_app> bound;
  for (Z3Term constant : operands.first(operands.size() - 1)) {
    bound.push_back(Z3_to_app(z3, constant));
  }
  return Z3_mk_quantifier_const(z3, is_forall, 0, bound.size(), bound.data(), 0, nullptr,
                                operands.back());
}

// Rounding toward zero agrees with SMT-LIB's division where the dividend is not negative.
Z3Term truncating(Z3_context z3, decltype(Z3_mk_div) euclidean, Z3Term dividend, Z3Term divisor) {
  Z3Term mirrored = euclidean(z3, Z3_mk_unary_minus(z3, dividend), divisor);
  Z3Term is_natural = Z3_mk_le(z3, Z3_mk_int64(z3, 0, Z3_mk_int_sort(z3)), dividend);
  Z3Term plain = euclidean(z3, dividend, divisor);
  return Z3_mk_ite(z3, is_natural, plain, Z3_mk_unary_minus(z3, mirrored));
}

Z3Term application(Z3_context z3, Op op, std::span<const Z3Term> a) {
  switch (op) {
    case Op::add: return Z3_mk_add(z3, a.size(), a.data());
    case Op::subtract: return Z3_mk_sub(z3, a.size(), a.data());
    case Op::multiply: return Z3_mk_mul(z3, a.size(), a.data());
    case Op::quotient: return truncating(z3, Z3_mk_div, a[0], a[1]);
    case Op::remainder: return truncating(z3, Z3_mk_mod, a[0], a[1]);
    case Op::div: return Z3_mk_div(z3, a[0], a[1]);
    case Op::mod: return Z3_mk_mod(z3, a[0], a[1]);
    case Op::negate: return Z3_mk_unary_minus(z3, a[0]);
    case Op::less: return Z3_mk_lt(z3, a[0], a[1]);
    case Op::less_equal: return Z3_mk_le(z3, a[0], a[1]);
    case Op::equal: return Z3_mk_eq(z3, a[0], a[1]);
    case Op::negation: return Z3_mk_not(z3, a[0]);
    case Op::conjunction: return a.empty() ? Z3_mk_true(z3) : Z3_mk_and(z3, a.size(), a.data());
    case Op::disjunction: return a.empty() ? Z3_mk_false(z3) : Z3_mk_or(z3, a.size(), a.data());
    case Op::ite: return Z3_mk_ite(z3, a[0], a[1], a[2]);
    case Op::select: return Z3_mk_select(z3, a[0], a[1]);
    case Op::store: return Z3_mk_store(z3, a[0], a[1], a[2]);
    case Op::constant_array: return Z3_mk_const_array(z3, Z3_mk_int_sort(z3), a[0]);
    case Op::forall: return quantified(z3, true, a);
    case Op::exists: return quantified(z3, false, a);
    case Op::number:
    case Op::truth:
    case Op::variable: break;
  }
  throw std::logic_error("a leaf is no application");
}

}  // namespace

Z3_sort Smt::sort_of(const ExprType& type) const {
  Z3_context z3 = context_.native();
  switch (type.sort()) {
    case Sort::integer: return Z3_mk_int_sort(z3);
    case Sort::boolean: return Z3_mk_bool_sort(z3);
    case Sort::real: return Z3_mk_real_sort(z3);
    case Sort::bit_vector: return Z3_mk_bv_sort(z3, type.width());
    case Sort::array: break;
  }
  Z3_sort index = sort_of(type.index());
  return Z3_mk_array_sort(z3, index, sort_of(type.element()));
}

Z3Term Smt::term(const Expr& e) {
  if (const auto known = translated_.find(e.id()); known != translated_.end()) {
    return known->second.second;
  }
  Z3Term result = translate(e);
  context_.throw_on_error();
  translated_.emplace(e.id(), std::pair(e, result));
  return result;
}

std::vector<Z3Term> Smt::terms(const std::vector<Expr>& list) {
  std::vector<Z3Term> result;
  result.reserve(list.size());
  for (const Expr& e : list) result.push_back(term(e));
  return result;
}

Z3Term Smt::translate(const Expr& e) {
  Z3_context z3 = context_.native();
  if (e.op() == Op::truth) return e.is_true() ? Z3_mk_true(z3) : Z3_mk_false(z3);
  if (e.op() == Op::number) {
    return e.value().is_small() ? Z3_mk_int64(z3, e.value().small(), sort_of(e.type()))
                                : Z3_mk_numeral(z3, e.value().str().c_str(), sort_of(e.type()));
  }
  if (e.op() == Op::variable) {
    const std::string name = "v" + std::to_string(e.var());
    Z3_sort sort = sort_of(e.type());
    return Z3_mk_const(z3, Z3_mk_string_symbol(z3, name.c_str()), sort);
  }
  return application(z3, e.op(), terms(e.operands()));
}

Integer Smt::value_of(Z3Term literal) const {
  Z3_context z3 = context_.native();
  if (const Z3_lbool truth = Z3_get_bool_value(z3, literal); truth != Z3_L_UNDEF) {
    return truth == Z3_L_TRUE ? 1 : 0;
  }
  if (std::int64_t small = 0; Z3_get_numeral_int64(z3, literal, &small)) return small;
  const std::string_view digits = Z3_get_numeral_string(z3, literal);
  context_.throw_on_error();
  if (digits.find('/') != std::string_view::npos) throw std::runtime_error("a fraction");
  return Integer::parse(digits);
}

}  // namespace polycert
