#include "analyzer/report/c_harness_values.hpp"

#include <fmt/format.h>

#include <span>

#include "analyzer/report/c_values.hpp"

namespace polycert {

namespace {

constexpr std::size_t values_in_a_row = 10;

std::string integer_literal(const Integer& value, const std::string& type) {
  if (value.bits() < 64) return value.str();
  const Integer base = Integer::power_of_two(32);
  return fmt::format("(({}){} * {} + {})", type, integer_literal(floor_div(value, base), type),
                     base.str(), euclid_mod(value, base).str());
}

std::string floating_literal(const Integer& pattern, std::uint32_t bits) {
  std::string text = floating_text(pattern, bits);
  if (text.ends_with("inf")) return text.insert(text.size() - 3, "__builtin_") + "()";
  if (text.ends_with("nan")) return text.insert(text.size() - 3, "__builtin_") + "(\"\")";
  return text + (bits == 32 ? "f" : bits == 64 ? "" : "L");
}

// The order of the inputs if each call's arguments are evaluated from the last to the first.
TakenInputs right_to_left(std::span<const CRun::Taken* const> inputs, std::size_t depth) {
  const auto argument = [&](std::size_t i) -> const c::Argument* {
    const bool is_inside = i < inputs.size() && depth < inputs[i]->within.size();
    return is_inside ? inputs[i]->within[depth] : nullptr;
  };
  TakenInputs ordered;
  for (std::size_t next = 0; next < inputs.size();) {
    const c::Argument* first = argument(next);
    if (first == nullptr) {
      ordered.push_back(inputs[next++]);
      continue;
    }
    const auto continues = [&](std::uint32_t least, std::uint32_t most) {
      const c::Argument* at = argument(next);
      return at != nullptr && at->call == first->call && at->index >= least && at->index <= most;
    };
    const std::size_t call_start = ordered.size();
    for (std::uint32_t index = 0; continues(index, UINT32_MAX);) {
      const std::size_t start = next;
      index = argument(next)->index;
      while (continues(index, index)) ++next;
      const TakenInputs inner = right_to_left(inputs.subspan(start, next - start), depth + 1);
      ordered.insert(ordered.begin() + call_start, inner.begin(), inner.end());
    }
  }
  return ordered;
}

std::string list_of(const TakenInputs& inputs, const c::Symbol& scalar) {
  std::string text = fmt::format("  static {} const values[] = {{", scalar.type);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (i > 0) text += i % values_in_a_row == 0 ? ",\n      " : ", ";
    text += literal_of(inputs[i]->value, scalar);
  }
  return text + "};\n";
}

}  // namespace

std::string literal_of(const Integer& value, const c::Symbol& scalar) {
  if (scalar.float_bits != 0) return floating_literal(value, scalar.float_bits);
  if (scalar.type != "void *") return integer_literal(value, scalar.type);
  return value.is_zero() ? "0" : "(void *)" + integer_literal(value, "unsigned long");
}

std::string table_of(const TakenInputs& inputs, const c::Symbol& scalar) {
  std::string text = list_of(inputs, scalar);
  if (const std::string other = list_of(right_to_left(inputs, 0), scalar); other != text) {
    text =
        "#if !defined(__clang__) && (defined(__x86_64__) || defined(__i386__))\n"
        "  /* GCC evaluates arguments from right to left here. */\n" +
        other + "#else\n" + text + "#endif\n";
  }
  return text + "  static unsigned long next;\n";
}

std::string assignment_of(const CRun::Taken& taken, const std::string& base) {
  const c::Input::Address& address = taken.input->address.value();
  const std::uint32_t bytes = address.cell_bytes;
  const std::string type = bytes == 1   ? "char"
                           : bytes == 2 ? "short"
                           : bytes == 4 ? "int"
                           : bytes == 8 ? "long long"
                                        : "__int128";
  const Integer offset = taken.index.value_or(0) * bytes + address.offset;
  return fmt::format("POLYCERT_SET({}, {}, {}, {}); /* {} */\n", base, offset.str(), type,
                     integer_literal(taken.value, "unsigned " + type), taken.name());
}

}  // namespace polycert
