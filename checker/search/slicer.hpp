// Chooses the facts that are likely to matter for a goal, so that a query does not grow with the
// length of its path. Not trusted.
//
// An atom is a symbol or a Shared term. Starting from the atoms of the goal, a breadth-first search
// takes the facts about each atom and the meaning of each Shared term, until its budget is spent.
#pragma once

#include <limits>

#include "trusted/z3/prover.hpp"

namespace certcheck::search {

// A budget is about the number of facts and assignments that a slice may have.
constexpr size_t kNoBudget = std::numeric_limits<size_t>::max();

// The meaning of a bit operation is costly, and its axiom has the bounds that most goals need.
enum class Detail { Bounds, Bits };

struct Selection {
  Slice slice;
  std::vector<Term> atoms;    // All that it mentions.
  bool is_cut_short = false;  // A greater budget would give more.
  bool lacks_bits = false;    // Detail::Bits would give more.
};

class Slicer {
 public:
  Selection select(Path path, const std::vector<Term>& goals, size_t budget, Detail detail);

 private:
  class Walk;

  // Of a fact, or of what a Shared term stands for.
  struct Summary {
    std::vector<Term> atoms;
    size_t cost = 0;
    size_t constant_writes = 0;  // Of an array: the length of the table that a read would expand.
  };

  const Summary& summary(Term term);
  std::vector<Term> atoms_of(Path step);
  void move_to(Path target);

  Path path_ = nullptr;
  std::unordered_map<Term, Summary> summaries_;
  // For each atom, the steps of the current path that mention it, the oldest first.
  std::unordered_map<Term, std::vector<Path>> steps_about_;
};

}  // namespace certcheck::search
