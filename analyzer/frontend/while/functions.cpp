#include "analyzer/frontend/while/functions.hpp"

#include <algorithm>
#include <cassert>

#include "analyzer/frontend/while/floating.hpp"

namespace polycert::w {

namespace {

constexpr FunctionInfo functions[] = {{"unsigned", Function::to_unsigned, 1, 256},
                                      {"signed", Function::to_signed, 1, 256},
                                      {"bit_and", Function::bit_and, 2, 128},
                                      {"bit_or", Function::bit_or, 2, 128},
                                      {"bit_xor", Function::bit_xor, 2, 128},
                                      {"shift_left", Function::shift_left, 2, 256},
                                      {"shift_right", Function::shift_right, 2, 256},
                                      {"float_add", Function::float_add, 2, 80},
                                      {"float_subtract", Function::float_subtract, 2, 80},
                                      {"float_multiply", Function::float_multiply, 2, 80},
                                      {"float_divide", Function::float_divide, 2, 80},
                                      {"float_remainder", Function::float_remainder, 2, 80},
                                      {"float_sqrt", Function::float_sqrt, 1, 80},
                                      {"float_compare", Function::float_compare, 2, 80},
                                      {"float_from_integer", Function::float_from_integer, 1, 80},
                                      {"float_to_integer", Function::float_to_integer, 1, 80},
                                      {"float_resize", Function::float_resize, 1, 80}};

Integer wrapped(const Integer& value, unsigned width) {
  return euclid_mod(value, Integer::power_of_two(width));
}

Bits bits_of(const Integer& value, unsigned width) { return magnitude_of(wrapped(value, width)); }

Integer shift_factor(const Integer& count, unsigned width) {
  return Integer::power_of_two(euclid_mod(count, width).small());
}

std::optional<Integer> floating_value(const Term& term, const Integer& a, const Integer& b) {
  if (!has_format(term.width) || !has_format(term.result_width)) return std::nullopt;
  if (term.function == Function::float_from_integer)
    return integer_of(nearest_float(a, term.width));
  const Bits x = bits_of(a, term.width);
  if (term.function == Function::float_to_integer) return truncated_float(x, term.width);
  return integer_of(float_operation(term, x, bits_of(b, term.width)));
}

}  // namespace

const FunctionInfo* function_named(std::string_view name) {
  const FunctionInfo* found = std::ranges::find(functions, name, &FunctionInfo::name);
  return found == std::end(functions) ? nullptr : found;
}

std::optional<Integer> value_of_function(const Term& term, const Integer& a, const Integer& b) {
  assert(term.kind == Term::Kind::function);
  const unsigned width = term.width;
  switch (term.function) {
    case Function::to_unsigned: return wrapped(a, width);
    case Function::to_signed: {
      const Integer half = Integer::power_of_two(width - 1);
      return wrapped(a + half, width) - half;
    }
    case Function::bit_and: return integer_of(bits_of(a, width) & bits_of(b, width));
    case Function::bit_or: return integer_of(bits_of(a, width) | bits_of(b, width));
    case Function::bit_xor: return integer_of(bits_of(a, width) ^ bits_of(b, width));
    case Function::shift_left: return a * shift_factor(b, width);
    case Function::shift_right: return floor_div(a, shift_factor(b, width));
    default: return floating_value(term, a, b);
  }
}

Interval range_of_floating(const Term& term) {
  assert(is_floating(term.function));
  if (term.function == Function::float_compare) return {0, 3};
  if (term.function == Function::float_to_integer) {
    return {-Integer::power_of_two(128), Integer::power_of_two(128)};
  }
  return {0, Integer::power_of_two(term.result_width) - 1};
}

}  // namespace polycert::w
