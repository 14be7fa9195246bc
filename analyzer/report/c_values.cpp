#include "analyzer/report/c_values.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace polycert {

namespace {

using Form = c::Variable::Form;

constexpr std::size_t most_cells = 16;
constexpr std::size_t most_values = 200;

Integer field_of(const Integer& pattern, unsigned low, unsigned width) {
  return euclid_mod(floor_div(pattern, Integer::power_of_two(low)), Integer::power_of_two(width));
}

}  // namespace

std::string floating_text(const Integer& pattern, std::uint32_t bits) {
  const unsigned exponent_bits = bits == 32 ? 8 : bits == 64 ? 11 : 15;
  const unsigned fraction_bits = bits == 32 ? 23 : bits == 64 ? 52 : 63;
  const std::string sign = field_of(pattern, bits - 1, 1).is_zero() ? "" : "-";
  const int exponent = field_of(pattern, bits - 1 - exponent_bits, exponent_bits).small();
  const std::uint64_t fraction = field_of(pattern, 0, fraction_bits).small();
  if (exponent == (1 << exponent_bits) - 1) return sign + (fraction == 0 ? "inf" : "nan");
  const std::uint64_t leading = exponent > 0 ? std::uint64_t{1} << fraction_bits : 0;
  const int bias = (1 << (exponent_bits - 1)) - 1 + fraction_bits;
  const long double value =
      std::ldexp(static_cast<long double>(leading | fraction), std::max(exponent, 1) - bias);
  const std::string digits = bits == 32   ? fmt::format("{}", static_cast<float>(value))
                             : bits == 64 ? fmt::format("{}", static_cast<double>(value))
                                          : fmt::format("{:.21g}", value);
  return sign + digits + (digits.find_first_of(".e") == std::string::npos ? ".0" : "");
}

CValues::CValues(const c::Translation& translation, const w::Program& program)
    : translation_(translation), program_(program), variables_(program.names.size()) {
  std::unordered_map<std::string_view, Var> vars;
  for (Var var = 0; var < program.names.size(); ++var) vars.emplace(program.names[var].text, var);
  const auto find = [&](const std::string& name) {
    const auto found = vars.find(name);
    return found == vars.end() ? std::nullopt : std::optional(found->second);
  };
  for (const c::Variable& variable : translation.variables) {
    const std::optional<Var> var = find(variable.name);
    if (!var) continue;
    variables_[*var] = &variable;
    if (variable.c_name.empty()) continue;
    by_function_[variable.function].push_back(
        {&variable, *var, find(variable.object), find(variable.flag)});
  }
}

std::uint32_t CValues::float_bits_of(Var var) const {
  const c::Variable* variable = variables_[var];
  return variable != nullptr && variable->form == Form::floating ? variable->bits : 0;
}

std::optional<Integer> CValues::read(const w::Memory& memory, std::optional<Var> var,
                                     const Index& index) {
  if (!var) return std::nullopt;
  if (!index || memory.scalars[*var]) return memory.scalars[*var];
  const w::Memory::Array& array = memory.arrays[*var];
  if (const auto cell = array.cells.find(*index); cell != array.cells.end()) return cell->second;
  if (array.table == nullptr) return std::nullopt;
  return *index < std::ssize(*array.table) ? (*array.table)[index->small()] : 0;
}

std::optional<std::string> CValues::text_of(const w::Memory& memory, const Known& known,
                                            const Index& index) const {
  const std::optional<Integer> value = read(memory, known.var, index);
  if (!value || read(memory, known.flag, index) == Integer(0)) return std::nullopt;
  const c::Variable& variable = *known.variable;
  if (variable.form == Form::floating) return floating_text(*value, variable.bits);
  if (variable.form == Form::integer) return value->str();
  const Integer offset = *value * variable.unit;
  const std::string distance = (offset < 0 ? " - " : " + ") + abs(offset).str();
  const std::optional<Integer> object = read(memory, known.object, index);
  if (!object || translation_.objects.empty()) return "&?" + distance;
  const std::size_t number = euclid_mod(*object, std::ssize(translation_.objects)).small();
  if (number == 0) return offset.is_zero() ? "NULL" : offset.str();
  return "&" + translation_.objects[number] + (offset.is_zero() ? "" : distance);
}

std::vector<Binding> CValues::shown(const w::Memory& memory,
                                    std::vector<std::string_view> running) const {
  running.emplace_back();
  std::vector<Binding> values;
  std::set<std::string_view> functions;
  std::map<std::string_view, std::string_view> owners;  // Of the names so far.
  std::set<std::string> names;
  for (const std::string_view function : running) {
    const auto variables = by_function_.find(function);
    if (!functions.insert(function).second || variables == by_function_.end()) continue;
    for (const Known& known : variables->second) {
      if (values.size() >= most_values) return values;
      const std::string& c_name = known.variable->c_name;
      const bool is_hidden = owners.emplace(c_name, function).first->second != function;
      const auto add = [&](const Index& index) {
        const std::optional<std::string> text = text_of(memory, known, index);
        if (!text) return;
        std::string name = (is_hidden ? std::string(function) + "::" : "") + c_name;
        if (index) name = cell_name(name, *index);
        // Blocks of one function may declare the same name.
        while (!names.insert(name).second) name += "'";
        values.push_back({name, *text});
      };
      if (!program_.names[known.var].is_array) {
        add({});
      } else if (const auto& cells = memory.arrays[known.var].cells; cells.size() <= most_cells) {
        for (const auto& cell : cells) add(cell.first);
      }
    }
  }
  return values;
}

std::string cell_name(std::string name, const Integer& index) {
  const std::size_t gap = name.find("[]");
  if (gap == std::string::npos || gap != name.rfind("[]")) return name + "[" + index.str() + "]";
  return name.insert(gap + 1, index.str());
}

}  // namespace polycert
