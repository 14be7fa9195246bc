// The congruence domain of Granger, "Static Analysis of Arithmetical Congruences" (1989). The
// forward operators are those of Residue, and the backward ones solve linear congruences.
#include "analyzer/domains/congruences.hpp"

#include <cassert>

#include "analyzer/domains/non_relational.hpp"

namespace polycert {

namespace {

// x · (rest + k · modulus) differs from x · rest by a multiple of the modulus.
Residue factors(const Residue& product, const Residue& other) {
  if (other.is_empty()) return other;
  return exact_quotient(product + Residue(0, other.modulus()), other.rest());
}

}  // namespace

CongruenceValue CongruenceValue::forward(Op op, const CongruenceValue& a,
                                         const CongruenceValue& b) {
  return {calculate(op, a.members, b.members)};
}

CongruenceValue::Pair CongruenceValue::backward(Op op, const CongruenceValue& a,
                                                const CongruenceValue& b,
                                                const CongruenceValue& result) {
  assert(is_binary_arithmetic(op));
  if (op == Op::add || op == Op::subtract) return backward_sum(op, a, b, result);
  if (op == Op::multiply) {
    return {a.meet({factors(result.members, b.members)}),
            b.meet({factors(result.members, a.members)})};
  }
  if (op == Op::remainder || (op == Op::mod && !b.members.contains(0))) {
    return {a.meet({result.members + Residue() * b.members}), b};
  }
  if (b.members.is_point() && abs(b.members.rest()) == 1 && op != Op::mod) {
    return {a.meet({result.members * b.members}), b};
  }
  return {a, b};
}

CongruenceValue::Pair CongruenceValue::compare(Op op, const CongruenceValue& a,
                                               const CongruenceValue& b) {
  assert(is_relation(op));
  if (op == Op::equal) return {a.meet(b), a.meet(b)};
  const bool fails = a.members.is_point() && b.members.is_point() &&
                     compute(op, a.members.rest(), b.members.rest()) == 0;
  if (fails || a.is_empty() || b.is_empty()) return {{Residue::empty()}, {Residue::empty()}};
  return {a, b};
}

std::string CongruenceValue::describe(const std::string& name) const {
  return name + " = " + members.rest().str() +
         (members.is_point() ? "" : " mod " + members.modulus().str());
}

State congruences_domain() { return State(NonRelational<CongruenceValue>()); }

}  // namespace polycert
