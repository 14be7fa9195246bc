// The cases found so far, the paths found between them, and their abstract values.
#pragma once

#include <map>

#include "analyzer/engines/fixpoint.hpp"
#include "analyzer/engines/guided/partition.hpp"
#include "analyzer/engines/guided/path.hpp"

namespace polycert::guided {

using CaseId = std::uint32_t;

struct Case {
  PredicateId predicate;
  Flags flags;
  Facts sides;  // Of the splits.
  std::size_t history;
  State value;
  Expr formula = Expr::truth(false);  // Of the value.
};

struct Transition {
  Path path;
  std::vector<CaseId> premises;
  CaseId head = 0;  // Unless it is a query's.
};

class Cases {
 public:
  Cases(State top, std::vector<std::set<LinearForm>> boundaries)
      : top_(std::move(top)), boundaries_(std::move(boundaries)) {}

  const State& top() const { return top_; }
  const Case& operator[](CaseId id) const { return cases_[id]; }
  std::size_t size() const { return cases_.size(); }
  const std::vector<Transition>& transitions() const { return transitions_; }
  std::vector<State> premises_of(const Transition& transition) const;

  // A new one is empty.
  CaseId find_or_add(PredicateId predicate, const Flags& flags, Facts sides, std::size_t history);
  // Also joins its image into its head.
  void add(Transition transition);
  // Makes the guards of a path thresholds at its premises.
  void learn_from(const Transition& transition);

  struct Change {
    CaseId id;
    bool has_grown;
    bool has_shrunk;
  };
  // Makes the values inductive for the transitions, starting from nothing or from what they are.
  std::vector<Change> stabilize(const Iteration& iteration, bool is_afresh,
                                const Deadline& deadline);

 private:
  void set(Case& target, State value);

  State top_;
  std::vector<std::set<LinearForm>> boundaries_;  // By predicate, for thresholds.
  std::vector<Case> cases_;
  std::map<std::tuple<PredicateId, Flags, Facts, std::size_t>, CaseId> ids_;
  std::vector<Transition> transitions_;
  std::vector<bool> is_unsettled_;  // By case: it has a new transition into it.
};

}  // namespace polycert::guided
