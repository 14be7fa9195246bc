// The stages that are made of explorations.
#pragma once

#include "analyzer/engine/conclusion.hpp"
#include "analyzer/engine/guided/exploration.hpp"

namespace polycert::guided {

class Prover {
 public:
  // `system` has no arrays. Each finding that is published stands by itself.
  Prover(ClauseSystem system, Mined mined, const Iteration& iteration, Smt& smt,
         Conclusion::Publish publish);

  // One convex value for each valuation of the Boolean parameters.
  void convex(const Deadline& deadline);
  // Partitions of several kinds, until no check is open.
  void disjunctive(const Deadline& deadline);
  // Boolean predicate abstraction over the mined conditions.
  void boolean(const Deadline& deadline);

 private:
  Plan plain_plan() const;
  Plan split_plan(std::initializer_list<const std::vector<std::set<Split>>*> sources) const;
  Exploration attempt(const Plan& plan, const Deadline& deadline);
  void refine_from(Plan plan, const Deadline& deadline);
  void split_small_ranges(const Deadline& deadline);
  void conclude(const Finding& finding);
  bool is_done() const;

  ClauseSystem system_;
  Mined mined_;
  Iteration iteration_;
  Smt& smt_;
  Conclusion::Publish publish_;
};

}  // namespace polycert::guided
