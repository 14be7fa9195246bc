// What a user can choose about an analysis.
#pragma once

#include "analyzer/domains/trace_partitioning.hpp"
#include "analyzer/engines/fixpoint.hpp"

namespace polycert {

struct BadPredicates : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Settings {
  std::vector<std::string> domains;       // Valid names, for a reduced product.
  std::optional<std::string> predicates;  // `.w` conditions, separated by ";".
  bool is_cartesian = false;
  std::size_t disjuncts = 1;
  Partitioning partitioning;
  bool uses_best_transformer = false;
  bool takes_notes = true;  // On unreachable statements, and constant conditions and variables.
  Iteration iteration;
  bool uses_fallback = true;
  std::vector<std::string> only;  // If there are any, no other stage runs.
  std::vector<std::string> skipped;
  std::size_t cores = 1;
  bool prefers_invariants = false;  // To a proof by running, if they come soon after it.

  bool skips(const std::string& stage) const;
  bool selects(const std::string& stage) const;
  // Whether the user chose one analysis, so that no other stage runs.
  bool is_alone() const { return !domains.empty() || predicates; }
  // The top value of the first stage's domain, for values in `word`.
  State top(const Interval& word) const;
  std::string first_stage_name() const;
  // The predicates, if any, where names[i] is variable i. Throws BadPredicates.
  std::vector<Expr> conditions_over(const std::vector<std::string>& names) const;
};

}  // namespace polycert
