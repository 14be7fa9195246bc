// Congruences: a residue class for each variable.
#pragma once

#include "analyzer/domains/domain.hpp"
#include "analyzer/domains/value_lattice.hpp"

namespace polycert {

struct CongruenceValue {
  Residue members;

  static CongruenceValue covering(const Interval& values) { return {Residue::covering(values)}; }
  static CongruenceValue covering(const Residue& values) { return {values}; }
  bool operator==(const CongruenceValue&) const = default;
  bool is_empty() const { return members.is_empty(); }
  CongruenceValue join(const CongruenceValue& other) const { return {members.join(other.members)}; }
  CongruenceValue meet(const CongruenceValue& other) const { return {members.meet(other.members)}; }
  Interval hull() const { return members.hull_within({}); }
  Residue residue() const { return members; }

  using Pair = std::pair<CongruenceValue, CongruenceValue>;
  static CongruenceValue forward(Op op, const CongruenceValue& a, const CongruenceValue& b);
  static Pair backward(Op op, const CongruenceValue& a, const CongruenceValue& b,
                       const CongruenceValue& result);
  static Pair compare(Op op, const CongruenceValue& a, const CongruenceValue& b);

  Expr formula(const Expr& value) const { return formula_of(members, value); }
  std::string describe(const std::string& name) const;
};

State congruences_domain();

}  // namespace polycert
