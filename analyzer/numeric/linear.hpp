// Linear forms over integer variables, and the constraints and congruences made of them.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "analyzer/numeric/integer.hpp"

namespace polycert {

// Variables are numbers; they need not be dense.
using Var = std::uint32_t;

// constant + Σ coefficient · variable. Terms are sorted by variable, and none is zero.
class LinearForm {
 public:
  struct Term {
    Var var;
    Integer coefficient;
    auto operator<=>(const Term&) const = default;
  };

  LinearForm() = default;
  LinearForm(Integer constant) : constant_(std::move(constant)) {}
  LinearForm(std::int64_t constant) : constant_(constant) {}
  static LinearForm variable(Var var, const Integer& coefficient = 1);

  const std::vector<Term>& terms() const { return terms_; }
  const Integer& constant() const { return constant_; }
  bool is_constant() const { return terms_.empty(); }
  Integer coefficient(Var var) const;
  std::vector<Var> variables() const;
  // The gcd of the coefficients; 0 for a constant.
  Integer content() const;

  // Quickest when variables come in increasing order.
  void add_term(Var var, const Integer& coefficient);
  void set_constant(Integer constant) { constant_ = std::move(constant); }
  void add_multiple(const LinearForm& other, const Integer& factor);
  // Divides each coefficient, which must be a multiple, and rounds the constant down.
  void divide(const Integer& divisor);
  void substitute(Var var, const LinearForm& value);
  LinearForm renamed(const std::function<Var(Var)>& rename) const;

  friend LinearForm operator+(LinearForm a, const LinearForm& b) {
    a.add_multiple(b, 1);
    return a;
  }
  friend LinearForm operator-(LinearForm a, const LinearForm& b) {
    a.add_multiple(b, -1);
    return a;
  }
  LinearForm operator-() const { return *this * -1; }
  LinearForm operator*(const Integer& factor) const;
  auto operator<=>(const LinearForm&) const = default;

 private:
  std::vector<Term> terms_;
  Integer constant_;
};

// form >= 0, or form = 0.
struct Constraint {
  LinearForm form;
  bool is_equality = false;

  static Constraint at_least(const LinearForm& a, const LinearForm& b) { return {a - b, false}; }
  static Constraint at_most(const LinearForm& a, const LinearForm& b) { return {b - a, false}; }
  static Constraint equal(const LinearForm& a, const LinearForm& b) { return {a - b, true}; }

  bool is_false() const;
  bool is_true() const { return form.is_constant() && !is_false(); }
  // The same integer points with coprime coefficients; an equality starts with a positive one.
  Constraint tightened() const;
  auto operator<=>(const Constraint&) const = default;
};

// form = 0 modulo `modulus`, which is positive.
struct Congruence {
  LinearForm form;
  Integer modulus;

  // The same integer points with small coefficients. Modulus 1 holds everywhere.
  Congruence normalized() const;
  auto operator<=>(const Congruence&) const = default;
};

// A conjunction: the form in which domains exchange what they know.
struct Facts {
  std::vector<Constraint> constraints;
  std::vector<Congruence> congruences;
  auto operator<=>(const Facts&) const = default;
};

}  // namespace polycert
