#include "analyzer/transforms/inlining.hpp"

#include <algorithm>

#include "analyzer/ir/evaluate.hpp"
#include "analyzer/ir/instances.hpp"
#include "analyzer/transforms/definitions.hpp"
#include "analyzer/transforms/image.hpp"
#include "analyzer/transforms/slicing.hpp"

namespace polycert {

namespace {

constexpr std::size_t most_premises = 4;
constexpr std::size_t most_new_clauses = 6;
constexpr std::size_t largest_composite = 4000;
constexpr std::size_t first_piece = 16;

std::size_t size_of(const Composite& composite) {
  std::size_t size = composite.values.size() + composite.origins.size();
  for_each_node(composite.clause.constraint, [&](const Expr&) { ++size; });
  return size;
}

std::size_t occurrences(const Clause& clause, PredicateId predicate) {
  return std::ranges::count(clause.premises, predicate, &Atom::predicate);
}

template <class T>
void prepend(std::vector<T>& list, const std::vector<T>& front) {
  list.insert(list.begin(), front.begin(), front.end());
}

// `user` with its first premise of the definition's predicate replaced by the definition.
Composite resolvent(Composite user, Composite definition) {
  Clause& clause = user.clause;
  const Var offset = clause.variables.size();
  const auto shift = [&](const Expr& e) {
    return e.op() == Op::variable ? Expr::variable(e.var() + offset, e.type()) : e;
  };
  rewrite(definition.clause, shift, definition.values);
  const Clause& inner = definition.clause;
  clause.variables.insert(clause.variables.end(), inner.variables.begin(), inner.variables.end());
  const auto premise = std::ranges::find(clause.premises, inner.head->predicate, &Atom::predicate);
  std::vector<Expr> parts;
  for (std::size_t i = 0; i < premise->arguments.size(); ++i) {
    parts.push_back(equal(premise->arguments[i], inner.head->arguments[i]));
  }
  parts.insert(parts.end(), {inner.constraint, clause.constraint});
  clause.constraint = all_of(std::move(parts));
  clause.premises.insert(clause.premises.erase(premise), inner.premises.begin(),
                         inner.premises.end());
  prepend(user.origins, definition.origins);
  prepend(user.values, definition.values);
  return user;
}

}  // namespace

Inlining::Inlining(const ClauseSystem& original, const Deadline& deadline)
    : system_{original.predicates},
      definitions_(original.predicates.size()),
      uses_(original.predicates.size()) {
  for (const std::size_t distance : distances_to_queries(original)) {
    is_needed_.push_back(distance != unconnected);
  }
  for (ClauseId id = 0; id < original.clauses.size(); ++id) {
    const Clause& clause = original.clauses[id];
    variable_counts_.push_back(clause.variables.size());
    if (clause.head && !is_needed_[clause.head->predicate]) continue;
    Composite composite{clause, {id}};
    for (Var var = 0; var < clause.variables.size(); ++var) {
      composite.values.push_back(clause.variable(var));
    }
    deadline.enforce();
    add(std::move(composite));
  }
  std::vector<bool> is_kept = is_needed_;
  is_kept.flip();
  for (const Node head : loop_heads(dependencies_of(original).weak_topological_order())) {
    is_kept[head] = true;
  }
  // Returns whether it passed over a predicate for the length of its clauses.
  const auto sweep = [&](std::size_t most_definitions, std::size_t longest) {
    bool has_postponed = false;
    for (PredicateId predicate = 0; predicate < is_kept.size(); ++predicate) {
      if (is_kept[predicate] || living(definitions_[predicate]).size() > most_definitions) continue;
      if (longest_clause_with(predicate) > longest) {
        has_postponed = true;
        continue;
      }
      deadline.enforce();
      try_to_eliminate(predicate);
      is_kept[predicate] = !eliminated_.empty() && eliminated_.back().predicate == predicate;
    }
    return has_postponed;
  };
  // Chains go first, so that they are not copied. A step costs as much as its clauses are long, so
  // a long chain is joined in pieces, and then the pieces are.
  std::size_t longest = first_piece;
  while (sweep(1, longest)) longest *= 4;
  sweep(SIZE_MAX, SIZE_MAX);
  sweep(SIZE_MAX, SIZE_MAX);
  std::erase(composites_, std::nullopt);
  for (const auto& composite : composites_) system_.clauses.push_back(composite->clause);
}

void Inlining::add(Composite composite) {
  composite.clause = without_definitions(std::move(composite.clause), composite.values);
  const Clause& clause = composite.clause;
  if (clause.constraint.is_false()) return;
  if (clause.head) definitions_[clause.head->predicate].push_back(composites_.size());
  for (const Atom& premise : clause.premises) {
    std::vector<std::size_t>& uses = uses_[premise.predicate];
    if (uses.empty() || uses.back() != composites_.size()) uses.push_back(composites_.size());
  }
  composites_.emplace_back(std::move(composite));
}

std::vector<std::size_t> Inlining::living(std::vector<std::size_t>& ids) const {
  std::erase_if(ids, [&](std::size_t id) { return !composites_[id]; });
  return ids;
}

std::size_t Inlining::longest_clause_with(PredicateId predicate) {
  std::size_t longest = 0;
  for (auto* ids : {&definitions_[predicate], &uses_[predicate]}) {
    for (const std::size_t id : living(*ids)) {
      longest = std::max(longest, composites_[id]->origins.size());
    }
  }
  return longest;
}

void Inlining::try_to_eliminate(PredicateId predicate) {
  const std::vector<std::size_t> definitions = living(definitions_[predicate]);
  const std::vector<std::size_t> uses = living(uses_[predicate]);
  std::size_t premises = 0;
  std::size_t size = 0;
  for (const std::size_t id : definitions) {
    if (occurrences(composites_[id]->clause, predicate) > 0) return;
    premises = std::max(premises, composites_[id]->clause.premises.size());
    size = std::max(size, size_of(*composites_[id]));
  }
  const std::size_t allowed = definitions.size() + uses.size() + most_new_clauses;
  std::size_t resolvents = 0;
  for (const std::size_t id : uses) {
    const Composite& user = *composites_[id];
    const std::size_t count = occurrences(user.clause, predicate);
    std::size_t copies = 1;
    for (std::size_t i = 0; i < count && copies <= allowed; ++i) copies *= definitions.size();
    resolvents += copies;
    const std::size_t others = user.clause.premises.size() - count;
    if (resolvents > allowed || size_of(user) + count * size > largest_composite ||
        (premises > 1 && others + count * premises > most_premises)) {
      return;
    }
  }

  std::vector<Composite> sources;
  std::vector<Composite> pending;
  Eliminated& record = eliminated_.emplace_back(Eliminated{predicate});
  for (const std::size_t id : definitions) {
    sources.push_back(*std::exchange(composites_[id], std::nullopt));
    record.definitions.push_back(sources.back().clause);
  }
  for (const std::size_t id : uses) {
    pending.push_back(*std::exchange(composites_[id], std::nullopt));
    record.uses.push_back(pending.back().clause);
  }
  for (std::size_t next = 0; next < pending.size(); ++next) {
    Composite user = std::move(pending[next]);
    if (occurrences(user.clause, predicate) == 0) {
      add(std::move(user));
      continue;
    }
    for (const Composite& source : sources) pending.push_back(resolvent(user, source));
  }
}

Interpretation Inlining::restore(Interpretation model, std::optional<Smt>& smt,
                                 const Deadline& deadline) const {
  for (PredicateId predicate = 0; predicate < model.size(); ++predicate) {
    if (!is_needed_[predicate]) model[predicate] = Expr::truth(true);
  }
  Images images(smt, deadline);
  for (auto record = eliminated_.rbegin(); record != eliminated_.rend(); ++record) {
    model[record->predicate] = images.of(record->definitions, record->uses, model);
  }
  return model;
}

Derivation Inlining::restore(Derivation derivation) const {
  Derivation restored;
  restored.steps.reserve(derivation.steps.size());
  for (Derivation::Step& used_up : derivation.steps) {
    // There may be millions, so each makes room for those that replace it.
    const Derivation::Step step = std::move(used_up);
    const Composite& composite = *composites_[step.clause];
    Evaluator evaluator(step.values);
    auto term = composite.values.begin();
    for (const ClauseId origin : composite.origins) {
      std::vector<Integer> values(variable_counts_[origin]);
      for (Integer& value : values) value = evaluator.value(*term++).value();
      restored.steps.push_back({origin, std::move(values)});
    }
  }
  return restored;
}

}  // namespace polycert
