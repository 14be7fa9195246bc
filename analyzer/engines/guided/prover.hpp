// Strategies for proving the queries of a clause system. Each is one exploration or a few, with its
// own way of dividing a predicate's states into cases.
#pragma once

#include "analyzer/engines/finding.hpp"
#include "analyzer/engines/guided/exploration.hpp"

namespace polycert::guided {

enum class Strategy : std::uint8_t {
  convex,      // One convex value for each valuation of the Boolean parameters.
  predicates,  // Boolean predicate abstraction over the mined conditions.
  // In the rest, cases differ in:
  guards,                // the guards that are tested on them;
  last_path,             // the path that led to them;
  refinement,            // conditions from the abstract paths to a failing query;
  long_depth,            // the depth of their derivation;
  small_ranges,          // the value of a parameter that has few;
  all_conditions,        // every mined condition;
  guards_and_last_path,  // both;
  short_depth,           // the depth, up to a few steps;
  refinement_of_guards,  // the guards, refined, solving afresh after each new path.
};

class Prover {
 public:
  // `system` has no arrays. Each finding that is published stands by itself.
  Prover(ClauseSystem system, Mined mined, const Iteration& iteration, Smt& smt, Publish publish);

  void apply(Strategy strategy, const Deadline& deadline);
  // Leaves out the queries of the checks that others have decided.
  void keep_queries(const std::function<bool(CheckId)>& is_open);
  bool is_done() const;

 private:
  Plan plain_plan() const;
  Plan split_plan(std::initializer_list<const std::vector<std::set<Split>>*> sources) const;
  Exploration attempt(const Plan& plan, const Deadline& deadline);
  void convex(const Deadline& deadline);
  void abstract_by_conditions(const Deadline& deadline);
  void refine_from(Plan plan, const Deadline& deadline);
  void split_small_ranges(const Deadline& deadline);
  void conclude(const Finding& finding);

  ClauseSystem system_;
  Mined mined_;
  Iteration iteration_;
  Smt& smt_;
  Publish publish_;
};

}  // namespace polycert::guided
