// One clause in an incremental solver, with sets of atoms for its premises to lie in.
#pragma once

#include "analyzer/logic/cube.hpp"
#include "analyzer/logic/solver.hpp"

namespace polycert::search {

class ClauseSolver {
 public:
  // The clause must outlive it.
  ClauseSolver(const Clause& clause, Smt& smt, const Deadline& deadline);

  // Premises may now lie in this set of atoms, and the head may not.
  void add_reached(PredicateId predicate, const Facts& region);
  void exclude(const Atom& atom, const Facts& region);
  std::optional<Cube> next_cube();

  // The formulas added so far.
  std::size_t load() const { return load_; }
  void forget_all();

 private:
  Expr new_flag() { return Expr::variable(next_flag_++, Sort::boolean); }
  void begin();

  const Clause& clause_;
  Solver solver_;
  Var next_flag_ = 0;
  // By premise: it lies in one of the sets told so far. Each new set lengthens a chain of these.
  std::vector<Expr> is_known_;
  std::size_t load_ = 0;
};

}  // namespace polycert::search
