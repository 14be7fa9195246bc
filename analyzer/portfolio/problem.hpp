// What the stages are asked about: a program, or Horn clauses.
#pragma once

#include "analyzer/engines/finding.hpp"
#include "analyzer/engines/search.hpp"
#include "analyzer/frontend/while/program.hpp"
#include "analyzer/ir/regions.hpp"
#include "analyzer/portfolio/settings.hpp"

namespace polycert {

// It refers to its arguments.
class Problem {
 public:
  Problem(const w::Program& program, const Graph& graph, const Settings& settings);
  Problem(const ClauseSystem& clauses, std::size_t checks, const Settings& settings);

  const Settings& settings() const { return settings_; }
  std::size_t checks() const { return checks_; }
  bool is_program() const { return program_ != nullptr; }
  // These two require is_program().
  const w::Program& program() const;
  const Graph& graph() const;
  // A program's are made at the first call, which for a long one takes a while.
  const ClauseSystem& clauses() const;
  bool has_arrays() const;

  // Evidence from a derivation in clauses(); for a program, only if the interpreter confirms it.
  std::optional<Refutation> refutation_from(Derivation derivation, const Deadline& deadline) const;
  // Empty for clauses, which cannot be run.
  Confirm confirmation() const;

 private:
  const Regions& regions() const;

  const Settings& settings_;
  std::size_t checks_;
  const w::Program* program_ = nullptr;
  const Graph* graph_ = nullptr;
  const ClauseSystem* clauses_ = nullptr;
  mutable std::optional<Regions> regions_;
};

}  // namespace polycert
