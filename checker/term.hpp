// Terms over integers, Booleans and arrays: the one language that every reader translates into.
#pragma once

#include <deque>
#include <optional>
#include <unordered_map>
#include <vector>

#include "integer.hpp"
#include "source.hpp"

namespace certcheck {

using std::vector;

enum class Sort : char { Bool, Int, Array };

// These mean what they do in SMT-LIB. And, Or and Add take any number of arguments. Forall's are
// its variables, then its body. Apply's are the symbol of a predicate, then what it is applied to.
// clang-format off
enum class Op : char { Constant, Symbol, Not, And, Or, Ite, Equal, Less, AtMost, Add, Subtract,
                       Multiply, Div, Mod, Select, Store, Forall, Apply };
// clang-format on

// Terms share their parts. Symbols are told apart by address, so a name captures nothing.
using Term = const struct Node*;

struct Node {
  Op op;
  Sort sort;
  unsigned id, height;
  vector<Term> args;
  Term axiom = nullptr;   // Of a symbol: what always holds of it.
  string_view text = {};  // For messages only: a symbol's name, or the term as it was written.
  Integer value = 0;      // Of a constant; false and true are 0 and 1.
};

// A value is missing where it depends on a missing one, a division by zero or a quantifier.
using Value = std::optional<Integer>;
using Substitution = std::unordered_map<Term, Term>;

// Makes terms, numbers them from 0 and owns them.
class Terms {
  std::deque<Node> nodes_;
  std::deque<string> names_;

 public:
  size_t size() const { return nodes_.size(); }
  Node* make(Op op, vector<Term> args);
  Node* constant(const Integer& value, Sort sort = Sort::Int);
  Node* symbol(string_view name, Sort sort);
  Term negate(Term term) { return term->op == Op::Not ? term->args[0] : make(Op::Not, {term}); }
  Term implies(Term a, Term b) { return a == truth ? b : make(Op::Or, {negate(a), b}); }
  // Every quantifier is copied with new variables. `done` grows to hold each part's image.
  Term substitute(Term term, Substitution& done);
  // A table of values by id, in which only the constants are filled in.
  vector<Value> constants() const;

  const Term truth = constant(1, Sort::Bool), falsity = constant(0, Sort::Bool), zero = constant(0);
  vector<Term> bound;  // The variables of all quantifiers, in the order in which they were made.
};

// Each part of a term once, the oldest first, so that arguments come before their uses.
vector<Term> parts(Term term);
vector<Term> free_symbols(Term term);
vector<Term> conjuncts(Term term);

// The value of a term, given those of its arguments in a table by id.
Value evaluate(Term term, const vector<Value>& values);

}  // namespace certcheck
