// Follows approximated values through the variables of a run that are computed from them.
#pragma once

#include "analyzer/report/c_run.hpp"

namespace polycert {

class Taint {
 public:
  using Source = const c::Origin*;  // An approximation, or null.

  explicit Taint(const w::Program& program) : program_(program), sources_(program.names.size()) {}

  // Returns the approximation, if any, that decides where the run goes from this statement.
  Source execute(const w::Statement& statement, const c::Origin& origin);
  // The approximation, if any, that decides whether the statement just executed fails.
  Source of_check(const w::Statement& statement) const;

 private:
  struct Frame {
    const w::Call* call;
    std::vector<Source> saved;  // Of the callee's variables.
  };

  Source of(w::TermId id) const;
  void enter(const w::Call& call);
  void leave();

  const w::Program& program_;
  std::vector<Source> sources_;  // By Var.
  std::vector<Frame> frames_;
  Source of_inputs_ = nullptr;  // Of those that the current statement takes.
};

}  // namespace polycert
