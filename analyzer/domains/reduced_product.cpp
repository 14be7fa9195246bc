// An approximation of the reduced product of Cousot and Cousot, "Systematic Design of Program
// Analysis Frameworks" (1979). After a statement, the parts exchange the bounds and residues of the
// variables that it touched; reduce() exchanges all that has changed since it last ran. Join and
// widening never reduce, so the widening terminates.
#include "analyzer/domains/reduced_product.hpp"

#include <algorithm>
#include <cassert>

#include "analyzer/domains/conditions.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

constexpr int most_reduction_rounds = 4;

std::vector<Var> sorted_set(std::vector<Var> vars) {
  std::ranges::sort(vars);
  vars.erase(std::unique(vars.begin(), vars.end()), vars.end());
  return vars;
}

class ReducedProduct {
 public:
  explicit ReducedProduct(std::vector<State> parts) : parts_(std::move(parts)) {}

  bool is_bottom() const { return std::ranges::any_of(parts_, &State::is_bottom); }
  bool is_coarsened() const { return std::ranges::any_of(parts_, &State::is_coarsened); }
  bool iterates_tests() const { return std::ranges::all_of(parts_, &State::iterates_tests); }
  bool includes(const ReducedProduct& other) const {
    assert(parts_.size() == other.parts_.size());
    return std::ranges::equal(parts_, other.parts_, &State::includes);
  }

  void make_bottom() { parts_.front().make_bottom(); }
  void join(const ReducedProduct& other) {
    assert(parts_.size() == other.parts_.size());
    for (std::size_t i = 0; i < parts_.size(); ++i) parts_[i].join(other.parts_[i]);
  }
  void meet(const ReducedProduct& other) {
    assert(parts_.size() == other.parts_.size());
    for (std::size_t i = 0; i < parts_.size(); ++i) parts_[i].meet(other.parts_[i]);
  }
  void widen(const ReducedProduct& larger, const Thresholds& thresholds) {
    assert(parts_.size() == larger.parts_.size());
    for (std::size_t i = 0; i < parts_.size(); ++i) parts_[i].widen(larger.parts_[i], thresholds);
  }

  void assign(Var var, const Expr& e) {
    if (!linear_form_of(e)) exchange(variables_of(e));
    for (State& part : parts_) part.assign(var, e);
    exchange(LinearForm::variable(var));
  }

  void assume(const Expr& comparison) {
    const std::optional<Constraint> constraint = constraint_of(comparison);
    const std::vector<Var> vars =
        constraint ? constraint->form.variables() : variables_of(comparison);
    if (!constraint) exchange(vars);
    for (State& part : parts_) {
      part.assume(comparison);
      if (part.is_bottom()) return;
    }
    if (constraint && vars.size() > 1) exchange(constraint->form, Sharing::only_if_tighter);
    exchange(vars);
  }

  void constrain(const Facts& facts) {
    for (State& part : parts_) part.constrain(facts);
  }
  void forget(std::span<const Var> vars) {
    for (State& part : parts_) part.forget(vars);
  }

  void reduce() {
    for (int round = 0; round < most_reduction_rounds && !is_bottom(); ++round) {
      const std::optional<std::vector<Var>> changed = changes();
      if (changed && changed->empty()) return;
      const ReducedProduct before = *this;
      std::vector<Var> vars;
      for (State& source : parts_) {
        source.reduce();
        const Facts facts = changed ? source.facts_about(*changed) : source.facts();
        for (State& part : parts_) {
          if (&part != &source) part.constrain(facts);
        }
        for (const Congruence& congruence : facts.congruences) {
          exchange(congruence.form, Sharing::only_if_tighter);
        }
        for (const Constraint& constraint : facts.constraints) {
          for (const auto& term : constraint.form.terms()) vars.push_back(term.var);
        }
      }
      exchange(sorted_set(std::move(vars)));
      if (includes(before)) break;
    }
    if (!is_bottom()) exchanged_ = std::make_shared<const std::vector<State>>(parts_);
  }

  Interval bounds(const LinearForm& form) const {
    Interval range;
    for (const State& part : parts_) range = range.meet(part.bounds(form));
    return range;
  }
  Residue residue(const LinearForm& form) const {
    Residue residue;
    for (const State& part : parts_) residue = residue.meet(part.residue(form));
    return residue;
  }

  Facts facts() const {
    Facts all;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      Facts facts = parts_[i].facts();
      std::erase_if(facts.constraints,
                    [&](const Constraint& c) { return is_known(i, to_expr(c)); });
      std::erase_if(facts.congruences,
                    [&](const Congruence& c) { return is_known(i, to_expr(c)); });
      append(all, facts);
    }
    return all;
  }

  Expr formula() const {
    std::vector<Expr> all;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      for (const Expr& conjunct : conjuncts_of(parts_[i].formula())) {
        if (!is_known(i, conjunct)) all.push_back(conjunct);
      }
    }
    return all_of(std::move(all));
  }

  // One formula if some part is relational; otherwise each part in its own notation.
  std::string describe(const Vocabulary& vocabulary) const {
    if (is_bottom()) return "false";
    if (!iterates_tests()) return to_infix(formula(), vocabulary.names);
    std::string text;
    for (const State& part : parts_) {
      const std::string own = part.describe(vocabulary);
      if (own != "true") text += (text.empty() ? "" : "; ") + own;
    }
    return text.empty() ? "true" : text;
  }

 private:
  // A sum is shared only where bounds and residue together say more than either: else intervals
  // would fill a polyhedron with bounds on sums that their own bounds imply.
  enum class Sharing { all, only_if_tighter };

  // The variables that changed since the last reduction; nothing if some part cannot tell.
  std::optional<std::vector<Var>> changes() const {
    if (!exchanged_) return std::nullopt;
    std::vector<Var> vars;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (!parts_[i].list_changes((*exchanged_)[i], vars)) return std::nullopt;
    }
    return sorted_set(std::move(vars));
  }

  void exchange(const LinearForm& form, Sharing sharing = Sharing::all) {
    if (is_bottom()) return;
    const Residue members = residue(form);
    if (sharing == Sharing::only_if_tighter && members.is_top()) return;
    const Interval range = bounds(form);
    const Interval hull = members.hull_within(range);
    if (hull.is_empty()) return make_bottom();
    if (sharing == Sharing::only_if_tighter && hull == range && !hull.is_point()) return;
    if (hull.is_top() && members.is_top()) return;
    const Facts facts = confining(form, hull, members);
    for (State& part : parts_) part.constrain(facts);
  }
  void exchange(const std::vector<Var>& vars) {
    for (const Var var : vars) exchange(LinearForm::variable(var));
  }

  // Whether one of the first `count` parts implies the condition.
  bool is_known(std::size_t count, const Expr& condition) const {
    return std::any_of(parts_.begin(), parts_.begin() + count,
                       [&](const State& part) { return entails(part, condition); });
  }

  std::vector<State> parts_;
  // The parts as the last reduction left them; null before the first.
  std::shared_ptr<const std::vector<State>> exchanged_;
};

}  // namespace

State reduced_product(std::vector<State> parts) {
  assert(!parts.empty());
  return parts.size() == 1 ? parts[0] : State(ReducedProduct(std::move(parts)));
}

}  // namespace polycert
