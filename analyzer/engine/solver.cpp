#include "analyzer/engine/solver.hpp"

#include <unordered_set>

#include "smt/queries.hpp"

namespace polycert {

namespace {

smt::Op native(Op op) {
  switch (op) {
    case Op::add: return smt::Op::add;
    case Op::subtract: return smt::Op::subtract;
    case Op::multiply: return smt::Op::multiply;
    case Op::div: return smt::Op::div;
    case Op::mod: return smt::Op::mod;
    case Op::negate: return smt::Op::negate;
    case Op::less: return smt::Op::less;
    case Op::less_equal: return smt::Op::less_equal;
    case Op::equal: return smt::Op::equal;
    case Op::negation: return smt::Op::negation;
    case Op::conjunction: return smt::Op::conjunction;
    case Op::disjunction: return smt::Op::disjunction;
    case Op::ite: return smt::Op::ite;
    case Op::select: return smt::Op::select;
    case Op::store: return smt::Op::store;
    case Op::forall: return smt::Op::forall;
    default: return smt::Op::exists;
  }
}

smt::Sort native(Sort sort) {
  if (sort == Sort::array) return smt::Sort::array;
  return sort == Sort::boolean ? smt::Sort::boolean : smt::Sort::integer;
}

}  // namespace

smt::Term Smt::term(const Expr& e) {
  if (e.op() == Op::truth) return context_.truth(e.is_true());
  if (e.op() == Op::number) {
    const Integer& value = e.value();
    return value.is_small() ? context_.number(value.small()) : context_.number(value.str());
  }
  if (e.op() == Op::variable) {
    smt::Term& unknown = unknowns_[std::uint64_t{e.var()} << 2 | static_cast<int>(e.sort())];
    if (!unknown) unknown = context_.constant("v" + std::to_string(e.var()), native(e.sort()));
    return unknown;
  }
  if (const auto known = translated_.find(e.id()); known != translated_.end()) {
    return known->second.second;
  }
  smt::Term result = translate(e);
  translated_.emplace(e.id(), std::pair(e, result));
  return result;
}

std::vector<smt::Term> Smt::terms(const std::vector<Expr>& list) {
  std::vector<smt::Term> result;
  result.reserve(list.size());
  for (const Expr& e : list) result.push_back(term(e));
  return result;
}

smt::Term Smt::translate(const Expr& e) {
  const std::vector<smt::Term> operands = terms(e.operands());
  if (e.op() == Op::quotient || e.op() == Op::remainder) {
    return truncating(e.op(), operands[0], operands[1]);
  }
  return context_.make(native(e.op()), operands);
}

smt::Term Smt::truncating(Op op, smt::Term dividend, smt::Term divisor) {
  const smt::Op euclidean = op == Op::quotient ? smt::Op::div : smt::Op::mod;
  smt::Term mirrored =
      context_.make(euclidean, {context_.make(smt::Op::negate, {dividend}), divisor});
  return context_.make(
      smt::Op::ite,
      {context_.make(smt::Op::less_equal, {context_.number(0), dividend}),
       context_.make(euclidean, {dividend, divisor}), context_.make(smt::Op::negate, {mirrored})});
}

Integer Smt::value_of(smt::Term literal) const {
  const std::optional<std::int64_t> small = context_.small_value(literal);
  return small ? Integer(*small) : Integer::parse(context_.digits(literal));
}

Answer Solver::check(const std::vector<Expr>& assumptions) {
  assumed_ = smt_.terms(assumptions);
  return session_.check(assumed_);
}

Answer Solver::check_with(const Expr& formula) {
  const Scope scope(*this);
  add(formula);
  return check();
}

std::vector<Integer> Solver::values(const std::vector<Sort>& sorts, Var first) {
  std::vector<Integer> result(sorts.size());
  for (Var var = 0; var < sorts.size(); ++var) {
    if (sorts[var] != Sort::array) result[var] = value(Expr::variable(first + var, sorts[var]));
  }
  return result;
}

std::vector<std::size_t> Solver::core() {
  const std::vector<smt::Term> terms = session_.core();
  const std::unordered_set<smt::Term> needed(terms.begin(), terms.end());
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < assumed_.size(); ++place) {
    if (needed.contains(assumed_[place])) places.push_back(place);
  }
  return places;
}

std::optional<std::vector<std::vector<bool>>> Solver::all_sat(const std::vector<Expr>& atoms,
                                                              std::size_t limit) {
  return smt::all_sat(session_, smt_.terms(atoms), limit);
}

Interval Solver::bounds(const Expr& e) {
  if (check() == Answer::unsat) return Interval::empty();
  Interval range;
  if (const auto high = smt::upper_bound(session_, smt_.term(e))) {
    range.upper = smt_.value_of(*high);
  }
  if (const auto low = smt::upper_bound(session_, smt_.term(Expr::fold(Op::negate, {e})))) {
    range.lower = -smt_.value_of(*low);
  }
  return range;
}

}  // namespace polycert
