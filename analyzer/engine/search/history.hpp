// Sets of derivable atoms, and how each came about.
#pragma once

#include <algorithm>
#include <deque>

#include "analyzer/engine/search/cube.hpp"

namespace polycert::search {

using FactId = std::size_t;
// A clause's id; past those, a shortcut's.
using RuleId = std::uint32_t;

// Every point of `region` is the head of an instance in `cube` whose premises lie in `sources`.
struct Fact {
  RuleId rule = 0;
  Cube cube;
  std::vector<FactId> sources;  // By premise.
  Facts region;

  // The premise that a loop runs through: the one that was derived last.
  std::size_t main_premise() const { return std::ranges::max_element(sources) - sources.begin(); }
};

// Any number of rounds of a cycle of cubes, as one clause. Its variables are those of the cubes in
// the first round, then the number of rounds. Each round adds `stride` to the former.
struct Shortcut {
  Clause clause;
  std::vector<FactId> cycle;
  Point stride;
};

struct History {
  const ClauseSystem& system;
  std::deque<Fact> facts;
  std::deque<Shortcut> shortcuts;

  std::size_t rules() const { return system.clauses.size() + shortcuts.size(); }
  const Shortcut* shortcut(RuleId rule) const {
    return rule < system.clauses.size() ? nullptr : &shortcuts[rule - system.clauses.size()];
  }
  const Clause& clause(RuleId rule) const {
    return shortcut(rule) ? shortcut(rule)->clause : system.clauses[rule];
  }
  // The guard of a fact's cube, with its premises in their sources; `free_premise` is left out.
  Facts conditions(const Fact& fact, std::optional<std::size_t> free_premise = {}) const {
    Facts all = fact.cube.guard;
    for (std::size_t i = 0; i < fact.sources.size(); ++i) {
      if (i != free_premise)
        add_substituted(all, facts[fact.sources[i]].region, fact.cube.premises[i]);
    }
    return all;
  }
};

}  // namespace polycert::search
