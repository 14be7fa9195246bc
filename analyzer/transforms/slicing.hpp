// Slicing: the cone of influence of a clause system's queries, in predicates and in their
// parameters.
#pragma once

#include <set>

#include "analyzer/ir/clauses.hpp"
#include "analyzer/ir/digraph.hpp"

namespace polycert {

// A node for each predicate, and a last one for the facts. Edges lead from premises to heads.
Digraph dependencies_of(const ClauseSystem& system);

constexpr std::size_t unconnected = SIZE_MAX;
// By predicate: the fewest clauses that lead from it to `false`.
std::vector<std::size_t> distances_to_queries(const ClauseSystem& system);

// Without the predicates that lead to no query, or are more than `radius` clauses from all. A model
// of the result is one of `system` once those are `true`, which is what `outside` lists.
struct Slice {
  ClauseSystem system;
  std::vector<PredicateId> outside;
};
Slice near_queries(ClauseSystem system, std::size_t radius);

// By predicate and position: whether a query can depend on that parameter.
using Relevance = std::vector<std::vector<bool>>;
Relevance relevant_parameters(const ClauseSystem& system);

// The head's other arguments become constants, so that their conditions make no paths.
Clause without_irrelevant(Clause clause, const Relevance& relevant);

// The conjuncts with no free variable, and those that shared variables link to `vars`, which gains
// theirs.
Expr linked_part(const Expr& formula, std::set<Var>& vars);

}  // namespace polycert
