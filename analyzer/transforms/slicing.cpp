#include "analyzer/transforms/slicing.hpp"

namespace polycert {

namespace {

// Marks the premises' parameters that the clause reads; true if any is new.
bool mark_read(const Clause& clause, const std::vector<Var>& constrained, Relevance& relevant) {
  std::vector<int> reads(clause.variables.size());
  for (const Var var : constrained) ++reads[var];
  const auto read = [&](const Expr& term) {
    for (const Var var : variables_of(term)) ++reads[var];
  };
  for (const Atom& premise : clause.premises) {
    for (const Expr& argument : premise.arguments) read(argument);
  }
  for (std::size_t i = 0; clause.head && i < clause.head->arguments.size(); ++i) {
    if (relevant[clause.head->predicate][i]) read(clause.head->arguments[i]);
  }
  bool is_new = false;
  for (const Atom& premise : clause.premises) {
    for (std::size_t i = 0; i < premise.arguments.size(); ++i) {
      const Expr& argument = premise.arguments[i];
      if (argument.op() == Op::variable && reads[argument.var()] == 1) continue;
      is_new |= !relevant[premise.predicate][i];
      relevant[premise.predicate][i] = true;
    }
  }
  return is_new;
}

}  // namespace

Digraph dependencies_of(const ClauseSystem& system) {
  const Node facts = system.predicates.size();
  std::vector<Edge> edges;
  for (const Clause& clause : system.clauses) {
    if (!clause.head) continue;
    if (clause.premises.empty()) edges.push_back({facts, clause.head->predicate});
    for (const Atom& premise : clause.premises) {
      edges.push_back({premise.predicate, clause.head->predicate});
    }
  }
  return {facts + std::size_t{1}, std::move(edges)};
}

std::vector<std::size_t> distances_to_queries(const ClauseSystem& system) {
  const Digraph dependencies = dependencies_of(system);
  std::vector<std::size_t> distances(dependencies.size(), unconnected);
  std::vector<Node> reached;
  const auto reach = [&](Node node, std::size_t distance) {
    if (distances[node] != unconnected) return;
    distances[node] = distance;
    reached.push_back(node);
  };
  for (const Clause& clause : system.clauses) {
    if (clause.head) continue;
    for (const Atom& premise : clause.premises) reach(premise.predicate, 1);
  }
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Node node = reached[next];
    for (const EdgeId id : dependencies.edges_into(node)) {
      reach(dependencies.edges()[id].from, distances[node] + 1);
    }
  }
  distances.pop_back();
  return distances;
}

Slice near_queries(ClauseSystem system, std::size_t radius) {
  const std::vector<std::size_t> distances = distances_to_queries(system);
  const auto is_far = [&](const Atom& atom) { return distances[atom.predicate] > radius; };
  std::erase_if(system.clauses,
                [&](const Clause& clause) { return clause.head && is_far(*clause.head); });
  for (Clause& clause : system.clauses) std::erase_if(clause.premises, is_far);
  Slice slice{std::move(system)};
  for (PredicateId predicate = 0; predicate < distances.size(); ++predicate) {
    if (distances[predicate] > radius) slice.outside.push_back(predicate);
  }
  return slice;
}

Relevance relevant_parameters(const ClauseSystem& system) {
  Relevance relevant;
  for (const Predicate& predicate : system.predicates) {
    relevant.emplace_back(predicate.parameters.size());
  }
  std::vector<std::vector<Var>> constrained;
  constrained.reserve(system.clauses.size());
  for (const Clause& clause : system.clauses)
    constrained.push_back(variables_of(clause.constraint));
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (std::size_t id = system.clauses.size(); id-- > 0;) {
      has_grown |= mark_read(system.clauses[id], constrained[id], relevant);
    }
  }
  return relevant;
}

Clause without_irrelevant(Clause clause, const Relevance& relevant) {
  for (std::size_t i = 0; clause.head && i < clause.head->arguments.size(); ++i) {
    Expr& argument = clause.head->arguments[i];
    if (relevant[clause.head->predicate][i]) continue;
    argument = argument.sort() == Sort::boolean ? Expr::truth(false) : Expr::number(0);
  }
  return clause;
}

Expr linked_part(const Expr& formula, std::set<Var>& vars) {
  std::vector<Expr> rest = conjuncts_of(formula);
  std::vector<Expr> linked;
  const auto take_if_linked = [&](const Expr& conjunct) {
    std::vector<Var> own = variables_of(conjunct);
    std::erase_if(own, [](Var var) { return var >= bound_variables; });
    if (!own.empty() && std::ranges::none_of(own, [&](Var var) { return vars.contains(var); })) {
      return false;
    }
    vars.insert(own.begin(), own.end());
    linked.push_back(conjunct);
    return true;
  };
  while (std::erase_if(rest, take_if_linked) > 0) continue;
  return all_of(std::move(linked));
}

}  // namespace polycert
