// Products and divisions as fresh unknowns, bound by linear lemmas that are learnt from wrong
// models. Z3's own non-linear arithmetic cannot even show that an even number's multiples are even.
#pragma once

#include <map>
#include <set>

#include "analyzer/engine/solver.hpp"

namespace polycert::audit {

class Linearization {
 public:
  // None may hold a quantifier.
  explicit Linearization(const std::vector<Expr>& roots);

  const std::vector<Expr>& roots() const { return roots_; }
  // What holds of the fresh unknowns in any case.
  Expr definitions() const { return all_of(definitions_); }
  bool is_exact() const { return products_.empty(); }

  struct Lesson {
    std::vector<Expr> lemmas;  // True of all integers, and false in the model; none if it is right.
    Expr pinned;  // Holds one factor of each product at its value, which makes the product exact.
  };
  // After `sat`.
  Lesson learn_from(Solver& solver, bool pins_left_factors) const;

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
  std::set<Integer> landmarks_near(const Expr& factor, const Integer& value) const;
  void refute(const Product& product, const Integer& left, const Integer& right,
              const Integer& value, std::vector<Expr>& lemmas) const;

  Var next_ = 0;
  std::vector<Expr> roots_;
  std::vector<Expr> definitions_;
  std::vector<Product> products_;
  std::vector<Division> divisions_;
  std::map<Var, std::set<Integer>> landmarks_;  // Where the formula compares a variable.
  std::set<Integer> moduli_{1};
};

}  // namespace polycert::audit
