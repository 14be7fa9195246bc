#include "trusted/w/symbolic_state.hpp"

#include <algorithm>
#include <cassert>

namespace certcheck::w {

namespace {

// What one side of a fork does.
struct Branch {
  std::vector<Term> facts;
  Substitution values;

  Term value_or(Term variable, Term unchanged) const {
    const auto found = values.find(variable);
    return found == values.end() ? unchanged : found->second;
  }
};

Branch branch_of(const std::vector<Path>& newest_first) {
  Branch branch;
  for (const Path step : newest_first) {
    if (step->fact != nullptr) {
      branch.facts.push_back(step->fact);
    } else {
      branch.values.emplace(step->variable, step->value);  // This keeps the newest value.
    }
  }
  return branch;
}

// In a fixed order, so that each run of the checker is the same.
std::vector<Term> assigned_variables(const Branch& first, const Branch& second) {
  std::vector<Term> variables;
  for (const auto& [variable, value] : first.values) variables.push_back(variable);
  for (const auto& [variable, value] : second.values) {
    if (!first.values.contains(variable)) variables.push_back(variable);
  }
  sort_by_id(variables);
  return variables;
}

}  // namespace

Term SymbolicState::value(Term variable) const {
  const auto found = values_.find(variable);
  if (found == values_.end() || found->second.empty()) return variable;
  return found->second.back();
}

void SymbolicState::enter(Path step) {
  assert(step->before == path_);
  if (step->variable != nullptr) values_[step->variable].push_back(step->value);
  path_ = step;
}

void SymbolicState::leave() {
  if (path_->variable != nullptr) values_.at(path_->variable).pop_back();
  path_ = path_->before;
}

void SymbolicState::move_to(Path target) {
  Fork fork = fork_of(path_, target);
  while (path_ != fork.common) leave();
  std::reverse(fork.second.begin(), fork.second.end());
  for (const Path step : fork.second) enter(step);
}

// The value is marked as Shared, so that a query can leave out how it was computed.
void SymbolicState::assign(Term variable, Term value) {
  const bool is_simple = value->args.empty() || value->op == Op::Shared;
  const Term shared = is_simple ? value : terms_.make(Op::Shared, {value});
  enter(paths_.with_assignment(path_, variable, shared));
}

void SymbolicState::assume(Term condition) {
  for (const Term fact : conjuncts(condition)) {
    if (fact != terms_.truth()) enter(paths_.with_fact(path_, fact));
  }
}

Term SymbolicState::choose(Term choice, Term if_true, Term if_false) {
  if (if_true == if_false) return if_true;
  return terms_.make(Op::Ite, {choice, if_true, if_false});
}

void SymbolicState::merge(Path other) {
  const Fork fork = fork_of(path_, other);
  const Branch first = branch_of(fork.first);
  const Branch second = branch_of(fork.second);
  move_to(fork.common);

  const Term choice = terms_.symbol("", Sort::Bool);
  const Term first_facts = terms_.make(Op::And, first.facts);
  const Term second_facts = terms_.make(Op::And, second.facts);
  assume(choose(choice, first_facts, second_facts));
  for (const Term variable : assigned_variables(first, second)) {
    const Term unchanged = value(variable);
    assign(variable, choose(choice, first.value_or(variable, unchanged),
                            second.value_or(variable, unchanged)));
  }
}

}  // namespace certcheck::w
