#include "analyzer/engines/guided/path.hpp"

#include <algorithm>
#include <set>

#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/logic/equations.hpp"

namespace polycert::guided {

namespace {

Facts moved(Facts facts, std::int64_t distance) {
  const auto move = [&](Var var) { return static_cast<Var>(var + distance); };
  for (Constraint& constraint : facts.constraints) constraint.form = constraint.form.renamed(move);
  for (Congruence& congruence : facts.congruences) congruence.form = congruence.form.renamed(move);
  return facts;
}

bool is_tracked(const Atom& atom, std::size_t position, const Relevance& relevant) {
  return atom.arguments[position].sort() == Sort::integer && relevant[atom.predicate][position];
}

}  // namespace

Path::Path(const Cube& cube, const Clause& clause, const std::vector<Product>& products,
           const Relevance& relevant) {
  Var next = 0;
  for (const Atom& premise : clause.premises) {
    offsets_.push_back(next);
    next += premise.arguments.size();
  }
  const Var locals = std::max<Var>(next, cube.head.size());
  offsets_.push_back(locals);
  end_ = locals + cube.model.size();
  const auto local = [&](const LinearForm& form) {
    return form.renamed([&](Var var) { return var + locals; });
  };
  for (std::size_t k = 0; k < clause.premises.size(); ++k) {
    for (Var i = 0; i < cube.premises[k].size(); ++i) {
      if (!is_tracked(clause.premises[k], i, relevant)) continue;
      guard_.constraints.push_back(
          Constraint::equal(LinearForm::variable(offsets_[k] + i), local(cube.premises[k][i])));
    }
  }
  Facts own = moved(cube.guard, locals);
  guard_.constraints.insert(guard_.constraints.end(), own.constraints.begin(),
                            own.constraints.end());
  guard_.congruences = std::move(own.congruences);
  for (Var i = 0; i < cube.head.size(); ++i) {
    if (is_tracked(*clause.head, i, relevant)) head_.emplace_back(i, local(cube.head[i]));
  }
  for (const Product& product : products) {
    for (const Var var : {product.result, product.left, product.right}) {
      operands_.push_back(LinearForm::variable(var + locals));
    }
  }
  eliminate_locals();
  for (std::size_t i = 0; i < products.size(); ++i) {
    const auto operand = [&](std::size_t k) { return to_expr(operands_[3 * i + k]); };
    products_.push_back(equal(operand(0), Expr::make(products[i].op, {operand(1), operand(2)})));
  }
  plan_assignments();
}

void Path::eliminate_locals() {
  for (bool has_changed = true; has_changed; simplify(guard_)) {
    has_changed = false;
    for (std::size_t i = 0; i < guard_.constraints.size(); ++i) {
      if (!guard_.constraints[i].is_equality) continue;
      const LinearForm equation = guard_.constraints[i].form;
      const std::optional<Solution> unit = solve_for_unit(equation, offsets_.back());
      if (!unit) continue;
      eliminate_by(guard_, equation, unit->var);
      for (auto& [position, form] : head_) form.substitute(unit->var, unit->value);
      for (LinearForm& form : operands_) form.substitute(unit->var, unit->value);
      has_changed = true;
    }
  }
}

// A parameter is assigned in place once no other needs its old value; the rest go by a temporary.
void Path::plan_assignments() {
  std::set<Var> used;
  for (Var var = 0; var < offsets_.back(); ++var) used.insert(var);
  const auto use = [&](const LinearForm& form) {
    for (const auto& term : form.terms()) used.insert(term.var);
  };
  for (const Constraint& constraint : guard_.constraints) use(constraint.form);
  for (const Congruence& congruence : guard_.congruences) use(congruence.form);
  for (const LinearForm& form : operands_) use(form);
  for (const auto& [position, form] : head_) use(form);

  std::vector<std::pair<Var, LinearForm>> pending;
  std::set<Var> needed;
  for (const auto& [position, form] : head_) {
    for (const auto& term : form.terms()) needed.insert(term.var);
    if (form != LinearForm::variable(position)) pending.emplace_back(position, form);
  }
  for (const Var var : used) {
    const bool is_result = std::ranges::count(head_, var, &std::pair<Var, LinearForm>::first) > 0;
    if (!needed.contains(var)) {
      dropped_first_.push_back(var);
    } else if (!is_result) {
      dropped_last_.push_back(var);
    }
  }
  while (!pending.empty()) {
    auto next = std::ranges::find_if(pending, [&](const auto& candidate) {
      return std::ranges::all_of(pending, [&](const auto& other) {
        return &other == &candidate || other.second.coefficient(candidate.first).is_zero();
      });
    });
    if (next != pending.end()) {
      assignments_.emplace_back(next->first, to_expr(next->second));
    } else {
      next = pending.begin();
      dropped_last_.push_back(end_);
      moves_.emplace_back(next->first, Expr::variable(end_));
      assignments_.emplace_back(end_++, to_expr(next->second));
    }
    pending.erase(next);
  }
}

State Path::enter(const State& top, const std::vector<State>& premises) const {
  State state = premises.empty() ? top : premises[0];
  for (std::size_t k = 1; k < premises.size(); ++k) {
    state.constrain(moved(premises[k].facts(), offsets_[k]));
  }
  if (!guard_.constraints.empty() || !guard_.congruences.empty()) state.constrain(guard_);
  for (const Expr& product : products_) {
    if (product.is_comparison()) state.assume(product);
  }
  return state;
}

State Path::image(const State& top, const std::vector<State>& premises) const {
  State state = enter(top, premises);
  if (!guard_.constraints.empty()) state.reduce();
  state.forget(dropped_first_);
  for (const auto& [var, value] : assignments_) state.assign(var, value);
  for (const auto& [var, value] : moves_) state.assign(var, value);
  state.forget(dropped_last_);
  return state;
}

State Path::preimage(const State& top, const std::vector<State>& premises, const Facts& target,
                     std::size_t premise) const {
  State state = enter(top, premises);
  Forms forms(offsets_.back());
  for (const auto& [position, form] : head_) forms[position] = form;
  Facts wanted;
  add_substituted(wanted, target, forms);
  state.constrain(wanted);
  state.reduce();
  std::vector<Var> others;
  for (Var var = 0; var < end_; ++var) {
    if (var < offsets_[premise] || var >= offsets_[premise + 1]) others.push_back(var);
  }
  state.forget(others);
  if (offsets_[premise] == 0) return state;
  State result = top;
  result.constrain(moved(state.facts(), -std::int64_t{offsets_[premise]}));
  return result;
}

std::vector<LinearForm> Path::guards_on(std::size_t premise) const {
  std::vector<LinearForm> forms;
  for (const auto& [form, is_equality] : guard_.constraints) {
    if (form.terms().front().var < offsets_[premise]) continue;
    if (form.terms().back().var >= offsets_[premise + 1]) continue;
    forms.push_back(form.renamed([&](Var var) { return var - offsets_[premise]; }));
    if (is_equality) forms.push_back(-forms.back());
  }
  return forms;
}

}  // namespace polycert::guided
