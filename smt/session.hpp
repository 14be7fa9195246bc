// An incremental solver that gives up at a deadline.
#pragma once

#include <vector>

#include "smt/context.hpp"

struct _Z3_model;

namespace polycert::smt {

enum class Answer : std::uint8_t { sat, unsat, unknown };

class Session {
 public:
  // `light` has no preprocessing and answers a small query in microseconds; `full` is Z3's default
  // solver, which is stronger on products and quantifiers.
  enum class Kind : std::uint8_t { light, full };

  Session(Context& context, Moment deadline, Kind kind = Kind::light);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  Context& context() const { return context_; }
  void set_deadline(Moment deadline) { deadline_ = deadline; }
  void add(Term formula);
  void push();
  void pop();
  Answer check(std::span<const Term> assumptions = {});

  // After `sat`: a literal.
  Term value(Term term);
  // After `unsat`: assumptions that cannot hold together.
  std::vector<Term> core();

 private:
  void drop_model();

  Context& context_;
  Moment deadline_;
  _Z3_solver* solver_;
  _Z3_model* model_ = nullptr;
};

// What is added while this lives is taken back afterwards.
template <class AnySolver>
class Scope {
 public:
  explicit Scope(AnySolver& solver) : solver_(solver) { solver_.push(); }
  ~Scope() { solver_.pop(); }
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

 private:
  AnySolver& solver_;
};

}  // namespace polycert::smt
