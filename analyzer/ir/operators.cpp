#include "analyzer/ir/operators.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace polycert {

namespace {

constexpr std::size_t any_arity = OperatorInfo::any_arity;

constexpr auto operators = std::to_array<OperatorInfo>({
    {Op::number, "", 0, Signature::leaf},
    {Op::truth, "", 0, Signature::leaf},
    {Op::variable, "", 0, Signature::leaf},
    {Op::add, "+", 2, Signature::arithmetic},
    {Op::subtract, "-", 2, Signature::arithmetic},
    {Op::multiply, "*", 2, Signature::arithmetic},
    {Op::negate, "-", 1, Signature::arithmetic},
    {Op::quotient, "", 2, Signature::division},
    {Op::remainder, "", 2, Signature::division},
    {Op::div, "div", 2, Signature::division},
    {Op::mod, "mod", 2, Signature::division},
    {Op::less, "<", 2, Signature::order},
    {Op::less_equal, "<=", 2, Signature::order},
    {Op::equal, "=", 2, Signature::equality},
    {Op::negation, "not", 1, Signature::connective},
    {Op::conjunction, "and", any_arity, Signature::connective},
    {Op::disjunction, "or", any_arity, Signature::connective},
    {Op::ite, "ite", 3, Signature::choice},
    {Op::select, "select", 2, Signature::read},
    {Op::store, "store", 3, Signature::write},
    {Op::forall, "forall", any_arity, Signature::binder},
    {Op::exists, "exists", any_arity, Signature::binder},
    {Op::constant_array, "(as const (Array Int Int))", 1, Signature::fill},
});

// Each operator's row, wherever it stands in the table.
constexpr auto rows = [] {
  std::array<const OperatorInfo*, UINT8_MAX + 1> found{};
  for (const OperatorInfo& info : operators) found[static_cast<std::uint8_t>(info.op)] = &info;
  return found;
}();

bool all_have(std::span<const Expr> operands, const ExprType& type) {
  return std::ranges::all_of(operands, [&](const Expr& e) { return e.type() == type; });
}

bool indexes(const Expr& array, const Expr& index) {
  return array.sort() == Sort::array && index.type() == array.type().index();
}

bool binds(std::span<const Expr> operands) {
  const auto is_variable = [](const Expr& e) { return e.op() == Op::variable; };
  return !operands.empty() && operands.back().sort() == Sort::boolean &&
         std::ranges::all_of(operands.first(operands.size() - 1), is_variable);
}

bool suits(Signature signature, std::span<const Expr> a) {
  switch (signature) {
    case Signature::leaf: return false;
    case Signature::arithmetic:
    case Signature::order: return a[0].type().is_numeric() && all_have(a, a[0].type());
    case Signature::division: return all_have(a, Sort::integer);
    case Signature::equality: return a[0].type() == a[1].type();
    case Signature::connective: return all_have(a, Sort::boolean);
    case Signature::choice: return a[0].sort() == Sort::boolean && a[1].type() == a[2].type();
    case Signature::read: return indexes(a[0], a[1]);
    case Signature::write: return indexes(a[0], a[1]) && a[2].type() == a[0].type().element();
    case Signature::binder: return binds(a);
    case Signature::fill: return all_have(a, Sort::integer);
  }
  return false;
}

}  // namespace

std::span<const OperatorInfo> all_operators() { return operators; }

const OperatorInfo& info_of(Op op) {
  const OperatorInfo* info = rows[static_cast<std::uint8_t>(op)];
  assert(info != nullptr);
  return *info;
}

bool is_well_typed(Op op, std::span<const Expr> operands) {
  const OperatorInfo& info = info_of(op);
  return (info.arity == any_arity || info.arity == operands.size()) &&
         suits(info.signature, operands);
}

ExprType result_type(Op op, std::span<const Expr> operands) {
  switch (info_of(op).signature) {
    case Signature::arithmetic:
      return operands[0].sort() == Sort::real ? Sort::real : Sort::integer;
    case Signature::leaf:
    case Signature::division: return Sort::integer;
    case Signature::choice: return operands[1].type();
    case Signature::read: return operands[0].type().element();
    case Signature::write: return operands[0].type();
    case Signature::fill: return Sort::array;
    case Signature::order:
    case Signature::equality:
    case Signature::connective:
    case Signature::binder: break;
  }
  return Sort::boolean;
}

}  // namespace polycert
