// Incremental linearization. Each product or division becomes a fresh variable, and each spurious
// model is excluded by linear lemmas such as tangent planes. Z3 4.8.12 alone cannot show that a
// multiple of an even number is even. It follows Cimatti, Griggio, Irfan, Roveri and Sebastiani,
// "Incremental Linearization for Satisfiability and Verification Modulo Nonlinear Arithmetic and
// Transcendental Functions" (2018).
#pragma once

#include <map>
#include <set>

#include "analyzer/logic/solver.hpp"

namespace polycert::audit {

class IncrementalLinearization {
 public:
  // None may hold a quantifier.
  explicit IncrementalLinearization(const std::vector<Expr>& roots);

  const std::vector<Expr>& roots() const { return roots_; }
  // What holds of the fresh unknowns in any case.
  Expr definitions() const { return all_of(definitions_); }
  bool is_exact() const { return products_.empty(); }

  struct Refinement {
    std::vector<Expr> lemmas;  // True of all integers, and false in the model; none if it is right.
    Expr pinned;  // Holds one factor of each product at its value, which makes the product exact.
  };
  // After `sat`.
  Refinement refine(Solver& solver, bool pins_left_factors) const;

 private:
  struct Product {
    Expr left;
    Expr right;
    Expr value;
  };
  struct Division {
    bool truncates;
    Expr dividend;
    Expr divisor;
    Expr quotient;
    Expr remainder;
  };

  Expr fresh();
  Expr purified(const Expr& e);
  Expr product(const Expr& left, const Expr& right);
  Division division(bool truncates, const Expr& dividend, const Expr& divisor);
  void note_constants(const Expr& e);
  std::set<Integer> tangent_points_near(const Expr& factor, const Integer& value) const;
  void refute(const Product& product, const Integer& left, const Integer& right,
              const Integer& value, std::vector<Expr>& lemmas) const;

  Var next_ = 0;
  std::vector<Expr> roots_;
  std::vector<Expr> definitions_;
  std::vector<Product> products_;
  std::vector<Division> divisions_;
  std::map<Var, std::set<Integer>> tangent_points_;  // Where the formula compares a variable.
  std::set<Integer> moduli_{1};
};

}  // namespace polycert::audit
