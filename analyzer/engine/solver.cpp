#include "analyzer/engine/solver.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "smt/queries.hpp"

namespace polycert {

namespace {

struct Operator {
  Op ours;
  smt::Op native;
};

constexpr std::array<Operator, 17> operators{{
    {Op::add, smt::Op::add},
    {Op::subtract, smt::Op::subtract},
    {Op::multiply, smt::Op::multiply},
    {Op::div, smt::Op::div},
    {Op::mod, smt::Op::mod},
    {Op::negate, smt::Op::negate},
    {Op::less, smt::Op::less},
    {Op::less_equal, smt::Op::less_equal},
    {Op::equal, smt::Op::equal},
    {Op::negation, smt::Op::negation},
    {Op::conjunction, smt::Op::conjunction},
    {Op::disjunction, smt::Op::disjunction},
    {Op::ite, smt::Op::ite},
    {Op::select, smt::Op::select},
    {Op::store, smt::Op::store},
    {Op::forall, smt::Op::forall},
    {Op::exists, smt::Op::exists},
}};

smt::Op native(Op op) { return std::ranges::find(operators, op, &Operator::ours)->native; }

smt::Sort native(Sort sort) {
  if (sort == Sort::array) return smt::Sort::array;
  return sort == Sort::boolean ? smt::Sort::boolean : smt::Sort::integer;
}

}  // namespace

Op operator_of(smt::Op op) { return std::ranges::find(operators, op, &Operator::native)->ours; }

Sort sort_of(smt::Sort sort) {
  if (sort == smt::Sort::array) return Sort::array;
  return sort == smt::Sort::boolean ? Sort::boolean : Sort::integer;
}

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
