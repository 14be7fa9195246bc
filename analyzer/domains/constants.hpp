// Constant propagation: each variable has one value, or any.
#pragma once

#include "analyzer/domains/congruences.hpp"

namespace polycert {

// A congruence whose modulus is 0 or 1.
class ConstantValue {
 public:
  ConstantValue() = default;
  static ConstantValue covering(const Interval& values) { return of({Residue::covering(values)}); }
  static ConstantValue covering(const Residue& values) { return of({values}); }
  bool operator==(const ConstantValue&) const = default;
  bool is_empty() const { return value_.is_empty(); }
  ConstantValue join(const ConstantValue& other) const { return of(value_.join(other.value_)); }
  ConstantValue meet(const ConstantValue& other) const { return of(value_.meet(other.value_)); }
  Interval hull() const { return value_.hull(); }
  Residue residue() const { return value_.residue(); }

  using Pair = std::pair<ConstantValue, ConstantValue>;
  static ConstantValue forward(Op op, const ConstantValue& a, const ConstantValue& b) {
    return of(CongruenceValue::forward(op, a.value_, b.value_));
  }
  static Pair backward(Op op, const ConstantValue& a, const ConstantValue& b,
                       const ConstantValue& result) {
    return of_both(CongruenceValue::backward(op, a.value_, b.value_, result.value_));
  }
  static Pair compare(Op op, const ConstantValue& a, const ConstantValue& b) {
    return of_both(CongruenceValue::compare(op, a.value_, b.value_));
  }

  Expr formula(const Expr& value) const { return value_.formula(value); }
  std::string describe(const std::string& name) const { return value_.describe(name); }

 private:
  static ConstantValue of(const CongruenceValue& value) {
    ConstantValue flat;
    flat.value_ = CongruenceValue::covering(value.hull());
    return flat;
  }
  static Pair of_both(const CongruenceValue::Pair& values) {
    return {of(values.first), of(values.second)};
  }

  CongruenceValue value_;
};

State constants_domain();

}  // namespace polycert
