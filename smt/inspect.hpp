// Taking Z3's terms apart.
#pragma once

#include <vector>

#include "smt/context.hpp"

namespace polycert::smt {

// The top of a term, in the operators that Context::make has.
struct Shape {
  enum class Kind : std::uint8_t { literal, operation, other };
  Kind kind = Kind::other;
  Sort sort = Sort::integer;
  Op op = Op::add;
  // Sums, differences and products may have more than two. A quantifier binds fresh constants.
  std::vector<Term> operands;
};

Shape shape_of(Context& context, Term term);

// Of an application, as they are.
std::vector<Term> operands_of(const Context& context, Term application);

}  // namespace polycert::smt
