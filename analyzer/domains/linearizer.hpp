// Lets a domain that knows only linear forms take any arithmetic expression.
#pragma once

#include <map>
#include <unordered_map>

#include "analyzer/domains/domain.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

// Names each non-linear part of an expression by a scratch variable, and tells the domain the
// linear facts that hold of it.
class Linearizer {
 public:
  struct Target {
    std::function<Interval(const LinearForm&)> bounds;
    std::function<Residue(const LinearForm&)> residue;
    std::function<void(const Facts&)> constrain;
  };
  explicit Linearizer(Target target) : target_(std::move(target)) {}

  LinearForm form_of(const Expr& e);
  void assume(const Expr& comparison);
  // The caller forgets these when it is done.
  const std::vector<Var>& scratch() const { return scratch_; }

 private:
  struct Division {
    bool truncates;
    LinearForm dividend;
    Integer divisor;
    auto operator<=>(const Division&) const = default;
  };

  LinearForm compound(const Expr& e);
  LinearForm unknown(Op op, const LinearForm& a, const LinearForm& b);
  LinearForm product(const LinearForm& a, const LinearForm& b);
  LinearForm by_variable(Op op, const LinearForm& a, const LinearForm& b);
  LinearForm quotient_of(const Division& division);
  void bound_remainder(const Division& division, const LinearForm& quotient);
  void require(const LinearForm& non_negative) { target_.constrain({{{non_negative}}, {}}); }

  Target target_;
  std::vector<Var> scratch_;
  std::unordered_map<const void*, LinearForm> known_;
  std::map<Division, LinearForm> quotients_;
};

// L is a Domain, except that it lacks `assume`, and has `assign_linear` for `assign`.
template <class L>
class Linearized : public L {
 public:
  using L::L;

  void assign(Var var, const Expr& e) {
    if (const auto form = linear_form_of(e)) return this->assign_linear(var, *form);
    Linearizer linearizer = attach();
    const LinearForm form = linearizer.form_of(e);
    if (!this->is_bottom()) this->assign_linear(var, form);
    if (!this->is_bottom()) this->forget(linearizer.scratch());
  }

  void assume(const Expr& comparison) {
    if (auto constraint = constraint_of(comparison)) {
      return this->constrain({{std::move(*constraint)}, {}});
    }
    Linearizer linearizer = attach();
    linearizer.assume(comparison);
    if (!this->is_bottom()) this->forget(linearizer.scratch());
  }

 private:
  Linearizer attach() {
    const auto bounds = [this](const LinearForm& form) {
      return this->is_bottom() ? Interval::empty() : this->bounds(form);
    };
    const auto residue = [this, bounds](const LinearForm& form) {
      if constexpr (requires { this->residue(form); }) {
        if (!this->is_bottom()) return this->residue(form);
      }
      return Residue::covering(bounds(form));
    };
    const auto constrain = [this](const Facts& facts) {
      if (!this->is_bottom()) this->constrain(facts);
    };
    return Linearizer({bounds, residue, constrain});
  }
};

}  // namespace polycert
