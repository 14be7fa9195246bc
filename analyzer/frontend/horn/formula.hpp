// An assertion as it was written, and the Horn clauses that it stands for. The assertion's negation
// is put into disjunctive normal form over its predicates, and each disjunct becomes a clause.
// Subformulas without predicates are left whole.
#pragma once

#include "analyzer/ir/clauses.hpp"

namespace polycert::horn {

struct Structure;

// A plain expression, or a formula with predicates or quantifiers in it.
struct Term {
  Expr plain;  // Beside a structure it is `true`, which gives the sort.
  std::shared_ptr<const Structure> structure;
  std::size_t height = 0;

  const ExprType& sort() const { return plain.type(); }
  const void* id() const { return structure ? structure.get() : plain.id(); }
};

// Bound variables are numbered across the whole assertion, so a quantifier need not list its own.
struct Structure {
  enum class Kind : std::uint8_t { atom, negation, conjunction, disjunction, forall, exists };
  Kind kind = Kind::atom;
  Position at;
  std::vector<Term> operands;
  Atom atom;
};

// The term of a command, with all its variables.
struct Formula {
  Term term;
  std::vector<ExprType> variables;  // By Var.
  std::vector<Var> free_variables;  // Those of `declare-var`, in increasing order.
};

Formula negated(Formula formula, Position at);

// At least one clause, and all have the same head. Their variables are renumbered so that the free
// ones come first. Throws InputError unless the formula is Horn.
std::vector<Clause> clauses_of(const Formula& formula);

}  // namespace polycert::horn
