// C's operators and conversions, in unbounded integers.
#pragma once

#include "analyzer/frontend/c/code.hpp"

namespace polycert::c {

class Arithmetic {
 public:
  explicit Arithmetic(Code& code) : code_(code) {}

  Value convert(const Value& value, Scalar from, Scalar to);
  // Any binary operator that evaluates both sides. They have `type`, except a shift's count.
  Value apply(std::string_view symbol, const Value& a, const Value& b, Scalar type);
  Value negate(const Value& value, Scalar type);
  Value complement(const Value& value, Scalar type);
  // An arbitrary value in place of `what`, which the lowering does not compute.
  Value approximate(Scalar type, const std::string& what);

 private:
  Value result(const Value& exact, Scalar type);
  Value wrap(const Value& exact, Scalar type);
  Value divide(Op op, const Value& a, const Value& b, Scalar type);
  Value shift(bool is_left, const Value& a, const Value& count, Scalar type);
  Value shift_in_steps(bool is_left, const Value& a, const Value& count);
  Value bitwise(char symbol, const Value& a, const Value& b, Scalar type);
  Value compact(const Value& value);

  Code& code_;
};

}  // namespace polycert::c
