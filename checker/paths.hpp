// Symbolic execution without listing paths. A Path stands for all the ways to reach a point from
// the start or a cut: facts and assignments, in terms of the values that variables had back there.
// Paths share their beginnings, so they form a tree. One of them is the current path, and tables
// of values and facts follow it as it moves.
#pragma once

#include <map>

#include "term.hpp"

namespace certcheck {

using Path = const struct Step*;

struct Step {
  Path before;
  size_t depth;
  Term variable, term, replaced;  // If there is no variable, `term` is a fact.
  vector<Term> symbols;           // Those of the fact.
};

// Which facts to use for a goal: those that share symbols with it, directly or not; a few of
// those; or all. Leaving facts out can lose a proof, but cannot make a false one.
enum class Slice { Near, Connected, All };

class Paths {
 public:
  explicit Paths(Terms& terms) : terms_(terms) {}
  // The empty path: each variable stands for itself, and only axioms are known.
  Path root() const { return &steps_.front(); }
  Path here() const { return here_; }
  Term value(Term x) const { return values_.contains(x) ? values_.at(x) : x; }

  void go(Path target) {
    vector<Path> down;
    while (here_ != target) {
      if (here_->depth < target->depth) {
        down.push_back(std::exchange(target, target->before));
      } else {
        values_[here_->variable] = here_->replaced;
        for (const Term symbol : here_->symbols) facts_about_[symbol].pop_back();
        here_ = here_->before;
      }
    }
    for (; !down.empty(); down.pop_back()) {
      here_ = down.back();
      values_[here_->variable] = here_->term;
      for (const Term symbol : here_->symbols) facts_about_[symbol].push_back(here_->term);
    }
  }

  void assign(Term variable, Term term) {
    go(&steps_.emplace_back(Step{here_, here_->depth + 1, variable, term, value(variable), {}}));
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
    Substitution latest[2];
    std::map<unsigned, Term> changed;  // In a fixed order, so that each run is the same.
    while (ends[0] != ends[1]) {
      const bool side = ends[1]->depth > ends[0]->depth;
      const Step& step = *std::exchange(ends[side], ends[side]->before);
      if (step.variable) changed[step.variable->id] = step.variable;
      if (step.variable) latest[side].emplace(step.variable, step.term);
      if (!step.variable) facts[side].push_back(step.term);
    }
    go(ends[0]);
    const Term choice = terms_.symbol("", Bool);
    const auto choose = [&](Term a, Term b) { return a == b ? a : make(Ite, {choice, a, b}); };
    assume(choose(terms_.make(And, facts[0]), terms_.make(And, facts[1])));
    for (const auto& [id, variable] : changed) {
      for (Substitution& side : latest) side.emplace(variable, value(variable));
      assign(variable, choose(latest[0][variable], latest[1][variable]));
    }
  }

  // Like Terms::make, but a tall term gets a name, so that long code cannot exhaust the stack.
  Term make(Op op, vector<Term> args) {
    const Term term = terms_.make(op, std::move(args));
    if (term->height < 100) return term;
    const Term name = terms_.symbol("", term->sort);
    name->axiom = terms_.make(Equal, {name, term});
    return name;
  }

  // A formula that is satisfiable if the goal can be false on the current path.
  Term violation(Term goal, Slice slice) {
    vector<Term> formulas = {terms_.negate(goal)};
    std::unordered_set<Term> seen, taken = {nullptr};
    const auto take = [&](Term fact) {
      if (taken.insert(fact).second) formulas.push_back(fact);
    };
    for (Path step = here_; slice == Slice::All && step != root(); step = step->before) {
      if (!step->variable) take(step->term);
    }
    // Near stops after 64 formulas, and takes the oldest and the newest four facts about a symbol.
    const size_t most = slice == Slice::Near ? 64 : SIZE_MAX;
    for (size_t next = 0; next < formulas.size() && formulas.size() < most; ++next) {
      for (vector<Term> waiting = {formulas[next]}; !waiting.empty();) {
        const Term term = waiting.back();
        waiting.pop_back();
        if (!seen.insert(term).second) continue;
        waiting.insert(waiting.end(), term->args.begin(), term->args.end());
        if (term->op != Symbol) continue;
        take(term->axiom);
        const vector<Term>& facts = facts_about_[term];
        for (size_t k = 0; k < std::min(facts.size(), most / 16); ++k) {
          for (const Term fact : {facts[k], facts[facts.size() - 1 - k]}) take(fact);
        }
      }
    }
    return terms_.make(And, formulas);
  }

 private:
  Terms& terms_;
  std::deque<Step> steps_ = {Step{}};
  Path here_ = root();
  Substitution values_;
  std::unordered_map<Term, vector<Term>> facts_about_;
};

}  // namespace certcheck
