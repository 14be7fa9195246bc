// SMT-LIB's assertion stack: the declarations and clauses in force, with `push` and `pop`.
#pragma once

#include "analyzer/frontend/horn/problem.hpp"
#include "analyzer/frontend/horn/signature.hpp"

namespace polycert::horn {

class AssertionStack {
 public:
  Signature& signature() { return signature_; }
  Problem& problem() { return problem_; }

  // Throws InputError if the name is built in or taken.
  PredicateId declare(const Sexpr& name, std::vector<ExprType> parameters);
  // The clauses of one command, which share their head.
  void add(std::vector<Clause> clauses, Position at);

  void push(std::uint64_t levels);
  // No more levels than were pushed.
  void pop(std::uint64_t levels);

 private:
  // The state at a `push`. One frame stands for all the levels of `(push n)`.
  struct Frame {
    std::uint64_t levels;
    Signature::Mark signature;
    std::size_t predicates;
    std::size_t clauses;
    std::size_t checks;
  };

  void restore(const Frame& frame);

  Signature signature_;
  Problem problem_;
  std::vector<Frame> frames_;
};

}  // namespace polycert::horn
