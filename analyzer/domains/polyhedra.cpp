// The polyhedra domain of Cousot and Halbwachs, "Automatic Discovery of Linear Restraints among
// Variables of a Program" (1978), with constraints rounded to the integers. A value is a polyhedron
// intersected with a box. The box holds the "wide" bounds, which come from the size of a word:
// every variable has them, and n pairs would give the polyhedron 2^n vertices.
#include "analyzer/domains/polyhedra.hpp"

#include <algorithm>
#include <cassert>

#include "analyzer/domains/linearizer.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/domains/var_map.hpp"
#include "analyzer/polyhedra/polyhedron.hpp"

namespace polycert {

namespace {

// So small that the kernel answers by the simplex method, without looking for vertices.
constexpr std::size_t simplex_budget = 8;
// Enough to carry the overflow checks of one statement to its assignment.
constexpr std::size_t most_wide_sums = 4;
// Keeping the stable bounds of each variable may not terminate, so only the first widenings do it.
constexpr int bound_keeping_widenings = 6;

Interval integers_in(const Polyhedron& polyhedron, const LinearForm& form) {
  return polyhedron.is_empty() ? Interval::empty() : polyhedron.bounds(form).integers();
}

// The ends of `range` that `known` does not imply.
Interval beyond(Interval range, const Interval& known) {
  if (Interval{range.lower, {}}.includes(known)) range.lower.reset();
  if (Interval{{}, range.upper}.includes(known)) range.upper.reset();
  return range;
}

bool mentions(const Constraint& constraint, Var var) {
  return !constraint.form.coefficient(var).is_zero();
}

void put_lower_bounds_first(std::vector<Constraint>& constraints) {
  for (std::size_t i = 1; i < constraints.size(); ++i) {
    const LinearForm& form = constraints[i].form;
    if (form.terms().size() == 1 && (form + constraints[i - 1].form).is_constant() &&
        form.terms()[0].coefficient > 0) {
      std::swap(constraints[i - 1], constraints[i]);
    }
  }
}

class Polyhedra {
 public:
  explicit Polyhedra(const Interval& word) {
    if (word.upper && *word.upper < wide_)
      wide_ = std::max<std::int64_t>(word.upper->small() / 2, 8);
  }

  bool is_bottom() const { return polyhedron_.is_empty(); }
  bool is_coarsened() const { return polyhedron_.is_coarsened(); }

  bool includes(const Polyhedra& other) const {
    if (other.is_bottom()) return true;
    bool all =
        polyhedron_.includes(other.polyhedron_) &&
        std::ranges::all_of(sums_, [&](const Constraint& sum) { return other.entails(sum); });
    box_.for_each_difference(
        other.box_, [&](Var var, const Interval& ours, const Interval& theirs) {
          all = all &&
                (ours.includes(theirs) || ours.includes(other.bounds(LinearForm::variable(var))));
        });
    return all;
  }

  void make_bottom() {
    polyhedron_.meet(Constraint{-1});
    box_ = {};
    sums_.clear();
  }

  void join(const Polyhedra& other) {
    if (is_bottom()) *this = other;
    if (other.is_bottom()) return;
    std::vector<std::pair<Var, Interval>> ranges;
    box_.for_each_difference(other.box_, [&](Var var, const Interval&, const Interval&) {
      const LinearForm value = LinearForm::variable(var);
      ranges.emplace_back(var, bounds(value).join(other.bounds(value)));
    });
    std::erase_if(sums_, [&](const Constraint& sum) { return !other.has_sum(sum); });
    polyhedron_.join(other.polyhedron_);
    for (const auto& [var, range] : ranges) set_box(var, range.is_empty() ? Interval() : range);
  }

  void meet(const Polyhedra& other) {
    polyhedron_.meet(other.polyhedron_);
    if (is_bottom()) return make_bottom();
    for (const Constraint& sum : other.sums_) {
      if (!has_sum(sum)) sums_.push_back(sum);
    }
    box_.for_each_difference(other.box_,
                             [&](Var var, const Interval& ours, const Interval& theirs) {
                               if (!is_bottom()) set_box(var, ours.meet(theirs));
                             });
  }

  void widen(const Polyhedra& larger, const Thresholds& thresholds) {
    const bool keeps_bounds = widenings_ < bound_keeping_widenings;
    widenings_ += keeps_bounds ? 1 : 0;
    const std::vector<Var> changed = polyhedron_.unshared_variables(larger.polyhedron_);
    std::vector<Constraint> kept = thresholds.mentioning(changed);
    std::erase_if(kept, [&](const Constraint& threshold) { return is_wide(threshold); });
    for (const Var var : keeps_bounds ? changed : std::vector<Var>()) {
      const LinearForm value = LinearForm::variable(var);
      const Interval range = integers_in(polyhedron_, value);
      if (range.lower) kept.push_back(Constraint::at_least(value, *range.lower));
      if (range.upper) kept.push_back(Constraint::at_most(value, *range.upper));
    }
    box_.for_each_difference(larger.box_, [&](Var var, const Interval& ours, const Interval& next) {
      const Interval reached = larger.bounds(LinearForm::variable(var));
      Interval widened = thresholds.widen(var, ours, reached);
      if (keeps_bounds && !ours.lower) widened.lower = next.lower;
      if (keeps_bounds && !ours.upper) widened.upper = next.upper;
      box_.set(var, widened);
    });
    std::erase_if(sums_, [&](const Constraint& sum) { return !larger.has_sum(sum); });
    polyhedron_.widen(larger.polyhedron_, kept);
  }

  void assign_linear(Var var, const LinearForm& value) {
    const Interval range = is_boxed(value) ? bounds(value) : Interval();
    if (range.is_empty()) return make_bottom();
    remove_from_box(var, value.coefficient(var).is_zero());
    polyhedron_.assign(var, value);
    if (!is_bottom()) set_box(var, range);
  }

  void constrain(const Facts& facts) {
    std::vector<Constraint> cuts;
    for (const Constraint& given : facts.constraints) {
      Constraint constraint = given.tightened();
      if (is_wide(constraint)) {
        constrain_wide(constraint);
      } else {
        cuts.push_back(std::move(constraint));
      }
    }
    cut(cuts);
    for (const auto& [form, modulus] : facts.congruences) {
      const Interval range = integers_in(polyhedron_, form);
      const Interval hull = Residue(0, modulus).hull_within(range);
      if (hull != range) cut(confining(form, hull));
    }
  }

  void forget(std::span<const Var> vars) {
    for (const Var var : vars) remove_from_box(var, true);
    // Propagation from a later variable may have put an earlier one back in the box.
    for (const Var var : vars) box_.set(var, {});
    polyhedron_.forget(vars);
    polyhedron_.tighten();
  }

  Interval bounds(const LinearForm& form) const {
    Interval range = integers_in(polyhedron_, form);
    if (range.is_point() || !is_boxed(form)) return range;
    if (const auto hull = exact_part(form)) return range.meet(integers_in(*hull, form));
    return range.meet(interval_bounds(form));
  }

  Facts facts() const {
    std::vector<Var> boxed;
    box_.for_each([&](Var var, const Interval&) { boxed.push_back(var); });
    return facts_of(polyhedron_.constraints(), boxed);
  }
  Facts facts_about(std::span<const Var> vars) const {
    return facts_of(polyhedron_.constraints(vars), vars);
  }
  void list_changes(const Polyhedra& earlier, std::vector<Var>& vars) const {
    const auto add = [&](const std::vector<Var>& more) {
      vars.insert(vars.end(), more.begin(), more.end());
    };
    add(polyhedron_.unshared_variables(earlier.polyhedron_));
    add(earlier.polyhedron_.unshared_variables(polyhedron_));
    box_.for_each_difference(earlier.box_, [&](Var var, const Interval&, const Interval&) {
      add(polyhedron_.related(var));
    });
    for (const Constraint& sum : sums_) {
      if (!earlier.has_sum(sum)) add(sum.form.variables());
    }
  }

 private:
  // Some constraints of the polyhedron, and what the box adds to it on some variables.
  Facts facts_of(std::vector<Constraint> constraints, std::span<const Var> vars) const {
    Facts facts{std::move(constraints), {}};
    for (Constraint& constraint : facts.constraints) constraint = constraint.tightened();
    put_lower_bounds_first(facts.constraints);
    for (const Var var : vars) {
      if (!box_.find(var)) continue;
      const LinearForm value = LinearForm::variable(var);
      append(facts, {confining(value, beyond(box_[var], integers_in(polyhedron_, value))), {}});
    }
    append(facts, {sums_, {}});
    return facts;
  }

  // Whether it is an inequality whose bound is about the limit of a word, or that of a C `short`.
  bool is_wide(const Constraint& constraint) const {
    const Integer& reach = constraint.form.constant();
    return !constraint.is_equality && !constraint.form.is_constant() &&
           (reach >= wide_ || reach == 32767 || reach == 32768 || reach == 65535);
  }

  bool has_sum(const Constraint& sum) const { return std::ranges::find(sums_, sum) != sums_.end(); }
  bool entails(const Constraint& constraint) const {
    return has_sum(constraint) || allowed_by(constraint).includes(bounds(constraint.form));
  }

  // The variables in the blocks of those of `form`, sorted.
  std::vector<Var> related(const LinearForm& form) const {
    std::vector<Var> vars;
    for (const auto& term : form.terms()) {
      if (std::ranges::binary_search(vars, term.var)) continue;
      for (const Var var : polyhedron_.related(term.var)) vars.push_back(var);
      std::ranges::sort(vars);
    }
    return vars;
  }

  // Whether anything outside the polyhedron may bear on the form.
  bool is_boxed(const LinearForm& form) const {
    if (!sums_.empty()) return true;
    return !box_.empty() && std::ranges::any_of(related(form), [&](Var v) { return box_.find(v); });
  }

  Interval interval_bounds(const LinearForm& form) const {
    return evaluate<Interval>(form, [&](Var var) {
      return box_[var].meet(integers_in(polyhedron_, LinearForm::variable(var)));
    });
  }

  // All that bears on the form, in one polyhedron; nothing if its variables are independent.
  std::optional<Polyhedron> exact_part(const LinearForm& form) const {
    const std::vector<Var> vars = related(form);
    std::vector<Constraint> rows;
    for (const Constraint& sum : sums_) {
      if (std::ranges::includes(vars, sum.form.variables())) rows.push_back(sum);
    }
    const auto is_alone = [&](Var var) { return polyhedron_.related(var).size() == 1; };
    if (rows.empty() && std::ranges::all_of(vars, is_alone)) return std::nullopt;
    for (const Var var : vars) {
      for (Constraint& row : confining(LinearForm::variable(var), box_[var])) rows.push_back(row);
      if (polyhedron_.related(var).front() != var) continue;
      for (Constraint& row : polyhedron_.constraints(var)) rows.push_back(std::move(row));
    }
    Polyhedron part(simplex_budget);
    part.meet(rows);
    return part;
  }

  void set_box(Var var, const Interval& range) {
    if (range.is_top()) return box_.set(var, range);
    const Interval known = integers_in(polyhedron_, LinearForm::variable(var));
    if (known.meet(range).is_empty()) return make_bottom();
    box_.set(var, beyond(range, known));
  }

  // Narrows the box by what a constraint says of each of its variables, given the others.
  void propagate(const Constraint& constraint) {
    for (const auto& [var, coefficient] : constraint.form.terms()) {
      if (is_bottom()) return;
      const Interval others =
          interval_bounds(constraint.form - LinearForm::variable(var, coefficient));
      const Interval range =
          exact_quotient(allowed_by(constraint) - others, Interval::point(coefficient));
      set_box(var, box_[var].meet(range));
    }
  }

  // Takes a variable out of the box, after passing its bounds on to its neighbours if asked.
  void remove_from_box(Var var, bool pass_on) {
    if (pass_on && box_.find(var)) {
      for (const Constraint& constraint : polyhedron_.constraints(var)) {
        if (mentions(constraint, var)) propagate(constraint);
      }
    }
    box_.set(var, {});
    std::erase_if(sums_, [&](const Constraint& sum) { return mentions(sum, var); });
  }

  void constrain_wide(const Constraint& constraint) {
    assert(is_wide(constraint));
    if (is_bottom() || allowed_by(constraint).includes(interval_bounds(constraint.form))) return;
    if (constraint.form.terms().size() > 1) {
      const Interval range = bounds(constraint.form);
      if (range.meet(allowed_by(constraint)).is_empty()) return make_bottom();
      if (allowed_by(constraint).includes(range)) return;
      if (sums_.size() >= most_wide_sums) sums_.erase(sums_.begin());
      sums_.push_back(constraint);
    }
    propagate(constraint);
  }

  void cut(const std::vector<Constraint>& cuts) {
    if (cuts.empty()) return;
    polyhedron_.meet(cuts);
    polyhedron_.tighten();
    const auto is_infeasible = [&](const Constraint& constraint) {
      return is_boxed(constraint.form) && !is_feasible_around(constraint.form);
    };
    if (is_bottom() || std::ranges::any_of(cuts, is_infeasible)) make_bottom();
  }

  bool is_feasible_around(const LinearForm& form) const {
    const auto part = exact_part(form);
    return part ? !part->is_empty() : !interval_bounds(form).is_empty();
  }

  Polyhedron polyhedron_;
  VarMap<Interval> box_;
  std::vector<Constraint> sums_;  // The latest wide constraints on several variables.
  std::int64_t wide_ = std::int64_t{1} << 30;
  int widenings_ = 0;
};

}  // namespace

State polyhedra_domain(const Interval& word) { return State(Linearized<Polyhedra>(word)); }

}  // namespace polycert
