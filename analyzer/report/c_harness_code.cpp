#include "analyzer/report/c_harness_code.hpp"

#include <fmt/format.h>

#include <map>

#include "analyzer/report/c_harness_library.hpp"
#include "analyzer/report/c_harness_values.hpp"

namespace polycert {

namespace {

using Kind = c::Symbol::Kind;
using InputKind = c::Input::Kind;

// Only the standard's names, which the program's own input functions cannot clash with.
constexpr const char* preamble = R"(#ifndef _ISOC11_SOURCE
#define _ISOC11_SOURCE
#endif
#include <stdio.h>
#include <stdlib.h>

__attribute__((unused)) static void polycert_stop(int has_failed, const char *why) {
  fflush(stdout);
  fprintf(stderr, "harness: %s\n", why);
  if (has_failed) abort();
  exit(0);
}

#define polycert_expect(c) ((c) ? (void)0 : polycert_stop(0, "the run has left the counterexample"))
#define POLYCERT_NEXT (polycert_expect(next < sizeof values / sizeof *values), values[next++])
#define POLYCERT_SET(base, offset, type, value) \
  do { \
    type polycert_cell = value; \
    __builtin_memcpy((char *)(base) + (offset), &polycert_cell, sizeof(type)); \
  } while (0)
)";

// It defines the symbol `name` by way of another C name, so that no declaration can clash with it.
std::string renamed_heading(std::string_view result, std::string_view name,
                            std::string_view parameters) {
  return fmt::format("{0} polycert_{1}({2}) __asm__(\"{1}\");\n{0} polycert_{1}({2})", result, name,
                     parameters);
}

constexpr std::uint64_t word_bytes = 8;

std::string word_assignment(const c::Symbol& record, const std::string& base, std::uint64_t offset,
                            const std::string& word, const char* indent) {
  return fmt::format("{}__builtin_memcpy((char *){} + {}, &(long long){{{}}}, {});\n", indent, base,
                     offset, word, std::min(word_bytes, record.cell_bytes - offset));
}

class Writer {
 public:
  Writer(const c::Translation& translation, const CRun& run,
         const std::set<std::uint32_t>& included)
      : translation_(translation), run_(run), included_(included) {
    for (const CRun::Taken& taken : run.inputs) {
      const InputKind kind = taken.input->kind;
      if (kind == InputKind::written && taken.call)
        writes_[taken.input->address.value().base].push_back(&taken);
      if (kind != InputKind::call && kind != InputKind::library) continue;
      by_function_[taken.input->name].push_back(&taken);
    }
  }

  HarnessCode write(bool repeats) {
    std::string text;
    for (const auto& [name, inputs] : by_function_) {
      if (const StandIn* stand_in = chosen_stand_in(name)) text += definition(*stand_in, inputs);
    }
    for (const c::Symbol& symbol : translation_.undefined) {
      if (symbol.kind >= Kind::scalar && !symbol.is_provided) text += "\n" + variable(symbol);
      if (symbol.kind < Kind::scalar && needs_definition(symbol)) text += "\n" + function(symbol);
    }
    HarnessCode code;
    code.calls_entries = repeats || translation_.entry_points.front().function.name != "main";
    if (code.calls_entries) text += entry_calls(repeats);
    code.text = preamble;
    for (const std::uint64_t size : struct_sizes_) {
      code.text += fmt::format("struct polycert_{0} {{ char bytes[{0}]; }};\n", size);
    }
    for (const std::string_view support : supports_) code.text += support;
    code.text += text;
    for (const CRun::Taken& taken : run_.inputs) {
      if (!supplied_.contains(&taken)) code.unset.push_back(&taken);
    }
    return code;
  }

 private:
  // A function that the program declares with types of its own is no library function.
  const StandIn* chosen_stand_in(const std::string& name) const {
    const auto inputs = by_function_.find(name);
    const bool is_modelled =
        inputs != by_function_.end() && inputs->second[0]->input->kind == InputKind::library;
    return is_modelled ? stand_in_for(name) : nullptr;
  }

  bool needs_definition(const c::Symbol& function) const {
    if (chosen_stand_in(function.name) != nullptr) return false;
    const auto inputs = by_function_.find(function.name);
    return !function.is_provided ||
           (inputs != by_function_.end() && inputs->second[0]->input->kind == InputKind::call);
  }

  // A struct is passed and returned as so many bytes.
  std::string type_of(const c::Symbol& symbol) {
    if (symbol.kind == Kind::array || symbol.kind == Kind::pointer) return "void *";
    if (symbol.type != "void" || symbol.cell_bytes == 0) return symbol.type;
    return fmt::format("struct polycert_{}", *struct_sizes_.insert(symbol.cell_bytes).first);
  }

  std::string table(const TakenInputs& inputs, const c::Symbol& scalar) {
    supplied_.insert(inputs.begin(), inputs.end());
    return table_of(inputs, scalar);
  }

  std::string definition(const StandIn& stand_in, const TakenInputs& inputs) {
    const std::string_view name = stand_in.name;
    const bool allocates = is_allocator(name);
    if (allocates) {
      supplied_.insert(inputs.begin(), inputs.end());
      if (std::ranges::all_of(inputs, &Integer::is_zero, &CRun::Taken::value)) return {};
      supports_.insert(allocation_support);
    }
    // The allocators that copy a string are checked like the program.
    const bool is_early = allocates && stand_in.result == "void *";
    const std::string result = (is_early ? "POLYCERT_EARLY " : "") + std::string(stand_in.result);
    std::string text =
        fmt::format("\n{} {{\n{}{}}}\n", renamed_heading(result, name, stand_in.parameters),
                    table(inputs, {.type = "long long"}), stand_in.body);
    if (!name.ends_with("scanf")) return text;
    supports_.insert(scanning_support);
    // glibc's headers give it other names.
    for (const char* edition : {"c99", "c23"}) {
      text += fmt::format(
          "int polycert_{0}_{1}({2}) __asm__(\"__iso{0}_{1}\") __attribute__((alias(\"{1}\")));\n",
          edition, name, stand_in.parameters);
    }
    return text;
  }

  std::string heading(const c::Symbol& function) {
    std::vector<std::string> types = function.parameters;
    // Without a prototype there is no parameter, and a struct ends those that we can name.
    types.erase(std::ranges::find(types, "void"), types.end());
    if (types.empty() && (function.kind == Kind::assume || function.kind == Kind::assertion)) {
      types = {"int"};
    }
    for (std::size_t i = 0; i < types.size(); ++i) types[i] += fmt::format(" p{}", i + 1);
    const std::string list = types.empty() ? "void" : fmt::format("{}", fmt::join(types, ", "));
    if (!function.is_exact) return renamed_heading(type_of(function), function.name, list);
    return fmt::format("{} {}({})", function.type, function.name, list);
  }

  std::string function(const c::Symbol& symbol) {
    const std::string start = heading(symbol) + " {\n";
    const std::string type = type_of(symbol);
    if (type != symbol.type) return start + struct_result(symbol) + "  return result;\n}\n";
    const std::string finish = type == "void" ? "}\n" : "  return 0;\n}\n";
    const auto stop = [&](const char* condition, int has_failed, const char* why) {
      return fmt::format("{}  {}polycert_stop({}, \"{}\");\n{}", start, condition, has_failed, why,
                         finish);
    };
    switch (symbol.kind) {
      case Kind::assume: return stop("if (!p1) ", 0, "an assumption is false");
      case Kind::assertion: return stop("if (!p1) ", 1, "an assertion fails");
      case Kind::failure: return stop("", 1, "the error is reached");
      case Kind::exit: return stop("", 0, "the program ends");
      default: break;
    }
    const auto inputs = by_function_.find(symbol.name);
    if (inputs == by_function_.end() || symbol.type == "void")
      return start + writes(symbol) + finish;
    return start + table(inputs->second, symbol) + writes(symbol) + "  return POLYCERT_NEXT;\n}\n";
  }

  // A small struct comes as words, and a large one is written through a hidden first argument.
  std::string struct_result(const c::Symbol& function) {
    std::string text = fmt::format("  {} result = {{{{0}}}};\n", type_of(function));
    const auto inputs = by_function_.find(function.name);
    if (inputs == by_function_.end()) return text + writes(function, {"&result"});
    text += table(inputs->second, {.type = "long long"});
    for (std::uint64_t offset = 0; offset < function.cell_bytes; offset += word_bytes) {
      text += word_assignment(function, "&result", offset, "POLYCERT_NEXT", "  ");
    }
    return text + writes(function);
  }

  // What each call of a function leaves where its arguments point.
  std::string writes(const c::Symbol& function, std::vector<std::string> arguments = {}) {
    const auto& types = function.parameters;
    // After a struct, the harness's parameters are not the caller's.
    if (std::ranges::count(types, "void") > 0) return {};
    for (std::size_t i = 1; i <= types.size(); ++i) arguments.push_back(fmt::format("p{}", i));
    std::string text;
    for (const CRun::Taken* taken : writes_[function.name]) {
      const std::uint32_t argument = taken->input->address.value().argument;
      if (argument >= arguments.size()) continue;
      text += fmt::format("  if (calls == {}) {}", taken->call.value(),
                          assignment_of(*taken, arguments[argument]));
      supplied_.insert(taken);
    }
    return text.empty() ? text : "  static unsigned long calls;\n  calls++;\n" + text;
  }

  std::string assignments(std::span<const CRun::Taken> inputs, InputKind kind,
                          const c::Symbol& object, const std::string& base, const char* indent) {
    std::string text;
    std::uint64_t filled = 0;
    for (const CRun::Taken& taken : inputs) {
      if (taken.input->kind != kind) continue;
      const auto& address = taken.input->address;
      if ((address ? address->base : taken.input->name) != object.name) continue;
      if (address) {
        text += indent + assignment_of(taken, base);
      } else if (object.type != "void") {
        text += fmt::format("{}(({} *){})[{}] = {};\n", indent, object.type, base,
                            taken.index.value_or(0).str(), literal_of(taken.value, object));
      } else if (kind == InputKind::parameter && filled < object.cell_bytes) {
        text += word_assignment(object, base, filled,
                                literal_of(taken.value, {.type = "unsigned long long"}), indent);
        filled += word_bytes;
      } else {
        continue;
      }
      supplied_.insert(&taken);
    }
    return text;
  }

  std::string variable(const c::Symbol& symbol) {
    const std::string length = symbol.length.empty() ? "1" : symbol.length;
    const std::string name = "polycert_" + symbol.name;
    const std::string text =
        fmt::format("char {}[{} * {}] __asm__(\"{}\") __attribute__((aligned(16))) = {{0}};\n",
                    name, length, std::max<std::uint64_t>(symbol.cell_bytes, 1), symbol.name);
    const std::string body = assignments(run_.inputs, InputKind::external, symbol, name, "  ");
    if (body.empty()) return text;
    return fmt::format("{}__attribute__((constructor(101))) static void {}_is_set(void) {{\n{}}}\n",
                       text, name, body);
  }

  // The scalars come first, since the length of an array may name them.
  std::string call(const c::EntryPoint& entry, std::span<const CRun::Taken> inputs) {
    std::string scalars;
    std::string rest;
    std::vector<std::string> arguments;
    for (const c::Symbol& parameter : entry.parameters) {
      const std::string name =
          parameter.name.empty() ? fmt::format("p{}", arguments.size()) : parameter.name;
      const bool is_value = parameter.kind == Kind::scalar || parameter.kind == Kind::record;
      arguments.push_back(name);
      if (is_value) {
        scalars += fmt::format("    {} {} = {{0}};\n", type_of(parameter), name);
      } else {
        rest +=
            fmt::format("    void *{} = POLYCERT_OBJECT({}, {});\n", name,
                        parameter.length.empty() ? "1" : parameter.length, parameter.cell_bytes);
      }
      (is_value ? scalars : rest) += assignments(inputs, InputKind::parameter, parameter,
                                                 (is_value ? "&" : "") + name, "    ");
    }
    return fmt::format("  {{\n{}{}    {}({});\n  }}\n", scalars, rest, entry.function.name,
                       fmt::join(arguments, ", "));
  }

  // They run before the program's own `main`, if there is one.
  std::string entry_calls(bool repeats) {
    const std::vector<c::EntryPoint>& entries = translation_.entry_points;
    std::string text =
        fmt::format("\n#define POLYCERT_OBJECT {}\n",
                    supports_.contains(allocation_support) ? "POLYCERT_REAL(calloc)" : "calloc");
    for (const c::EntryPoint& entry : entries) {
      if (included_.contains(entry.unit)) continue;
      std::vector<std::string> types;
      types.reserve(entry.parameters.size());
      for (const c::Symbol& parameter : entry.parameters) types.push_back(type_of(parameter));
      text += fmt::format("{} {}({}{});\n", type_of(entry.function), entry.function.name,
                          types.empty() ? "void" : "", fmt::join(types, ", "));
    }
    text += "\n__attribute__((constructor)) static void polycert_replay(void) {\n";
    const auto is_choice = [](const CRun::Taken& t) { return t.input->kind == InputKind::entry; };
    const auto end = run_.inputs.end();
    if (!repeats) text += call(entries.front(), run_.inputs);
    for (auto choice = std::ranges::find_if(run_.inputs, is_choice); choice != end;) {
      const auto following = std::find_if(choice + 1, end, is_choice);
      supplied_.insert(&*choice);
      if (choice->value > 0) text += call(entries[choice->value.small() - 1], {choice, following});
      choice = following;
    }
    return text + "  fflush(stdout);\n  _Exit(0);\n}\n\n" +
           "__attribute__((weak)) int main(void) { return 0; }\n";
  }

  const c::Translation& translation_;
  const CRun& run_;
  const std::set<std::uint32_t>& included_;
  std::map<std::string, TakenInputs> by_function_;
  std::map<std::string, TakenInputs> writes_;  // By function.
  std::set<const CRun::Taken*> supplied_;
  std::set<std::string_view> supports_;
  std::set<std::uint64_t> struct_sizes_;
};

}  // namespace

HarnessCode harness_code(const c::Translation& translation, const CRun& run, bool repeats,
                         const std::set<std::uint32_t>& included) {
  return Writer(translation, run, included).write(repeats);
}

}  // namespace polycert
