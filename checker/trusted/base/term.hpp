// Terms over integers, Booleans and arrays: the one language that every reader translates into.
//
// Terms share their parts. Symbols are told apart by address and not by name, so a name captures
// nothing.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "trusted/base/integer.hpp"

namespace certcheck {

enum class Sort : char { Bool, Int, Array };

// Those with no comment mean what they do in SMT-LIB.
enum class Op : char {
  Constant,
  Symbol,
  Predicate,  // Of Horn clauses. It stands only as the first argument of Apply.
  Apply,      // A predicate, then what it is applied to.
  Shared,     // The same as its one argument, which has no variable of an enclosing quantifier.
  Forall,     // Its variables, then its body.
  Not,
  And,  // And, Or and Add take any number of arguments.
  Or,
  Ite,
  Equal,
  Less,
  AtMost,
  Add,
  Subtract,
  Multiply,
  Div,
  Mod,
  Select,
  Store,
  Zeros,    // The array whose every cell is 0. It has no arguments.
  Builtin,  // A built-in function of .w and its arguments. It stands only in a program.
};

struct Node;
using Term = const Node*;
using Substitution = std::unordered_map<Term, Term>;

// Of an integer, or of a Boolean as 0 or 1. It is missing where it cannot be worked out.
using Value = std::optional<Integer>;

struct Node {
  Op op;
  Sort sort;
  unsigned id = 0;      // Greater than those of the arguments.
  unsigned height = 0;  // See also kTallTerm.
  std::vector<Term> args = {};
  Term axiom = nullptr;        // What always holds of it, if anything.
  std::string_view text = {};  // For messages: a name, or the term as it was written.
  Value value = {};            // Of a constant.
};

// A solver gets a name for a Shared term whose argument is this tall, so that long code cannot
// exhaust its stack. The height of such a term starts again from 0.
constexpr unsigned kTallTerm = 100;

// Makes terms, numbers them from 0 and owns them.
class Terms {
 public:
  Terms();
  Terms(const Terms&) = delete;
  Terms& operator=(const Terms&) = delete;

  unsigned size() const { return nodes_.size(); }
  Term at(unsigned id) const { return &nodes_[id]; }

  Term truth() const { return truth_; }
  Term falsity() const { return falsity_; }
  Term zero() const { return zero_; }
  Term one() const { return one_; }

  Term number(const Integer& value);
  Term symbol(std::string_view name, Sort sort);
  Term predicate(std::string_view name);
  // The arguments must suit the operator.
  Term make(Op op, std::vector<Term> args);
  Term negate(Term term);

  void set_axiom(Term term, Term axiom) { nodes_[term->id].axiom = axiom; }
  void set_text(Term term, std::string_view text) { nodes_[term->id].text = text; }

  // Replaces the keys of `images` by their values; `images` grows to hold the image of each part.
  // No value may mention a variable that the term binds.
  Term substitute(Term term, Substitution& images);

 private:
  Term add(Node node);

  std::deque<Node> nodes_;
  std::deque<std::string> names_;
  Term truth_;
  Term falsity_;
  Term zero_;
  Term one_;
};

// Each part of a term once, the oldest first, so that arguments come before their uses.
std::vector<Term> parts(Term term);

// Terms that are no conjunctions, and whose conjunction is the term.
std::vector<Term> conjuncts(Term term);

// The symbols of a term, other than those that a quantifier in it binds.
std::vector<Term> free_symbols(Term term);

void sort_by_id(std::vector<Term>& terms);

}  // namespace certcheck
