#include "term.hpp"

#include <algorithm>
#include <unordered_set>

namespace certcheck {

Node* Terms::make(Op op, vector<Term> args) {
  Sort sort = op >= Op::Add && op <= Op::Select ? Sort::Int : Sort::Bool;
  if (op == Op::Ite || op == Op::Store) sort = args[op == Op::Ite ? 1 : 0]->sort;
  unsigned height = 0;
  for (const Term arg : args) height = std::max(height, arg->height + 1);
  return &nodes_.emplace_back(Node{op, sort, unsigned(size()), height, std::move(args)});
}

Node* Terms::constant(const Integer& value, Sort sort) {
  return &nodes_.emplace_back(Node{Op::Constant, sort, unsigned(size()), 0, {}, {}, {}, value});
}

Node* Terms::symbol(string_view name, Sort sort) {
  const string_view kept = names_.emplace_back(name);
  return &nodes_.emplace_back(Node{Op::Symbol, sort, unsigned(size()), 0, {}, {}, kept});
}

Term Terms::substitute(Term term, Substitution& done) {
  if (const auto found = done.find(term); found != done.end()) return found->second;
  vector<Term> args = term->args;
  for (size_t k = 0; term->op == Op::Forall && k + 1 < args.size(); ++k) {
    done[args[k]] = bound.emplace_back(symbol(args[k]->text, args[k]->sort));
  }
  for (Term& arg : args) arg = substitute(arg, done);
  if (args == term->args) return done[term] = term;
  Node* const image = make(term->op, std::move(args));
  image->text = term->text;
  return done[term] = image;
}

vector<Value> Terms::constants() const {
  vector<Value> values;
  for (const Node& node : nodes_) values.push_back(node.op == Op::Constant ? node.value : Value());
  return values;
}

static vector<Term> reachable(Term term, bool through_and_only) {
  vector<Term> found = {term};
  std::unordered_set<Term> seen;
  for (size_t next = 0; next < found.size(); ++next) {
    if (through_and_only && found[next]->op != Op::And) continue;
    for (const Term arg : found[next]->args) {
      if (seen.insert(arg).second) found.push_back(arg);
    }
  }
  std::ranges::sort(found, {}, &Node::id);
  return found;
}

vector<Term> parts(Term term) { return reachable(term, false); }

vector<Term> free_symbols(Term term) {
  vector<Term> found = parts(term);
  std::unordered_set<Term> bound;
  for (const Term part : found) {
    if (part->op == Op::Forall) bound.insert(part->args.begin(), part->args.end() - 1);
  }
  std::erase_if(found, [&](Term part) { return part->op != Op::Symbol || bound.contains(part); });
  return found;
}

vector<Term> conjuncts(Term term) {
  vector<Term> found = reachable(term, true);
  std::erase_if(found, [](Term part) { return part->op == Op::And; });
  return found;
}

Value evaluate(Term term, const vector<Value>& values) {
  const auto arg = [&](size_t k) -> const Value& { return values[term->args[k]->id]; };
  if (term->op == Op::Ite && arg(0)) return arg(*arg(0) == 0 ? 2 : 1);
  const bool connective = term->op == Op::And || term->op == Op::Or, decisive = term->op == Op::Or;
  bool missing = false;
  Integer sum;
  for (size_t k = 0; k < term->args.size(); ++k) {
    if (connective && arg(k) == Integer(decisive)) return decisive;
    if (term->op == Op::Add && arg(k)) sum = sum + *arg(k);
    missing |= !arg(k);
  }
  if (missing || ((term->op == Op::Div || term->op == Op::Mod) && *arg(1) == 0)) return {};
  switch (term->op) {
    case Op::Not: return *arg(0) == 0;
    case Op::And: return true;
    case Op::Or: return false;
    case Op::Equal: return *arg(0) == *arg(1);
    case Op::Less: return *arg(0) < *arg(1);
    case Op::AtMost: return !(*arg(1) < *arg(0));
    case Op::Add: return sum;
    case Op::Subtract: return *arg(0) - *arg(1);
    case Op::Multiply: return *arg(0) * *arg(1);
    case Op::Div: return arg(0)->div(*arg(1));
    case Op::Mod: return *arg(0) - *arg(1) * arg(0)->div(*arg(1));
    default: return {};
  }
}

}  // namespace certcheck
