#include "trusted/proof/path.hpp"

#include <cassert>

namespace certcheck {

PathTree::PathTree() : steps_(1) { steps_.front().shortcut = root(); }

Path PathTree::with_fact(Path path, Term fact) {
  assert(fact->sort == Sort::Bool);
  Step& step = extend(path);
  step.fact = fact;
  if (fact->op == Op::Constant && *fact->value == 0) step.is_dead = true;
  return &step;
}

Path PathTree::with_assignment(Path path, Term variable, Term value) {
  assert(variable->op == Op::Symbol && variable->sort == value->sort);
  Step& step = extend(path);
  step.variable = variable;
  step.value = value;
  return &step;
}

// Any earlier step is a correct shortcut. These make searches logarithmic, as in Myers, "An
// applicative random-access stack" (1983): two jumps of one length are joined into one.
Step& PathTree::extend(Path path) {
  const Path once = path->shortcut;
  const Path twice = once->shortcut;
  const bool same_length = path->depth - once->depth == once->depth - twice->depth;
  steps_.push_back({.before = path,
                    .shortcut = same_length ? twice : path,
                    .depth = path->depth + 1,
                    .is_dead = path->is_dead});
  return steps_.back();
}

bool is_on_path(Path step, Path path) {
  while (path->depth > step->depth) {
    path = path->shortcut->depth >= step->depth ? path->shortcut : path->before;
  }
  return path == step;
}

std::vector<Term> facts_of(Path path) {
  std::vector<Term> facts;
  for (Path step = path; step != nullptr; step = step->before) {
    if (step->fact != nullptr) facts.push_back(step->fact);
  }
  return facts;
}

Fork fork_of(Path first, Path second) {
  Fork fork;
  while (first != second) {
    if (first->depth >= second->depth) {
      fork.first.push_back(first);
      first = first->before;
    } else {
      fork.second.push_back(second);
      second = second->before;
    }
  }
  fork.common = first;
  return fork;
}

}  // namespace certcheck
