// What every abstract domain offers, and State: a value of any of them.
#pragma once

#include <cassert>
#include <concepts>
#include <memory>
#include <span>
#include <string>

#include "analyzer/domains/thresholds.hpp"
#include "analyzer/ir/expr.hpp"
#include "analyzer/ir/infix.hpp"
#include "analyzer/numeric/interval.hpp"
#include "analyzer/numeric/residue.hpp"

namespace polycert {

// Variables from here up are scratch: whoever uses one forgets it again before returning.
// The engine takes them from the first range, and domains from the second.
constexpr Var engine_scratch = Var{1} << 30;
constexpr Var domain_scratch = Var{3} << 30;

// A step of control, for the domains that partition by it.
struct Trace {
  enum class Kind { then_branch, else_branch, loop_entry, loop_repeat, loop_exit };
  Kind kind;
  std::uint32_t place;  // Tells one branch or loop from another.
};

// How a state is shown to a person.
struct Vocabulary {
  Names names;
  std::vector<Var> shown;  // The program's integer variables, in order.
  // Under `option strict`: the variable that is 1 once this one is written, and 0 before.
  std::function<std::optional<Var>(Var)> written_flag = [](Var) { return std::nullopt; };
};

// A value stands for a set of assignments of integers to all variables. Every operation may give
// a larger set than the exact one, except `meet` of two values, on whose exactness the descending
// iterations rest. Expressions hold numbers, variables and arithmetic only. A quotient or
// remainder by zero has no result; `div` and `mod` by zero may be anything.
template <class D>
concept Domain = std::copyable<D> &&
    requires(D& d, const D& c, Var var, std::span<const Var> vars, const Expr& e,
             const Facts& facts, const Thresholds& thresholds) {
  { c.is_bottom() } -> std::same_as<bool>;
  { c.includes(c) } -> std::same_as<bool>;  // True only if sure.
  d.make_bottom();
  d.join(c);
  d.meet(c);
  d.widen(c, thresholds);  // The argument is the join of `d` and the new iterate.
  d.assign(var, e);
  d.assume(e);  // A comparison: <, <= or =.
  d.constrain(facts);
  d.forget(vars);
  { c.bounds(LinearForm()) } -> std::same_as<Interval>;
  { c.facts() } -> std::same_as<Facts>;  // A conjunction that covers the set.
};

// A value of any Domain. Copies share it until one changes. Both operands of a binary operation
// must come from the same top value. The operations that Domain does not list are optional.
class State {
 public:
  template <class D>
  requires(!std::same_as<D, State> && Domain<D>) explicit State(D value)
      : self_(std::make_shared<Model<D>>(std::move(value))) {}

  bool is_bottom() const { return self_->is_bottom(); }
  bool includes(const State& other) const {
    return self_ == other.self_ || other.is_bottom() || self_->includes(*other.self_);
  }
  void make_bottom() { own().make_bottom(); }
  void join(const State& other) {
    if (self_ == other.self_ || other.is_bottom()) return;
    if (is_bottom()) {
      self_ = other.self_;
    } else {
      own().join(*other.self_);
    }
  }
  void meet(const State& other) {
    if (self_ != other.self_) own().meet(*other.self_);
  }
  void widen(const State& larger, const Thresholds& thresholds) {
    if (is_bottom()) {
      self_ = larger.self_;
    } else {
      own().widen(*larger.self_, thresholds);
    }
  }
  void assign(Var var, const Expr& value) {
    assert(value.sort() == Sort::integer);
    if (!is_bottom()) own().assign(var, value);
  }
  void assume(const Expr& comparison) {
    assert(comparison.is_comparison());
    if (!is_bottom()) own().assume(comparison);
  }
  void constrain(const Facts& facts) {
    if (!is_bottom()) own().constrain(facts);
  }
  void forget(std::span<const Var> vars) {
    if (!vars.empty() && !is_bottom()) own().forget(vars);
  }
  Interval bounds(const LinearForm& form) const {
    return is_bottom() ? Interval::empty() : self_->bounds(form);
  }
  // By default, what bounds() says.
  Residue residue(const LinearForm& form) const {
    return is_bottom() ? Residue::empty() : self_->residue(form);
  }
  Facts facts() const { return is_bottom() ? Facts{{{-1}}, {}} : self_->facts(); }
  // These two let a product reduce only what has changed. The first adds the variables of which
  // two values, neither of them bottom, may know different things; it fails if it cannot tell.
  bool list_changes(const State& earlier, std::vector<Var>& vars) const {
    return self_ == earlier.self_ || self_->list_changes(*earlier.self_, vars);
  }
  // At least those of facts() that mention one of the sorted variables.
  Facts facts_about(std::span<const Var> vars) const {
    return is_bottom() ? facts() : self_->facts_about(vars);
  }

  // The same set in its tightest form. This may undo a widening, so the engine applies it to a
  // copy and never widens from the result.
  void reduce() {
    if (!is_bottom()) own().reduce();
  }
  void trace(const Trace& step) {
    if (self_->wants_traces() && !is_bottom()) own().trace(step);
  }
  bool is_partitioned() const { return self_->wants_traces(); }
  // Exactly the set, for a certificate. By default, facts().
  Expr formula() const { return is_bottom() ? Expr::truth(false) : self_->formula(); }
  // In the domain's own notation, without braces. By default, formula().
  std::string describe(const Vocabulary& vocabulary) const { return self_->describe(vocabulary); }
  // Whether a budget cost precision on the way to this value.
  bool is_coarsened() const { return self_->is_coarsened(); }
  // Whether repeating a conjunction of tests can sharpen the result.
  bool iterates_tests() const { return self_->iterates_tests(); }

 private:
  struct Interface {
    virtual ~Interface() = default;
    virtual std::shared_ptr<Interface> clone() const = 0;
    virtual bool is_bottom() const = 0;
    virtual bool includes(const Interface&) const = 0;
    virtual void make_bottom() = 0;
    virtual void join(const Interface&) = 0;
    virtual void meet(const Interface&) = 0;
    virtual void widen(const Interface&, const Thresholds&) = 0;
    virtual void assign(Var, const Expr&) = 0;
    virtual void assume(const Expr&) = 0;
    virtual void constrain(const Facts&) = 0;
    virtual void forget(std::span<const Var>) = 0;
    virtual Interval bounds(const LinearForm&) const = 0;
    virtual Residue residue(const LinearForm&) const = 0;
    virtual Facts facts() const = 0;
    virtual bool list_changes(const Interface&, std::vector<Var>&) const = 0;
    virtual Facts facts_about(std::span<const Var>) const = 0;
    virtual void reduce() = 0;
    virtual bool wants_traces() const = 0;
    virtual void trace(const Trace&) = 0;
    virtual Expr formula() const = 0;
    virtual std::string describe(const Vocabulary&) const = 0;
    virtual bool is_coarsened() const = 0;
    virtual bool iterates_tests() const = 0;
  };
  template <class D>
  struct Model;

  Interface& own() {
    if (self_.use_count() > 1) self_ = self_->clone();
    return *self_;
  }
  static Expr formula_of(const Facts& facts);

  std::shared_ptr<Interface> self_;
};

template <class D>
struct State::Model final : Interface {
  explicit Model(D initial) : value(std::move(initial)) {}
  static const D& of(const Interface& other) {
    assert(dynamic_cast<const Model*>(&other));
    return static_cast<const Model&>(other).value;
  }

  std::shared_ptr<Interface> clone() const override { return std::make_shared<Model>(value); }
  bool is_bottom() const override { return value.is_bottom(); }
  bool includes(const Interface& other) const override { return value.includes(of(other)); }
  void make_bottom() override { value.make_bottom(); }
  void join(const Interface& other) override { value.join(of(other)); }
  void meet(const Interface& other) override { value.meet(of(other)); }
  void widen(const Interface& other, const Thresholds& t) override { value.widen(of(other), t); }
  void assign(Var var, const Expr& e) override { value.assign(var, e); }
  void assume(const Expr& e) override { value.assume(e); }
  void constrain(const Facts& facts) override { value.constrain(facts); }
  void forget(std::span<const Var> vars) override { value.forget(vars); }
  Interval bounds(const LinearForm& form) const override { return value.bounds(form); }
  Residue residue(const LinearForm& form) const override {
    if constexpr (requires { value.residue(form); }) return value.residue(form);
    return Residue::covering(value.bounds(form));
  }
  Facts facts() const override { return value.facts(); }
  bool list_changes([[maybe_unused]] const Interface& earlier,
                    [[maybe_unused]] std::vector<Var>& vars) const override {
    if constexpr (requires { value.list_changes(value, vars); }) {
      value.list_changes(of(earlier), vars);
      return true;
    }
    return false;
  }
  Facts facts_about([[maybe_unused]] std::span<const Var> vars) const override {
    if constexpr (requires { value.facts_about(vars); }) return value.facts_about(vars);
    return value.facts();
  }
  void reduce() override {
    if constexpr (requires { value.reduce(); }) value.reduce();
  }
  bool wants_traces() const override {
    return requires(D d) { d.trace(Trace()); };
  }
  void trace([[maybe_unused]] const Trace& step) override {
    if constexpr (requires { value.trace(step); }) value.trace(step);
  }
  Expr formula() const override {
    if constexpr (requires { value.formula(); }) return value.formula();
    return formula_of(value.facts());
  }
  std::string describe(const Vocabulary& vocabulary) const override {
    if constexpr (requires { value.describe(vocabulary); }) return value.describe(vocabulary);
    return is_bottom() ? "false" : to_infix(formula(), vocabulary.names);
  }
  bool is_coarsened() const override {
    if constexpr (requires { value.is_coarsened(); }) return value.is_coarsened();
    return false;
  }
  bool iterates_tests() const override {
    if constexpr (requires { value.iterates_tests(); }) return value.iterates_tests();
    return false;
  }

  D value;
};

}  // namespace polycert
