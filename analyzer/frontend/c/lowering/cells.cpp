#include "analyzer/frontend/c/lowering/cells.hpp"

#include <fmt/format.h>

namespace polycert::c {

Cells::Cells(Code& code, Plan plan) : code_(code), plan_(std::move(plan)) {
  const Segment& segment = plan_.segment;
  const bool starts_unwritten = plan_.start == Start::unwritten;
  if (segment.shape.may_point) object_ = code.global({segment.name + "_object"});
  if (plan_.has_shadow || (starts_unwritten && code.checks(CheckKind::uninitialized))) {
    shadow_ = code.global({segment.name + (starts_unwritten ? "_written" : "_unwritten")});
    if (starts_unwritten && plan_.is_array && !plan_.is_pooled)
      filled_ = code.global({segment.name + "_filled"});
  }
  const std::string flag = starts_unwritten && !plan_.is_array ? shadow_ : "";
  bits_ = code.global({segment.name, segment.is_shown ? segment.name : "", plan_.function,
                       segment.form, width(), 1, object_, flag});
}

void Cells::fill(const std::string& column, const Number& count,
                 const std::vector<Number>& values) const {
  if (column.empty()) return;
  if (!plan_.is_array) return code_.assign(column, values.empty() ? 0 : values[0]);
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const Number& value : values) texts.push_back(value.text());
  while (!texts.empty() && texts.back() == "0") texts.pop_back();
  code_.line(fmt::format("array {}[{}] := [{}]", column, count.text(), fmt::join(texts, ", ")));
}

void Cells::make_arbitrary(const Number& count, const Input& input) const {
  const Range range = Range::of_bits(width(), plan_.segment.shape.view != View::as_unsigned);
  code_.input_line(
      plan_.is_array ? fmt::format("array {}[{}]", bits_, count.text())
                     : fmt::format("forget {} in {}, {}", bits_, range.low.str(), range.high.str()),
      input);
}

void Cells::reset(const Number& count, const std::vector<Scalar>& given) const {
  std::vector<Number> bits;
  std::vector<Number> objects;
  for (const Scalar& cell : given) {
    code_.guess(object_.empty() ? equal(cell.object, 0) : 1, "a pointer in an initialiser");
    bits.push_back(
        wrapped(code_, cell.bits, width(), plan_.segment.shape.view != View::as_unsigned));
    objects.push_back(cell.object);
  }
  if (plan_.start == Start::arbitrary || (plan_.start == Start::unwritten && !has_shadow())) {
    make_arbitrary(count, plan_.input);
  } else {
    fill(bits_, count, bits);
  }
  fill(object_, count, objects);
  fill(shadow_, count, {});
  if (!filled_.empty()) code_.assign(filled_, 0);
}

void Cells::havoc(const Number& count, const Input& input) const {
  make_arbitrary(count, input);
  if (!filled_.empty()) return code_.assign(filled_, count);
  fill(shadow_, count, {plan_.start == Start::unwritten ? all_bits() : 0});
}

unsigned Cells::first_bit_of(unsigned cell, unsigned count) const {
  return width() * (plan_.is_little_endian ? cell : count - 1 - cell);
}

Number Cells::fetch(const std::string& column, const Number& index, const Range& range) const {
  return plan_.is_array ? code_.compute(column + "[" + index.text() + "]", range)
                        : Number(column, range);
}

void Cells::put(const std::string& column, const Number& index, const Number& value) const {
  code_.assign(plan_.is_array ? column + "[" + index.text() + "]" : column, value);
}

Number Cells::undefined_at(const Number& index) const {
  const Range masks = Range::of_bits(width(), false);
  if (plan_.start != Start::unwritten) return fetch(shadow_, index, masks);
  if (filled_.empty()) return all_bits() - fetch(shadow_, index, masks);
  Number mask = code_.compute("0", masks);
  code_.when(at_most(Number(filled_, Range::of_offsets()), index),
             [&] { code_.assign(mask.operand(), all_bits() - fetch(shadow_, index, masks)); });
  return mask;
}

Scalar Cells::read(const Number& index, unsigned bytes) const {
  const unsigned count = bytes / plan_.segment.cell;
  const View view = plan_.segment.shape.view;
  Scalar result{8 * bytes};
  result.is_offset = count == 1 && view == View::as_offset;
  for (unsigned cell = 0; cell < count; ++cell) {
    const Integer weight = Integer::power_of_two(first_bit_of(cell, count));
    if (has_shadow())
      result.undefined = result.undefined + undefined_at(index + cell).times(weight);
    const Number bits = fetch(bits_, index + cell, range_of(view, width()));
    // Each write keeps to the range, and an input that does not is no value of the cell.
    if (plan_.is_array && view != View::as_offset) code_.state(bits, bits.range());
    result.bits =
        result.bits + (count == 1 ? bits : wrapped(code_, bits, width(), false).times(weight));
    if (object_.empty()) continue;
    const Number object = object_at(index + cell);
    if (cell == 0) result.object = object;
    code_.guess(equal(object, result.object.times(weight_of_byte(cell * plan_.segment.cell))),
                "a value with only some bytes of a pointer");
  }
  return result;
}

void Cells::write(const Number& index, unsigned bytes, Scalar value) const {
  if (!has_shadow()) {
    code_.guess(equal(std::exchange(value.undefined, 0), 0),
                "a copy of memory that was never written");
  }
  const unsigned count = bytes / plan_.segment.cell;
  if (count == 1) return write_cell(index, value);
  if (object_.empty()) value = {value.width, plain(code_, value), 0, value.undefined};
  const Number bits = code_.copy(value.bits);
  for (unsigned cell = 0; cell < count; ++cell) {
    const unsigned first = first_bit_of(cell, count);
    const Number undefined =
        wrapped(code_, shifted_right(code_, value.undefined, first), width(), false);
    const Number object = value.object.times(weight_of_byte(cell * plan_.segment.cell));
    write_cell(index + cell, {width(), shifted_right(code_, bits, first), object, undefined});
  }
}

void Cells::write_cell(const Number& index, const Scalar& value) const {
  Scalar written = value;
  written.undefined = 0;
  const std::vector<Number> parts = slot().pack(code_, written);
  std::vector<Assignment> assignments{{bits_, parts[0]}};
  if (!object_.empty()) assignments.push_back({object_, parts[1]});
  if (has_shadow()) {
    assignments.push_back({shadow_, plan_.start == Start::unwritten ? all_bits() - value.undefined
                                                                    : value.undefined});
  }
  if (!plan_.is_array) return code_.assign_together(assignments);
  for (const auto& [column, part] : assignments) put(column, index, part);
  if (filled_.empty()) return;
  const Number filled(filled_, Range::of_offsets());
  code_.when(
      equal(value.undefined, 0),
      [&] { code_.when(equal(filled, index), [&] { code_.assign(filled_, filled + 1); }); },
      [&] { code_.when(less(index, filled), [&] { code_.assign(filled_, index); }); });
}

}  // namespace polycert::c
