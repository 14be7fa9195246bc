// smt/ in terms of Expr. Variables with the same number and sort are the same unknown.
#pragma once

#include <unordered_map>

#include "analyzer/ir/expr.hpp"
#include "analyzer/numeric/interval.hpp"
#include "analyzer/system/deadline.hpp"
#include "smt/session.hpp"

namespace polycert {

using smt::Answer;
using smt::Scope;

Op operator_of(smt::Op op);
Sort sort_of(smt::Sort sort);

// A Z3 context and the expressions translated into it. It is slow to make: share one.
class Smt {
 public:
  smt::Context& context() { return context_; }
  smt::Term term(const Expr& e);
  std::vector<smt::Term> terms(const std::vector<Expr>& list);
  // Of a number; 0 or 1 of a truth value.
  Integer value_of(smt::Term literal) const;

 private:
  smt::Term translate(const Expr& e);
  smt::Term truncating(Op op, smt::Term dividend, smt::Term divisor);

  smt::Context context_;
  std::unordered_map<std::uint64_t, smt::Term> unknowns_;
  // Holds each expression, so that its id is not used again.
  std::unordered_map<const void*, std::pair<Expr, smt::Term>> translated_;
};

// Past its deadline, every answer is `unknown`.
class Solver {
 public:
  using Kind = smt::Session::Kind;

  Solver(Smt& smt, const Deadline& deadline, Kind kind = Kind::light)
      : smt_(smt), session_(smt.context(), deadline.moment(), kind) {}

  void set_deadline(const Deadline& deadline) { session_.set_deadline(deadline.moment()); }
  void add(const Expr& formula) { session_.add(smt_.term(formula)); }
  void push() { session_.push(); }
  void pop() { session_.pop(); }
  Answer check(const std::vector<Expr>& assumptions = {});
  // With `formula` too, which is taken back; the model is gone afterwards.
  Answer check_with(const Expr& formula);

  // After `sat`, of an integer or a Boolean (0 or 1).
  Integer value(const Expr& e) { return smt_.value_of(session_.value(smt_.term(e))); }
  // After `sat`, of the variables from `first` on, with these sorts; an array is 0.
  std::vector<Integer> values(const std::vector<Sort>& sorts, Var first = 0);
  // After `unsat`: the places, in order, of assumptions that cannot hold together.
  std::vector<std::size_t> core();

  // See smt/queries.hpp.
  std::optional<std::vector<std::vector<bool>>> all_sat(const std::vector<Expr>& atoms,
                                                        std::size_t limit);
  // Covers the values of `e` in all models; exact, short of a timeout or bounds past 2^256.
  Interval bounds(const Expr& e);

 private:
  Smt& smt_;
  smt::Session session_;
  std::vector<smt::Term> assumed_;
};

}  // namespace polycert
