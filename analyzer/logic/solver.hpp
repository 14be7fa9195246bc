// An incremental SMT solver on our expressions.
#pragma once

#include "analyzer/logic/smt.hpp"

struct _Z3_model;

namespace polycert {

enum class Answer : std::uint8_t { sat, unsat, unknown };

// Past its deadline, every answer is `unknown`.
class Solver {
 public:
  // `light` has no preprocessing and answers a small query in microseconds; `full` is Z3's default
  // solver, which is stronger on products and quantifiers.
  enum class Kind : std::uint8_t { light, full };

  Solver(Smt& smt, const Deadline& deadline, Kind kind = Kind::light);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  void set_deadline(const Deadline& deadline) { deadline_ = deadline; }
  void add(const Expr& formula);
  void push();
  void pop();
  Answer check(const std::vector<Expr>& assumptions = {});
  // With `formula` too, which is taken back; the model is gone afterwards.
  Answer check_with(const Expr& formula);

  // After `sat`, of an integer or a Boolean (0 or 1).
  Integer value(const Expr& e);
  // After `sat`, of the variables from `first` on, with these types; an array is 0.
  std::vector<Integer> values(const std::vector<ExprType>& types, Var first = 0);
  // After `unsat`: the places, in order, of assumptions that cannot hold together.
  std::vector<std::size_t> core();

 private:
  void drop_model();

  Smt& smt_;
  _Z3_context* z3_;
  Deadline deadline_;
  _Z3_solver* solver_;
  _Z3_model* model_ = nullptr;
  std::vector<Z3Term> assumed_;
};

// What is added while this lives is taken back afterwards.
class Scope {
 public:
  explicit Scope(Solver& solver) : solver_(solver) { solver_.push(); }
  ~Scope() { solver_.pop(); }
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

 private:
  Solver& solver_;
};

}  // namespace polycert
