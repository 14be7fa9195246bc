// The current path of a symbolic execution, and the value of each variable at its end.
#pragma once

#include "trusted/proof/path.hpp"

namespace certcheck::w {

class SymbolicState {
 public:
  SymbolicState(Terms& terms, PathTree& paths)
      : terms_(terms), paths_(paths), path_(paths.root()) {}

  Path path() const { return path_; }
  // A variable that the path does not assign stands for itself.
  Term value(Term variable) const;

  void move_to(Path target);
  void assign(Term variable, Term value);
  void assume(Term condition);

  // Makes the current path stand for the runs of `other` too, so that paths need not be listed. A
  // new symbol chooses between the two: each run of either satisfies the result with one choice.
  void merge(Path other);

 private:
  void enter(Path step);
  void leave();
  Term choose(Term choice, Term if_true, Term if_false);

  Terms& terms_;
  PathTree& paths_;
  Path path_;
  // For each variable, the values that the current path gives it, the latest last.
  std::unordered_map<Term, std::vector<Term>> values_;
};

}  // namespace certcheck::w
