// The lifting of a value lattice to a domain: one value for each variable. An expression is
// evaluated from the leaves up, and a test then refines its operands from the root down. It follows
// Cousot, "The Calculational Design of a Generic Abstract Interpreter" (1999).
#pragma once

#include <cassert>
#include <unordered_map>

#include "analyzer/domains/domain.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/domains/value_lattice.hpp"
#include "analyzer/domains/var_map.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

template <ValueLattice V>
class NonRelational {
 public:
  V operator[](Var var) const { return values_[var]; }

  bool is_bottom() const { return bottom_; }
  bool iterates_tests() const { return true; }

  bool includes(const NonRelational& other) const {
    if (bottom_ || other.bottom_) return other.bottom_;
    bool all = true;
    values_.for_each_difference(other.values_, [&](Var, const V& ours, const V& theirs) {
      all = all && ours.join(theirs) == ours;
    });
    return all;
  }

  void make_bottom() {
    values_ = {};
    bottom_ = true;
  }

  void join(const NonRelational& other) {
    if (bottom_) *this = other;
    if (other.bottom_) return;
    values_.for_each_difference(other.values_, [&](Var var, const V& ours, const V& theirs) {
      values_.set(var, ours.join(theirs));
    });
  }

  void meet(const NonRelational& other) {
    if (other.bottom_) make_bottom();
    values_.for_each_difference(other.values_,
                                [&](Var var, const V&, const V& theirs) { restrict(var, theirs); });
  }

  void widen(const NonRelational& larger, [[maybe_unused]] const Thresholds& thresholds) {
    if constexpr (requires(V v) { v.widen(Var(), v, thresholds); }) {
      values_.for_each_difference(larger.values_, [&](Var var, const V& ours, const V& theirs) {
        assert(ours.join(theirs) == theirs);
        values_.set(var, ours.widen(var, theirs, thresholds));
      });
    } else {
      join(larger);
    }
  }

  void assign(Var var, const Expr& e) {
    Results results;
    V value = forward(e, results);
    if (value.is_empty()) return make_bottom();
    values_.set(var, std::move(value));
  }

  void assume(const Expr& comparison) {
    assert(comparison.is_comparison());
    Results results;
    const auto [a, b] = V::compare(comparison.op(), forward(comparison[0], results),
                                   forward(comparison[1], results));
    backward(comparison[0], a, results);
    backward(comparison[1], b, results);
  }

  void constrain(const Facts& facts) {
    for (const Constraint& constraint : facts.constraints) {
      if (constraint.is_false()) return make_bottom();
      if (constraint.form.terms().size() == 1) {
        restrict(constraint.form.terms()[0].var, V::covering(solutions_of(constraint)));
      } else if (!constraint.is_true()) {
        assume(to_expr(constraint));
      }
    }
    for (const auto& [form, modulus] : facts.congruences) {
      assert(modulus > 0);
      if (residue(form).meet({0, modulus}).is_empty()) return make_bottom();
      for (const auto& [var, coefficient] : form.terms()) {
        const Residue others = residue(form - LinearForm::variable(var, coefficient));
        restrict(var, V::covering(exact_quotient(Residue(0, modulus) - others, coefficient)));
      }
    }
  }

  void forget(std::span<const Var> vars) {
    for (const Var var : vars) values_.set(var, V());
  }

  Interval bounds(const LinearForm& form) const {
    return evaluate<Interval>(form, [&](Var var) { return values_[var].hull(); });
  }
  Residue residue(const LinearForm& form) const {
    return evaluate<Residue>(form, [&](Var var) { return values_[var].residue(); });
  }

  Facts facts() const {
    Facts facts;
    values_.for_each([&](Var var, const V& value) { append(facts, facts_of(var, value)); });
    return facts;
  }
  Facts facts_about(std::span<const Var> vars) const {
    Facts facts;
    for (const Var var : vars) {
      if (const V* value = values_.find(var)) append(facts, facts_of(var, *value));
    }
    return facts;
  }
  void list_changes(const NonRelational& earlier, std::vector<Var>& vars) const {
    values_.for_each_difference(earlier.values_,
                                [&](Var var, const V&, const V&) { vars.push_back(var); });
  }

  Expr formula() const {
    std::vector<Expr> parts;
    values_.for_each(
        [&](Var var, const V& value) { parts.push_back(value.formula(Expr::variable(var))); });
    return all_of(std::move(parts));
  }

  std::string describe(const Vocabulary& vocabulary) const {
    if (bottom_) return "false";
    std::string text;
    for (const Var var : vocabulary.shown) {
      const V* value = values_.find(var);
      if (value) text += (text.empty() ? "" : "; ") + value->describe(vocabulary.names(var));
    }
    return text.empty() ? "true" : text;
  }

 private:
  // Memoized only for nodes with a compound operand: the others are as cheap to evaluate again.
  struct Result {
    V value;
    bool refined = false;
  };
  using Results = std::unordered_map<const void*, Result>;

  static bool is_deep(const Expr& e) {
    return !e[0].operands().empty() || !e.operands().back().operands().empty();
  }
  static Facts facts_of(Var var, const V& value) {
    return confining(LinearForm::variable(var), value.hull(), value.residue());
  }
  static V zero() { return V::covering(Interval::point(0)); }

  void restrict(Var var, const V& allowed) {
    V value = values_[var].meet(allowed);
    if (bottom_ || value.is_empty()) return make_bottom();
    values_.set(var, std::move(value));
  }

  V forward(const Expr& e, Results& results) const {
    if (e.op() == Op::variable) return values_[e.var()];
    if (e.is_constant()) return V::covering(Interval::point(e.value()));
    if (const auto known = results.find(e.id()); known != results.end()) return known->second.value;
    assert(e.op() == Op::negate || is_binary_arithmetic(e.op()));
    const V first = forward(e[0], results);
    V value = e.op() == Op::negate ? V::forward(Op::subtract, zero(), first)
                                   : V::forward(e.op(), first, forward(e[1], results));
    if (is_deep(e)) results.emplace(e.id(), Result{value});
    return value;
  }

  // Keeps the states in which `e` has a value in `allowed`.
  void backward(const Expr& e, const V& allowed, Results& results) {
    if (e.op() == Op::variable) return restrict(e.var(), allowed);
    const V value = forward(e, results).meet(allowed);
    if (bottom_ || value.is_empty()) return make_bottom();
    if (e.is_constant()) return;
    // A shared node is refined once, or the walk could be exponential.
    if (is_deep(e) && std::exchange(results.at(e.id()).refined, true)) return;
    if (e.op() == Op::negate)
      return backward(e[0], V::forward(Op::subtract, zero(), value), results);
    const auto [a, b] = V::backward(e.op(), forward(e[0], results), forward(e[1], results), value);
    backward(e[0], a, results);
    backward(e[1], b, results);
  }

  VarMap<V> values_;
  bool bottom_ = false;
};

}  // namespace polycert
