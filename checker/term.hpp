// Terms over integers, Booleans and arrays: the one language that every reader translates into.
#pragma once

#include <deque>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "integer.hpp"

namespace certcheck {

enum Sort : char { Bool, Int, Array };

// These mean what they do in SMT-LIB. And, Or and Add take any number of arguments. Forall's are
// its variables, then its body. Apply's are the symbol of a predicate, then what it is applied to.
// clang-format off
enum Op : char { Constant, Symbol, Not, And, Or, Ite, Equal, Less, AtMost, Add, Subtract, Multiply,
                 Div, Mod, Select, Store, Forall, Apply };
// clang-format on

// Terms share their parts. Symbols are told apart by address, so a name captures nothing.
using Term = const struct Node*;
using Substitution = std::unordered_map<Term, Term>;
// A value is missing where it depends on a missing one, a division by zero or a quantifier.
using Value = std::optional<Integer>;

struct Node {
  Op op;
  Sort sort;
  unsigned id, height = 0;
  vector<Term> args = {};
  mutable Term axiom = nullptr;   // Of a symbol: what always holds of it.
  mutable string_view text = {};  // A symbol's name, or the term as it was written.
  Value value = {};               // Of a constant; false and true are 0 and 1.
};

// Makes terms, numbers them from 0 and owns them.
class Terms {
  std::deque<Node> nodes_;
  std::deque<string> names_;

 public:
  unsigned size() const { return nodes_.size(); }

  Term constant(const Integer& value, Sort sort = Int, string_view text = "") {
    return &nodes_.emplace_back(Node{Constant, sort, size(), 0, {}, nullptr, text, value});
  }
  Term symbol(string_view name, Sort sort) {
    return &nodes_.emplace_back(Node{Symbol, sort, size(), 0, {}, {}, names_.emplace_back(name)});
  }
  Term bound_symbol(string_view name, Sort sort) { return bound.emplace_back(symbol(name, sort)); }
  Term make(Op op, vector<Term> args) {
    Sort sort = op >= Add && op <= Select ? Int : Bool;
    if (op == Ite || op == Store) sort = args[op == Ite ? 1 : 0]->sort;
    unsigned height = 0;
    for (const Term arg : args) height = std::max(height, arg->height + 1);
    return &nodes_.emplace_back(Node{op, sort, size(), height, std::move(args)});
  }
  Term negate(Term term) { return term->op == Not ? term->args[0] : make(Not, {term}); }

  // Every quantifier is copied with new variables. `done` grows to hold the image of each part.
  Term substitute(Term term, Substitution& done) {
    if (const auto found = done.find(term); found != done.end()) return found->second;
    vector<Term> args = term->args;
    for (size_t k = 0; term->op == Forall && k + 1 < args.size(); ++k) {
      done[args[k]] = bound_symbol(args[k]->text, args[k]->sort);
    }
    for (Term& arg : args) arg = substitute(arg, done);
    const Term image = args == term->args ? term : make(term->op, std::move(args));
    image->text = term->text;
    return done[term] = image;
  }

  // A table of values by id, in which only the constants are filled in.
  vector<Value> constants() const {
    vector<Value> values;
    for (const Node& node : nodes_) values.push_back(node.value);
    return values;
  }

  const Term truth = constant(1, Bool, "true"), falsity = constant(0, Bool, "false");
  const Term zero = constant(0), one = constant(1);
  vector<Term> bound;  // The variables of quantifiers, in the order in which they were made.
};

// Each part of a term once, the oldest first, so that arguments come before their uses.
inline vector<Term> parts(Term term, bool through_and_only = false) {
  vector<Term> found = {term};
  std::unordered_set<Term> seen;
  for (size_t next = 0; next < found.size(); ++next) {
    if (through_and_only && found[next]->op != And) continue;
    const auto is_new = [&](Term arg) { return seen.insert(arg).second; };
    std::ranges::copy_if(found[next]->args, std::back_inserter(found), is_new);
  }
  std::ranges::sort(found, {}, &Node::id);
  return found;
}

inline vector<Term> conjuncts(Term term) {
  vector<Term> found = parts(term, true);
  std::erase_if(found, [](Term part) { return part->op == And; });
  return found;
}

inline vector<Term> free_symbols(Term term) {
  vector<Term> found = parts(term);
  std::unordered_set<Term> bound;
  for (const Term part : found) {
    if (part->op == Forall) bound.insert(part->args.begin(), part->args.end() - 1);
  }
  std::erase_if(found, [&](Term part) { return part->op != Symbol || bound.contains(part); });
  return found;
}

// The value of an operation, given those of its arguments in a table by id.
inline Value evaluate(Term term, const vector<Value>& values) {
  const auto arg = [&](size_t k) -> const Value& { return values[term->args[k]->id]; };
  const Op op = term->op;
  if (op == Ite && arg(0)) return arg(*arg(0) == 0 ? 2 : 1);
  bool missing = false;
  Integer sum;
  for (size_t k = 0; k < term->args.size(); ++k) {
    if ((op == And && arg(k) == 0) || (op == Or && arg(k) == 1)) return op == Or;
    if (op == Add && arg(k)) sum = sum + *arg(k);
    missing |= !arg(k);
  }
  if (missing || ((op == Div || op == Mod) && *arg(1) == 0)) return {};
  switch (op) {
    case Not: return *arg(0) == 0;
    case And: return true;
    case Or: return false;
    case Equal: return *arg(0) == *arg(1);
    case Less: return *arg(0) < *arg(1);
    case AtMost: return !(*arg(1) < *arg(0));
    case Add: return sum;
    case Subtract: return *arg(0) - *arg(1);
    case Multiply: return *arg(0) * *arg(1);
    case Div: return arg(0)->div(*arg(1));
    case Mod: return *arg(0) - *arg(1) * arg(0)->div(*arg(1));
    default: return {};
  }
}

}  // namespace certcheck
