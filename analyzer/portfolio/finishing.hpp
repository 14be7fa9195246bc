// Work on the result once the stages have ended.
#pragma once

#include "analyzer/portfolio/conclusion.hpp"
#include "analyzer/portfolio/problem.hpp"

namespace polycert {

class Smt;

// Runs `work` in a child process, so that the solver may hang or crash, and takes in what it
// published. The stage that decided the problem keeps the credit.
void finish_in_child(const std::string& name, const Deadline& deadline, Conclusion& conclusion,
                     const std::function<void(const Publish&)>& work);

// Whether the proof is complete, and the stage that completed it asked for pruning.
bool wants_pruning(const Conclusion& conclusion);
// The invariants without the conjuncts that the proof does not need.
Interpretation pruned_invariants(const Problem& problem, const Conclusion& conclusion, Smt& smt,
                                 const Deadline& deadline);

}  // namespace polycert
