// All that the search may do. It says which goals to try, from which facts and by which method;
// this class builds the query, asks Z3, and tells the ledger.
//
// The search cannot supply a formula. It names steps, which must be facts on the obligation's own
// path, and terms to take as unknowns. Both only weaken what is assumed, so a bug in the search can
// lose a proof but cannot make one. A goal fails only on a query that leaves nothing out.
#pragma once

#include "trusted/proof/ledger.hpp"
#include "trusted/z3/solver.hpp"

namespace certcheck {

// The part of a path that a proof may use.
struct Slice {
  std::vector<Path> facts;
  std::unordered_set<Term> opaque;
};

class Prover {
 public:
  Prover(Ledger& ledger, Solver& solver, Report& report)
      : ledger_(ledger), solver_(solver), report_(report) {}

  const Obligations& obligations() const { return ledger_.obligations(); }
  Status status(size_t obligation, size_t goal) const { return ledger_.status(obligation, goal); }

  // Unsat proves these goals of the obligation. Any other answer changes nothing.
  Answer try_slice(size_t obligation, const std::vector<size_t>& goals, const Slice& slice,
                   Effort effort);

  // With the whole path: Unsat proves the goal, and Sat makes it fail.
  Answer decide(size_t obligation, size_t goal, Effort effort);

  // For messages.
  std::string value_in_model(Term term) { return solver_.value_in_model(term); }
  void note(std::string message) { report_.note(std::move(message)); }
  void add_doubt(const std::string& message) { report_.add_doubt(message); }
  void remove_doubt(const std::string& message) { report_.remove_doubt(message); }

 private:
  Ledger& ledger_;
  Solver& solver_;
  Report& report_;
};

}  // namespace certcheck
