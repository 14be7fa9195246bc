// What the stages are asked about: a program, or Horn clauses.
#pragma once

#include "analyzer/engines/finding.hpp"
#include "analyzer/engines/search.hpp"
#include "analyzer/ir/regions.hpp"
#include "analyzer/portfolio/program_model.hpp"
#include "analyzer/portfolio/settings.hpp"

namespace polycert {

// It refers to its arguments.
class Problem {
 public:
  Problem(const w::Program& program, const Graph& graph, const Settings& settings);
  Problem(const ProgramModel& model, const Settings& settings);
  Problem(const ClauseSystem& clauses, std::size_t checks, const Settings& settings);

  const Settings& settings() const { return settings_; }
  std::size_t checks() const { return checks_; }
  bool is_program() const { return program_ != nullptr; }
  // False for a program that can only be run. Its graph has nothing but its checks.
  bool can_be_analyzed() const { return can_be_analyzed_; }
  // These three require is_program(). The source is for runs; `program` is what the graph was made
  // from, and has no procedure.
  const w::Program& source() const;
  const w::Program& program() const;
  const Graph& graph() const;
  // A program's are made at the first call, which for a long one takes a while.
  const ClauseSystem& clauses(Definitions definitions = Definitions::dropped) const;
  bool has_definitions() const;
  bool has_arrays() const;

  // Evidence from a derivation in clauses(); for a program, only if the interpreter confirms it.
  std::optional<Refutation> refutation_from(Derivation derivation, const Deadline& deadline) const;
  // Empty for clauses, which cannot be run.
  Confirm confirmation() const;

 private:
  const Regions& regions(Definitions definitions = Definitions::dropped) const;
  std::optional<std::vector<Integer>> inputs_from(const Derivation& derivation,
                                                  const Deadline& deadline) const;

  const Settings& settings_;
  std::size_t checks_;
  bool can_be_analyzed_ = true;
  const w::Program* source_ = nullptr;
  const w::Program* program_ = nullptr;
  const Graph* graph_ = nullptr;
  const ClauseSystem* clauses_ = nullptr;
  mutable std::optional<Regions> regions_;
  mutable std::optional<Regions> exact_regions_;
};

}  // namespace polycert
