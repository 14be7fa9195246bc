// An assertion as it was written, and the Horn clauses that it stands for.
#pragma once

#include "analyzer/ir/clauses.hpp"

namespace polycert::horn {

struct Structure;

// A plain expression, or a formula with predicates or quantifiers in it.
struct Term {
  Expr plain;  // Beside a structure it is `true`, which gives the sort.
  std::shared_ptr<const Structure> structure;
  std::size_t height = 0;

  Sort sort() const { return plain.sort(); }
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

// At least one clause, and all have the same head. Throws InputError unless the formula is Horn.
std::vector<Clause> clauses_of(const Term& assertion, const std::vector<Sort>& variables);

}  // namespace polycert::horn
