// The transfer functions and the widening of Miné, "The Octagon Abstract Domain" (2006). A
// constraint that is not octagonal bounds each of its variables, and each pair of them, by the
// upper bound of the remaining terms.
#include "analyzer/domains/octagons.hpp"

#include <cassert>
#include <set>

#include "analyzer/domains/linearizer.hpp"
#include "analyzer/domains/octagon.hpp"
#include "analyzer/domains/ranges.hpp"

namespace polycert {

namespace {

using Literal = Octagon::Literal;
using Sum = Octagon::Sum;
using Bound = Octagon::Bound;
using Term = LinearForm::Term;

// Holds a new value while the old one is still needed.
constexpr Var temporary = UINT32_MAX;
// In a longer form, trying each pair of variables would cost too much.
constexpr std::size_t longest_paired_form = 8;

Literal literal_of(const Term& term) { return {term.var, term.coefficient.sign() < 0}; }

Constraint to_constraint(const Sum& sum) {
  return Constraint::at_most(sum.a.form() + sum.b.form(), sum.limit).tightened();
}

std::optional<Sum> to_sum(const Constraint& inequality) {
  assert(!inequality.is_equality);
  const LinearForm form = inequality.tightened().form;
  const auto is_unit = [](const Term& term) { return abs(term.coefficient) == 1; };
  if (form.is_constant() || form.terms().size() > 2 ||
      !std::ranges::all_of(form.terms(), is_unit)) {
    return std::nullopt;
  }
  return Sum{-literal_of(form.terms().front()), -literal_of(form.terms().back()),
             form.constant() * (form.terms().size() == 1 ? 2 : 1)};
}

// Calls visit(a, b, weight) where form = weight · (a + b) + a smaller rest.
void for_each_pair(const LinearForm& form, const auto& visit) {
  const std::vector<Term>& terms = form.terms();
  for (std::size_t i = 0; i < terms.size() && terms.size() <= longest_paired_form; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      visit(literal_of(terms[i]), literal_of(terms[j]),
            std::min(abs(terms[i].coefficient), abs(terms[j].coefficient)));
    }
  }
}

class Octagons {
 public:
  bool is_bottom() const { return closed_.is_empty(); }
  bool includes(const Octagons& other) const { return closed_.includes(other.closed_); }
  void make_bottom() { changed().make_empty(); }
  void join(const Octagons& other) {
    if (!includes(other)) changed().join(other.closed_);
  }
  void meet(const Octagons& other) {
    if (other.is_bottom()) make_bottom();
    for (const Sum& sum : other.closed_.sums()) changed().meet(sum);
  }

  // Closure can bring back a bound that was dropped, again and again. So the next widening starts
  // from the sums that this one kept, and never from their closure.
  void widen(const Octagons& larger, const Thresholds& thresholds) {
    std::vector<Sum> kept = widened_ ? *widened_ : candidates(larger);
    std::vector<Var> unstable;
    std::erase_if(kept, [&](const Sum& sum) {
      if (larger.closed_.entails(sum)) return false;
      unstable.insert(unstable.end(), {sum.a.var, sum.b.var});
      return true;
    });
    for (const Constraint& threshold : thresholds.mentioning(unstable)) {
      const std::optional<Sum> sum = to_sum(threshold);
      if (sum && larger.closed_.entails(*sum)) kept.push_back(*sum);
    }
    closed_ = {};
    for (const Sum& sum : kept) closed_.meet(sum);
    widened_ = std::make_shared<const std::vector<Sum>>(std::move(kept));
  }

  void assign_linear(Var var, const LinearForm& value) {
    assert(var != temporary);
    const bool is_recursive = !value.coefficient(var).is_zero();
    define(is_recursive ? temporary : var, value);
    if (!is_recursive) return;
    define(var, LinearForm::variable(temporary));
    changed().forget(temporary);
  }

  void constrain(const Facts& facts) {
    for (const Constraint& given : facts.constraints) {
      const Constraint constraint = given.tightened();
      require(constraint.form);
      if (constraint.is_equality) require(-constraint.form);
    }
    for (const auto& [form, modulus] : facts.congruences) {
      if (is_bottom()) return;
      constrain({confining(form, Residue(0, modulus).hull_within(bounds(form))), {}});
    }
  }

  void forget(std::span<const Var> vars) {
    for (const Var var : vars) changed().forget(var);
  }

  Interval bounds(const LinearForm& form) const {
    const Bound least = upper(-form);
    return {least ? Bound(-*least) : Bound(), upper(form)};
  }

  // Leaves out each sum that the earlier ones entail, which is most of what closure added.
  Facts facts() const {
    std::vector<Sum> sums = closed_.sums();
    const auto is_equality = [&](const Sum& sum) {
      return closed_.entails({-sum.a, -sum.b, -sum.limit});
    };
    std::stable_partition(sums.begin(), sums.end(), is_equality);
    Octagon emitted;
    std::set<Constraint> constraints;
    for (const Sum& sum : sums) {
      if (emitted.entails(sum)) continue;
      emitted.meet(sum);
      if (is_equality(sum)) emitted.meet({-sum.a, -sum.b, -sum.limit});
      constraints.insert(Constraint{to_constraint(sum).form, is_equality(sum)}.tightened());
    }
    return {{constraints.begin(), constraints.end()}, {}};
  }

 private:
  Octagon& changed() {
    widened_.reset();
    return closed_;
  }

  // Our stored sums, and our implied bounds on the sums that `larger` stores.
  std::vector<Sum> candidates(const Octagons& larger) const {
    std::vector<Sum> sums = closed_.sums();
    for (const Sum& sum : larger.closed_.sums()) {
      const Bound limit = closed_.upper(sum.a, sum.b);
      if (sum.a != sum.b && limit) sums.push_back({sum.a, sum.b, *limit});
    }
    return sums;
  }

  Bound upper_by_parts(const LinearForm& form) const {
    Integer total = form.constant();
    for (const Term& term : form.terms()) {
      const Bound limit = closed_.upper(literal_of(term));
      if (!limit) return std::nullopt;
      total += *limit * abs(term.coefficient);
    }
    return total;
  }

  // Exact for an octagonal form. Else the best that up to `pairs` sums of two variables give.
  Bound upper(const LinearForm& form, int pairs = 2) const {
    Bound best = upper_by_parts(form);
    if (pairs == 0) return best;
    for_each_pair(form, [&](Literal a, Literal b, const Integer& weight) {
      const Bound limit = closed_.upper(a, b);
      if (!limit) return;
      const Bound total = upper(form - (a.form() + b.form() - *limit) * weight, pairs - 1);
      if (total && (!best || *total < *best)) best = total;
    });
    return best;
  }

  // form >= 0.
  void require(const LinearForm& form) {
    if (is_bottom()) return;
    if (const auto sum = to_sum({form})) return changed().meet(*sum);
    if (const Bound most = upper(form); most && most->sign() < 0) return make_bottom();
    // weight · (a + b) + rest >= 0 bounds -a - b.
    const auto bound = [&](Literal a, Literal b, const Integer& weight, const LinearForm& part) {
      const Bound rest = is_bottom() ? Bound() : upper(form - part * weight, 1);
      if (rest) changed().meet({-a, -b, floor_div(*rest, weight) * (a == b ? 2 : 1)});
    };
    for (const Term& term : form.terms()) {
      const Literal a = literal_of(term);
      bound(a, a, abs(term.coefficient), a.form());
    }
    for_each_pair(form, [&](Literal a, Literal b, const Integer& weight) {
      bound(a, b, weight, a.form() + b.form());
    });
  }

  // `value` does not mention `var`.
  void define(Var var, const LinearForm& value) {
    assert(value.coefficient(var).is_zero());
    changed().forget(var);
    constrain({{Constraint::equal(LinearForm::variable(var), value)}, {}});
  }

  Octagon closed_;
  std::shared_ptr<const std::vector<Sum>> widened_;  // Set while this is a widening's result.
};

}  // namespace

State octagons_domain() { return State(Linearized<Octagons>()); }

}  // namespace polycert
