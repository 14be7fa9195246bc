// A path stands for all the ways to reach a point of a program from the start or from a cut. It is
// a list of facts and assignments, in terms of the values that the variables had back there.
// Paths share their beginnings, so they form a tree, and a path is known by its last step.
#pragma once

#include "trusted/base/term.hpp"

namespace certcheck {

struct Step;
using Path = const Step*;

struct Step {
  Path before = nullptr;
  Path shortcut = nullptr;  // An earlier step, so that is_on_path() need not visit each one.
  size_t depth = 0;
  bool is_dead = false;  // This step or an earlier one is the fact `false`.

  // Either a fact, or an assignment. The root is neither.
  Term fact = nullptr;
  Term variable = nullptr;
  Term value = nullptr;
};

class PathTree {
 public:
  PathTree();
  PathTree(const PathTree&) = delete;
  PathTree& operator=(const PathTree&) = delete;

  // The empty path: each variable stands for itself, and only axioms are known.
  Path root() const { return &steps_.front(); }
  Path with_fact(Path path, Term fact);
  Path with_assignment(Path path, Term variable, Term value);

 private:
  Step& extend(Path path);

  std::deque<Step> steps_;
};

bool is_on_path(Path step, Path path);

// The facts of a path, the newest first.
std::vector<Term> facts_of(Path path);

// Where two paths part, and the steps of each from there on, the newest first.
struct Fork {
  Path common = nullptr;
  std::vector<Path> first;
  std::vector<Path> second;
};

Fork fork_of(Path first, Path second);

}  // namespace certcheck
