// Value lattices whose elements are unions of a few atoms. Their operators are not tabulated: each
// is derived from its definition, atom by atom, and so is the best one. Cousot derives the same by
// hand in "The Calculational Design of a Generic Abstract Interpreter" (1999).
#pragma once

#include <cassert>

#include "analyzer/domains/value_lattice.hpp"

namespace polycert {

// The integers that are in both.
struct ValueAtom {
  Interval range;
  Residue members;

  bool meets(const ValueAtom& other) const {
    return !members.meet(other.members).hull_within(range.meet(other.range)).is_empty();
  }
};

// `Partition` has:
//   atoms()       disjoint atoms that cover the integers; bit i of an element stands for atom i
//   closure(bits) the least element above a set of atoms
//   describe(name, bits)
template <class Partition>
class FiniteValue {
 public:
  FiniteValue() = default;
  explicit FiniteValue(unsigned bits) : bits_(Partition::closure(bits)) {
    assert((bits & ~bits_) == 0 && bits_ >> Partition::atoms().size() == 0);
  }
  static FiniteValue covering(const Interval& values) { return FiniteValue(met_by({values, {}})); }
  static FiniteValue covering(const Residue& values) { return FiniteValue(met_by({{}, values})); }

  bool operator==(const FiniteValue&) const = default;
  bool is_empty() const { return bits_ == 0; }
  FiniteValue join(const FiniteValue& other) const { return FiniteValue(bits_ | other.bits_); }
  FiniteValue meet(const FiniteValue& other) const { return FiniteValue(bits_ & other.bits_); }

  Interval hull() const {
    Interval range = Interval::empty();
    for_each([&](unsigned, const ValueAtom& atom) { range = range.join(atom.range); });
    return range;
  }
  Residue residue() const {
    Residue members = Residue::empty();
    for_each([&](unsigned, const ValueAtom& atom) { members = members.join(atom.members); });
    return members;
  }

  using Pair = std::pair<FiniteValue, FiniteValue>;
  static FiniteValue forward(Op op, const FiniteValue& a, const FiniteValue& b) {
    unsigned bits = 0;
    a.for_each([&](unsigned, const ValueAtom& x) {
      b.for_each([&](unsigned, const ValueAtom& y) { bits |= results(op, x, y); });
    });
    return FiniteValue(bits);
  }
  static Pair backward(Op op, const FiniteValue& a, const FiniteValue& b,
                       const FiniteValue& result) {
    return where(a, b, [&](const ValueAtom& x, const ValueAtom& y) {
      return results(op, x, y) & result.bits_;
    });
  }
  static Pair compare(Op op, const FiniteValue& a, const FiniteValue& b) {
    assert(is_relation(op));
    return where(a, b, [&](const ValueAtom& x, const ValueAtom& y) {
      return op == Op::equal ? x.meets(y)
                             : !(y.range - x.range).meet({op == Op::less ? 1 : 0, {}}).is_empty();
    });
  }

  // The hull and the residue, less the atoms between that are single numbers.
  Expr formula(const Expr& value) const {
    Expr condition = formula_of(hull(), value);
    if (!hull().is_point()) condition = condition && formula_of(residue(), value);
    for (const ValueAtom& atom : Partition::atoms()) {
      if (atom.range.is_point() && hull().includes(atom.range) && !(met_by(atom) & bits_)) {
        condition = condition && !formula_of(atom.range, value);
      }
    }
    return condition;
  }
  std::string describe(const std::string& name) const { return Partition::describe(name, bits_); }

 private:
  void for_each(const auto& visit) const {
    unsigned bit = 1;
    for (const ValueAtom& atom : Partition::atoms()) {
      if (bits_ & bit) visit(bit, atom);
      bit <<= 1;
    }
  }

  static unsigned met_by(const ValueAtom& values) {
    unsigned bits = 0;
    FiniteValue().for_each(
        [&](unsigned bit, const ValueAtom& atom) { bits |= atom.meets(values) ? bit : 0; });
    return bits;
  }
  static unsigned results(Op op, const ValueAtom& x, const ValueAtom& y) {
    return met_by({calculate(op, x.range, y.range), calculate(op, x.members, y.members)});
  }

  static Pair where(const FiniteValue& a, const FiniteValue& b, const auto& is_possible) {
    unsigned a_bits = 0;
    unsigned b_bits = 0;
    a.for_each([&](unsigned a_bit, const ValueAtom& x) {
      b.for_each([&](unsigned b_bit, const ValueAtom& y) {
        if (!is_possible(x, y)) return;
        a_bits |= a_bit;
        b_bits |= b_bit;
      });
    });
    return {FiniteValue(a_bits), FiniteValue(b_bits)};
  }

  unsigned bits_ = (1U << Partition::atoms().size()) - 1;
};

}  // namespace polycert
