// The table of operators: each one's name, arity and type.
#pragma once

#include <span>
#include <string_view>

#include "analyzer/ir/expr.hpp"

namespace polycert {

// How an operator is typed. N is Int or Real, and T is any type.
enum class Signature : std::uint8_t {
  leaf,        // Carries its own type.
  arithmetic,  // N... -> N
  division,    // Int, Int -> Int
  order,       // N, N -> Bool
  equality,    // T, T -> Bool
  connective,  // Bool... -> Bool
  choice,      // Bool, T, T -> T
  read,        // array, index -> element
  write,       // array, index, element -> array
  binder,      // variable..., Bool -> Bool
  fill,        // Int -> array of Int
};

struct OperatorInfo {
  static constexpr std::size_t any_arity = SIZE_MAX;

  Op op;
  std::string_view name;  // SMT-LIB's; empty where it has none.
  std::size_t arity;
  Signature signature;
};

std::span<const OperatorInfo> all_operators();
const OperatorInfo& info_of(Op op);

// Whether the operands suit the operator, in number and in type.
bool is_well_typed(Op op, std::span<const Expr> operands);
ExprType result_type(Op op, std::span<const Expr> operands);

}  // namespace polycert
