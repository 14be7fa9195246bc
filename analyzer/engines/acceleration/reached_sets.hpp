// Sets of derivable atoms, and how each came about.
#pragma once

#include <algorithm>
#include <deque>

#include "analyzer/logic/cube.hpp"

namespace polycert::search {

using ReachedId = std::size_t;
// A clause's id; past those, an accelerated loop's.
using RuleId = std::uint32_t;

// Every point of `region` is the head of an instance in `cube` whose premises lie in `sources`.
struct Reached {
  RuleId rule = 0;
  Cube cube;
  std::vector<ReachedId> sources;  // By premise.
  Facts region;

  // The premise that a loop runs through: the one that was derived last.
  std::size_t main_premise() const { return std::ranges::max_element(sources) - sources.begin(); }
};

// Any number of rounds of a cycle of cubes, as one clause. Its variables are those of the cubes in
// the first round, then the number of rounds. Each round adds `stride` to the former.
struct AcceleratedLoop {
  Clause clause;
  std::vector<ReachedId> cycle;
  Valuation stride;
};

struct ReachedSets {
  const ClauseSystem& system;
  std::deque<Reached> facts;
  std::deque<AcceleratedLoop> loops;

  std::size_t rules() const { return system.clauses.size() + loops.size(); }
  const AcceleratedLoop* loop(RuleId rule) const {
    return rule < system.clauses.size() ? nullptr : &loops[rule - system.clauses.size()];
  }
  const Clause& clause(RuleId rule) const {
    return loop(rule) ? loop(rule)->clause : system.clauses[rule];
  }
  // The guard of a fact's cube, with its premises in their sources; `free_premise` is left out.
  Facts conditions(const Reached& fact, std::optional<std::size_t> free_premise = {}) const {
    Facts all = fact.cube.guard;
    for (std::size_t i = 0; i < fact.sources.size(); ++i) {
      if (i != free_premise)
        add_substituted(all, facts[fact.sources[i]].region, fact.cube.premises[i]);
    }
    return all;
  }
};

}  // namespace polycert::search
