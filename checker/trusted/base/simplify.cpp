#include "trusted/base/simplify.hpp"

#include <algorithm>

#include "trusted/base/evaluate.hpp"

namespace certcheck {

namespace {

// The Store that this array is, if it writes a constant cell.
Term constant_write(Term array) {
  while (array->op == Op::Shared) array = array->args[0];
  if (array->op == Op::Store && array->args[1]->op == Op::Constant) return array;
  return nullptr;
}

Term read_constant_cell(Terms& terms, Term array, Term index) {
  for (Term write = constant_write(array); write != nullptr; write = constant_write(array)) {
    if (write->args[1]->value == index->value) return write->args[2];
    array = write->args[0];
  }
  if (array->op == Op::Zeros) return terms.zero();
  return terms.make(Op::Select, {array, index});
}

}  // namespace

Term make_simplified(Terms& terms, Op op, std::vector<Term> args) {
  if (op == Op::Select && args[1]->op == Op::Constant) {
    return read_constant_cell(terms, args[0], args[1]);
  }
  std::vector<const Value*> values;
  values.reserve(args.size());
  for (const Term arg : args) values.push_back(&arg->value);
  const Value value = evaluate(op, values);
  const Term term = terms.make(op, std::move(args));
  // A big result stays a term: repeated squaring would fill the memory, whether or not it matters.
  if (!value || !value->is_word()) return term;
  if (term->sort == Sort::Int) return terms.number(*value);
  return is_true(*value) ? terms.truth() : terms.falsity();
}

Table as_table(Term array) {
  Table table;
  for (Term write = constant_write(array); write != nullptr; write = constant_write(array)) {
    // The latest write comes first, and emplace keeps it.
    table.cells.emplace(*write->args[1]->value, write->args[2]);
    array = write->args[0];
  }
  table.rest = array;
  return table;
}

std::optional<TableBounds> bounds_of(const Table& table) {
  std::optional<TableBounds> bounds;
  for (const auto& [index, cell] : table.cells) {
    if (cell->op != Op::Constant) return std::nullopt;
    const Integer& value = *cell->value;
    if (!bounds) {
      bounds = TableBounds{index, index, value, value};
      continue;
    }
    if (index != bounds->last + 1) return std::nullopt;
    bounds->last = index;
    bounds->least = std::min(bounds->least, value);
    bounds->greatest = std::max(bounds->greatest, value);
  }
  return bounds;
}

}  // namespace certcheck
