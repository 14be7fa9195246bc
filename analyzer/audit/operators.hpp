// The operators of a domain, each with its exact semantics.
#pragma once

#include "analyzer/audit/elements.hpp"

namespace polycert::audit {

// One use of an operator. It is sound if every state that `step` reaches satisfies `claim`.
struct OperatorInstance {
  std::string text;
  std::vector<State> operands;
  Transition step;
  Expr claim;
  std::optional<State> result;  // Where `claim` is a value of the domain.
};

struct Operands {
  State first;
  State second;
  Sampler& sampler;
  Dice& dice;
};

struct Operator {
  enum class Best : std::uint8_t {
    undefined,
    by_set,    // No sound value stands for fewer states.
    by_form,   // Nor is there a tighter way to write the same set.
    by_order,  // `includes` says yes whenever it is true.
  };
  std::string group;
  std::string name;
  // How many of a, b and r the first operand must range over for the cases to be complete, or
  // `two_values` of one variable. A literal cannot be enumerated: it is `sampled`.
  static constexpr int two_values = -1;
  static constexpr int sampled = 0;
  int arity = sampled;
  Best best = Best::by_set;
  std::optional<Expr> relation;  // The value that r should be near.
  std::function<OperatorInstance(const Operands&)> use;
};

// A statement goes through the front end and the engine's transformer, checks and all. With
// `option strict`, the operators are those whose meaning it changes.
std::vector<Operator> operators_under(const IntegerModel& model);

}  // namespace polycert::audit
