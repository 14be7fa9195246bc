#include "trusted/base/term.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>
#include <unordered_set>

namespace certcheck {

namespace {

Sort sort_of(Op op, const std::vector<Term>& args) {
  switch (op) {
    case Op::Apply:
    case Op::Forall:
    case Op::Not:
    case Op::And:
    case Op::Or:
    case Op::Equal:
    case Op::Less:
    case Op::AtMost: return Sort::Bool;
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Div:
    case Op::Mod:
    case Op::Select:
    case Op::Builtin: return Sort::Int;
    case Op::Store:
    case Op::Zeros: return Sort::Array;
    case Op::Ite:
    case Op::Shared: return args.back()->sort;
    case Op::Constant:
    case Op::Symbol:
    case Op::Predicate: break;
  }
  throw std::logic_error("this kind of term has no arguments");
}

unsigned height_of(Op op, const std::vector<Term>& args) {
  if (op == Op::Shared) return args[0]->height < kTallTerm ? args[0]->height : 0;
  unsigned height = 0;
  for (const Term arg : args) height = std::max(height, arg->height + 1);
  return height;
}

// The term and what lies below it, going only into the parts for which `enters` holds.
std::vector<Term> reachable(Term term, bool (*enters)(Term)) {
  std::vector<Term> found = {term};
  std::unordered_set<Term> seen;
  for (size_t next = 0; next < found.size(); ++next) {
    const Term part = found[next];
    if (!enters(part)) continue;
    for (const Term arg : part->args) {
      const bool is_new = seen.insert(arg).second;
      if (is_new) found.push_back(arg);
    }
  }
  sort_by_id(found);
  return found;
}

bool is_conjunction(Term term) { return term->op == Op::And; }

}  // namespace

Terms::Terms()
    : truth_(add({.op = Op::Constant, .sort = Sort::Bool, .text = "true", .value = Integer(1)})),
      falsity_(add({.op = Op::Constant, .sort = Sort::Bool, .text = "false", .value = Integer(0)})),
      zero_(number(0)),
      one_(number(1)) {}

Term Terms::add(Node node) {
  node.id = size();
  nodes_.push_back(std::move(node));
  return &nodes_.back();
}

Term Terms::number(const Integer& value) {
  return add({.op = Op::Constant, .sort = Sort::Int, .value = value});
}

Term Terms::symbol(std::string_view name, Sort sort) {
  names_.emplace_back(name);
  return add({.op = Op::Symbol, .sort = sort, .text = names_.back()});
}

Term Terms::predicate(std::string_view name) {
  names_.emplace_back(name);
  return add({.op = Op::Predicate, .sort = Sort::Bool, .text = names_.back()});
}

Term Terms::make(Op op, std::vector<Term> args) {
  const Sort sort = sort_of(op, args);
  const unsigned height = height_of(op, args);
  return add({.op = op, .sort = sort, .height = height, .args = std::move(args)});
}

Term Terms::negate(Term term) {
  assert(term->sort == Sort::Bool);
  if (term == truth_) return falsity_;
  if (term == falsity_) return truth_;
  if (term->op == Op::Not) return term->args[0];
  return make(Op::Not, {term});
}

Term Terms::substitute(Term term, Substitution& images) {
  const auto known = images.find(term);
  if (known != images.end()) return known->second;

  std::vector<Term> args;
  args.reserve(term->args.size());
  for (const Term arg : term->args) args.push_back(substitute(arg, images));

  Term image = term;
  if (args != term->args) {
    image = make(term->op, std::move(args));
    set_text(image, term->text);
  }
  images[term] = image;
  return image;
}

std::vector<Term> parts(Term term) {
  return reachable(term, [](Term) { return true; });
}

std::vector<Term> conjuncts(Term term) {
  std::vector<Term> found = reachable(term, is_conjunction);
  std::erase_if(found, is_conjunction);
  return found;
}

std::vector<Term> free_symbols(Term term) {
  std::vector<Term> found = parts(term);
  std::unordered_set<Term> bound;
  for (const Term part : found) {
    if (part->op == Op::Forall) bound.insert(part->args.begin(), part->args.end() - 1);
  }
  std::erase_if(found, [&](Term part) { return part->op != Op::Symbol || bound.contains(part); });
  return found;
}

void sort_by_id(std::vector<Term>& terms) {
  std::sort(terms.begin(), terms.end(), [](Term a, Term b) { return a->id < b->id; });
}

}  // namespace certcheck
