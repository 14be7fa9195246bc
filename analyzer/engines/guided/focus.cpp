#include "analyzer/engines/guided/focus.hpp"

#include <algorithm>

#include "analyzer/ir/instances.hpp"

namespace polycert::guided {

namespace {

ClauseSystem strengthened(const ClauseSystem& system, Interpretation known, const Slice& plain,
                          std::size_t radius) {
  Relevance relevant = relevant_parameters(plain.system);
  for (const PredicateId id : plain.outside) relevant[id].assign(relevant[id].size(), true);
  for (PredicateId id = 0; id < known.size(); ++id) {
    std::set<Var> vars;
    for (Var var = 0; var < relevant[id].size(); ++var) {
      if (relevant[id][var]) vars.insert(var);
    }
    known[id] = linked_part(known[id], vars);
  }
  return near_queries(with_premise_invariants(system, known), radius).system;
}

// What holds of a cell depends on where it is, and hardly ever on what it holds.
void split_by_index(std::set<Split>& splits, Var index) {
  std::erase_if(splits, [&](const Split& split) { return split.form.terms().back().var != index; });
  splits.insert({LinearForm::variable(index)});
}

}  // namespace

Focus::Focus(const ClauseSystem& system, const Interpretation& known, std::size_t radius,
             CellChoice choice)
    : plain_(near_queries(system, radius)),
      cells_(strengthened(system, known, plain_, radius), choice),
      // The conditions that the invariants add to the clauses would make poor splits.
      mined_(mine(Cells(plain_.system, choice).system())) {
  for (PredicateId id = 0; id < system.predicates.size() && choice.has_summary; ++id) {
    const Var index = system.predicates[id].parameters.size();
    if (index == cells_.system().predicates[id].parameters.size()) continue;
    mined_.results[id].merge(std::set(mined_.guards[id]));
    split_by_index(mined_.guards[id], index);
  }
}

Interpretation Focus::restore(Interpretation invariants) const {
  for (const PredicateId id : plain_.outside) invariants[id] = Expr::truth(true);
  return cells_.restore(std::move(invariants));
}

}  // namespace polycert::guided
