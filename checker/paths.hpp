// Symbolic execution without listing paths. A Path stands for all the ways to reach a point from
// the start or a cut: facts and assignments, in terms of the values that variables had back there.
// Paths share their beginnings, so they form a tree. One of them is the current path, and tables
// of values and facts follow it as it moves.
#pragma once

#include <map>
#include <unordered_set>
#include <utility>

#include "term.hpp"

namespace certcheck {

using Path = const struct Step*;

struct Step {
  Path before = nullptr;
  size_t depth = 0;
  Term variable = nullptr;  // If there is none, `term` is a fact.
  Term term = nullptr, replaced = nullptr;
  vector<Term> symbols = {};  // Those of the fact.
};

class Paths {
 public:
  explicit Paths(Terms& terms) : terms_(terms) {}
  // The empty path: each variable stands for itself, and only axioms are known.
  Path root() const { return &steps_.front(); }
  Path here() const { return here_; }
  Term value(Term variable) const {
    const auto found = values_.find(variable);
    return found == values_.end() ? variable : found->second;
  }

  void go(Path target) {
    vector<Path> down;
    while (here_ != target) {
      if (here_->depth < target->depth) {
        down.push_back(std::exchange(target, target->before));
        continue;
      }
      if (here_->variable) values_[here_->variable] = here_->replaced;
      for (const Term symbol : here_->symbols) facts_about_[symbol].pop_back();
      here_ = here_->before;
    }
    for (; !down.empty(); down.pop_back()) {
      here_ = down.back();
      if (here_->variable) values_[here_->variable] = here_->term;
      for (const Term symbol : here_->symbols) facts_about_[symbol].push_back(here_->term);
    }
  }

  void assign(Term variable, Term term) {
    go(&steps_.emplace_back(Step{here_, here_->depth + 1, variable, term, value(variable)}));
  }

  void assume(Term condition) {
    for (const Term fact : conjuncts(condition)) {
      go(&steps_.emplace_back(Step{here_, here_->depth + 1, {}, fact, {}, free_symbols(fact)}));
    }
  }

  // Makes the current path stand for `other` too. Where they differ, a new symbol chooses.
  void merge(Path other) {
    Path ends[2] = {here_, other};
    vector<Term> facts[2];
    Substitution assigned[2];
    std::map<unsigned, Term> changed;
    while (ends[0] != ends[1]) {
      const bool side = ends[1]->depth > ends[0]->depth;
      const Step& step = *std::exchange(ends[side], ends[side]->before);
      if (!step.variable) facts[side].push_back(step.term);
      if (step.variable)
        assigned[side].emplace(changed[step.variable->id] = step.variable, step.term);
    }
    go(ends[0]);
    const Term choice = terms_.symbol("", Sort::Bool);
    const auto choose = [&](Term a, Term b) { return a == b ? a : make(Op::Ite, {choice, a, b}); };
    assume(choose(terms_.make(Op::And, facts[0]), terms_.make(Op::And, facts[1])));
    for (const auto& [id, variable] : changed) {
      for (Substitution& side : assigned) side.emplace(variable, value(variable));
      assign(variable, choose(assigned[0][variable], assigned[1][variable]));
    }
  }

  // Like Terms::make, but a tall term gets a name, so that long code cannot exhaust the stack.
  Term make(Op op, vector<Term> args) {
    const Term term = terms_.make(op, std::move(args));
    if (term->height < 100) return term;
    Node* const name = terms_.symbol("", term->sort);
    name->axiom = terms_.make(Op::Equal, {name, term});
    return name;
  }

  // What is known on the current path: all of it, or only what shares symbols with the goal,
  // directly or not. Leaving facts out can lose a proof, but cannot make a false one.
  vector<Term> premises(Term goal, bool all) {
    vector<Term> found;
    std::unordered_set<Term> seen, taken;
    const auto take = [&](Term fact) {
      if (fact && taken.insert(fact).second) found.push_back(fact);
    };
    for (Path step = here_; all && step != root(); step = step->before) {
      if (!step->variable) take(step->term);
    }
    vector<Term> waiting = {goal};
    for (size_t next = 0; !waiting.empty() || next < found.size();) {
      if (waiting.empty()) waiting.push_back(found[next++]);
      const Term term = waiting.back();
      waiting.pop_back();
      if (!seen.insert(term).second) continue;
      waiting.insert(waiting.end(), term->args.begin(), term->args.end());
      if (term->op != Op::Symbol) continue;
      take(term->axiom);
      for (const Term fact : facts_about_[term]) take(fact);
    }
    return found;
  }

 private:
  Terms& terms_;
  std::deque<Step> steps_ = {Step{}};
  Path here_ = root();
  Substitution values_;
  std::unordered_map<Term, vector<Term>> facts_about_;
};

}  // namespace certcheck
