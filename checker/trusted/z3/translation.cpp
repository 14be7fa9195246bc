#include "trusted/z3/translation.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "trusted/base/text.hpp"

namespace certcheck {

namespace {

// Z3's theory of arrays takes quadratic time on a chain of writes. From this many constant cells
// on, a read becomes a binary search instead.
constexpr size_t kLargeTable = 32;

z3::sort translate_sort(z3::context& context, Sort sort) {
  switch (sort) {
    case Sort::Bool: return context.bool_sort();
    case Sort::Int: return context.int_sort();
    case Sort::Array: return context.array_sort(context.int_sort(), context.int_sort());
  }
  throw std::logic_error("unknown sort");
}

// Z3 prints an empty `and` or `or` in a form that other solvers refuse.
z3::expr all_of(const z3::expr_vector& args) {
  return args.empty() ? args.ctx().bool_val(true) : z3::mk_and(args);
}

z3::expr any_of(const z3::expr_vector& args) {
  return args.empty() ? args.ctx().bool_val(false) : z3::mk_or(args);
}

}  // namespace

Translation::Translation(z3::context& context, const Query& query)
    : context_(context), opaque_(query.opaque), conjuncts_(context), formula_(context) {
  z3::expr_vector goals(context);
  for (const Term goal : query.goals) goals.push_back(translate(goal));
  conjuncts_.push_back(!all_of(goals));
  for (const Term fact : query.facts) conjuncts_.push_back(translate(fact));
  while (!axioms_.empty()) {
    const Term axiom = axioms_.back();
    axioms_.pop_back();
    conjuncts_.push_back(translate(axiom));
  }
  formula_ = all_of(conjuncts_);
}

// Without recursion, since the values in long code are very deep.
z3::expr Translation::translate(Term root) {
  std::vector<Term> needed;
  std::unordered_set<Term> seen;
  std::vector<Term> waiting = {root};
  while (!waiting.empty()) {
    const Term term = waiting.back();
    waiting.pop_back();
    if (images_.contains(term) || seen.contains(term)) continue;
    seen.insert(term);
    needed.push_back(term);
    for (const Term operand : operands(term)) waiting.push_back(operand);
  }
  sort_by_id(needed);
  for (const Term term : needed) images_.emplace(term, build(term));
  return image(root);
}

// The terms whose images build() uses. All of them are older than the term.
std::vector<Term> Translation::operands(Term term) {
  if (term->op == Op::Shared && opaque_.contains(term)) return {};
  if (term->op != Op::Select || opaque_.contains(term->args[0])) return term->args;

  Table table = as_table(term->args[0]);
  if (table.cells.size() < kLargeTable) return term->args;
  std::vector<Term> result = {term->args[1], table.rest};
  for (const auto& [index, value] : table.cells) result.push_back(value);
  tables_[term] = std::move(table);
  return result;
}

z3::expr_vector Translation::images(const std::vector<Term>& terms) const {
  z3::expr_vector result(context_);
  for (const Term term : terms) result.push_back(image(term));
  return result;
}

z3::expr Translation::build(Term term) {
  const auto arg = [&](size_t k) -> const z3::expr& { return image(term->args[k]); };
  if (term->axiom != nullptr) axioms_.push_back(term->axiom);
  switch (term->op) {
    case Op::Constant:
      if (term->sort == Sort::Bool) return context_.bool_val(*term->value == 1);
      return number(*term->value);
    case Op::Symbol: return unknown(term);
    case Op::Shared: return shared(term);
    case Op::Forall: return forall(term);
    case Op::Not: return !arg(0);
    case Op::And: return all_of(images(term->args));
    case Op::Or: return any_of(images(term->args));
    case Op::Ite: return z3::ite(arg(0), arg(1), arg(2));
    case Op::Equal: return arg(0) == arg(1);
    case Op::Less: return arg(0) < arg(1);
    case Op::AtMost: return arg(0) <= arg(1);
    case Op::Add: return z3::sum(images(term->args));
    case Op::Subtract: return arg(0) - arg(1);
    case Op::Multiply: return arg(0) * arg(1);
    case Op::Div: return unless_by_zero("div_by_zero", arg(0) / arg(1));
    case Op::Mod: return unless_by_zero("mod_by_zero", z3::mod(arg(0), arg(1)));
    case Op::Select: return select(term);
    case Op::Store: return z3::store(arg(0), arg(1), arg(2));
    case Op::Zeros: return z3::const_array(context_.int_sort(), context_.int_val(0));
    case Op::Builtin:
    case Op::Predicate:
    case Op::Apply: break;
  }
  throw std::logic_error("a predicate or a built-in function is left in an obligation");
}

// The id keeps different terms apart, whatever their names.
z3::expr Translation::unknown(Term term) const {
  const std::string name = fmt::format("v{}_{}", term->id, printable(term->text));
  return context_.constant(name.c_str(), translate_sort(context_, term->sort));
}

z3::expr Translation::shared(Term term) {
  if (opaque_.contains(term)) return unknown(term);
  const Term meaning = term->args[0];
  if (meaning->height < kTallTerm) return image(meaning);
  z3::expr name = unknown(term);
  conjuncts_.push_back(name == image(meaning));
  return name;
}

z3::expr Translation::forall(Term term) const {
  const std::vector<Term> variables(term->args.begin(), term->args.end() - 1);
  return z3::forall(images(variables), image(term->args.back()));
}

// By zero the result is an unknown function of the dividend, whatever Z3 would make of it.
z3::expr Translation::unless_by_zero(const char* name, const z3::expr& division) const {
  const z3::expr dividend = division.arg(0);
  const z3::expr divisor = division.arg(1);
  if (divisor.is_numeral() && !z3::eq(divisor, context_.int_val(0))) return division;
  const z3::func_decl by_zero = context_.function(name, context_.int_sort(), context_.int_sort());
  return z3::ite(divisor == 0, by_zero(dividend), division);
}

z3::expr Translation::select(Term term) {
  const z3::expr& index = image(term->args[1]);
  if (opaque_.contains(term->args[0])) return select_from_opaque(term->args[0], index);
  const auto found = tables_.find(term);
  if (found == tables_.end()) return z3::select(image(term->args[0]), index);
  const Table& table = found->second;
  const std::vector<Cell> cells(table.cells.begin(), table.cells.end());
  return look_up(index, cells, 0, cells.size(), z3::select(image(table.rest), index));
}

// Most goals need only the bounds of a large table. So the unknown cell is clamped to them, which
// leaves its true value as it is.
z3::expr Translation::select_from_opaque(Term array, const z3::expr& index) {
  if (!bounds_.contains(array)) {
    const Table table = as_table(array);
    bounds_[array] = table.cells.size() < kLargeTable ? std::nullopt : bounds_of(table);
  }
  const std::optional<TableBounds>& bounds = bounds_.at(array);
  z3::expr cell = z3::select(image(array), index);
  if (!bounds) return cell;
  const z3::expr is_inside = number(bounds->first) <= index && index <= number(bounds->last);
  const z3::expr clamped = z3::max(number(bounds->least), z3::min(cell, number(bounds->greatest)));
  return z3::ite(is_inside, clamped, cell);
}

// The value at `index`, given that it is none of the sorted cells outside [begin, end).
z3::expr Translation::look_up(const z3::expr& index, const std::vector<Cell>& cells, size_t begin,
                              size_t end, const z3::expr& otherwise) const {
  if (end - begin > 1) {
    const size_t middle = begin + (end - begin) / 2;
    const z3::expr below = look_up(index, cells, begin, middle, otherwise);
    const z3::expr above = look_up(index, cells, middle, end, otherwise);
    return z3::ite(index < number(cells[middle].first), below, above);
  }
  const auto& [key, value] = cells[begin];
  // Between the first and the last cell, the tests so far say that key <= index < the next key.
  const bool is_inner = begin > 0 && end < cells.size();
  if (is_inner && cells[end].first == key + 1) return image(value);
  return z3::ite(index == number(key), image(value), otherwise);
}

}  // namespace certcheck
