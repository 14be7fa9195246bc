#include "analyzer/report/c_harness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "analyzer/system/command.hpp"

namespace polycert {

namespace {

using Kind = c::Symbol::Kind;
using InputKind = c::Input::Kind;
using Inputs = std::vector<const CRun::Taken*>;

constexpr std::size_t values_in_a_row = 10;
constexpr const char* opening = "Replays a run that fails";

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
)";

std::string literal(const Integer& value, const std::string& type) {
  if (value.bits() < 64) return value.str();
  const Integer base = Integer::power_of_two(32);
  return fmt::format("(({}){} * {} + {})", type, literal(floor_div(value, base), type), base.str(),
                     euclid_mod(value, base).str());
}

// The order of the inputs if each call's arguments are evaluated from the last to the first.
Inputs right_to_left(std::span<const CRun::Taken* const> inputs, std::size_t depth) {
  const auto argument = [&](std::size_t i) -> const c::Argument* {
    const bool is_inside = i < inputs.size() && depth < inputs[i]->input().within.size();
    return is_inside ? &inputs[i]->input().within[depth] : nullptr;
  };
  Inputs ordered;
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
      const Inputs inner = right_to_left(inputs.subspan(start, next - start), depth + 1);
      ordered.insert(ordered.begin() + call_start, inner.begin(), inner.end());
    }
  }
  return ordered;
}

std::string heading(const c::Symbol& function, std::vector<std::string> types) {
  for (std::size_t i = 0; i < types.size(); ++i) types[i] += fmt::format(" p{}", i + 1);
  if (types.empty()) types = {"void"};
  return fmt::format("{} {}({})", function.type, function.name, fmt::join(types, ", "));
}

class Writer {
 public:
  Writer(const c::Translation& translation, const CRun& run)
      : translation_(translation), run_(run) {}

  std::string definition(const c::Symbol& symbol) const {
    const auto stop = [&](const char* condition, int has_failed, const char* why) {
      std::vector<std::string> types = symbol.parameters;
      if (types.empty() && *condition != '\0') types = {"int"};
      return fmt::format("{} {{\n  {}polycert_stop({}, \"{}\");\n{}}}\n", heading(symbol, types),
                         condition, has_failed, why, symbol.type == "void" ? "" : "  return 0;\n");
    };
    switch (symbol.kind) {
      case Kind::input: return input_function(symbol);
      case Kind::assume: return stop("if (!p1) ", 0, "an assumption is false");
      case Kind::assertion: return stop("if (!p1) ", 1, "an assertion fails");
      case Kind::failure: return stop("", 1, "the error is reached");
      case Kind::exit: return stop("", 0, "the program ends");
      default: break;
    }
    std::string values;
    for (const CRun::Taken* taken : inputs_of(InputKind::external, symbol.name)) {
      if (taken->index) values += "[" + taken->index->str() + "] = ";
      values += literal(taken->value, symbol.type) + ", ";
    }
    return fmt::format("{} {}{} = {{{}}};\n", symbol.type, symbol.name,
                       symbol.length.empty() ? "" : "[" + symbol.length + "]",
                       values.empty() ? "0" : values.substr(0, values.size() - 2));
  }

  // It runs before the program's own `main`, if there is one.
  std::string entry_call() const {
    std::string text = "__attribute__((constructor)) static void polycert_replay(void) {\n";
    std::vector<std::string> arguments;
    for (const c::Symbol& parameter : translation_.entry_parameters) {
      const Inputs inputs = inputs_of(InputKind::parameter, parameter.name);
      if (parameter.kind == Kind::scalar || (inputs.empty() && parameter.length.empty())) {
        arguments.push_back(inputs.empty() ? "0" : literal(inputs[0]->value, parameter.type));
        continue;
      }
      const std::string& name = arguments.emplace_back("polycert_" + parameter.name);
      const auto length = run_.last_values.find(parameter.length);
      text += fmt::format("  {0} *{1} = calloc({2}, sizeof({0}));\n", parameter.type, name,
                          length != run_.last_values.end() ? length->second.str()
                          : parameter.length.empty()       ? "1"
                                                           : parameter.length);
      for (const CRun::Taken* taken : inputs) {
        text += fmt::format("  {}[{}] = {};\n", name, taken->index.value_or(0).str(),
                            literal(taken->value, parameter.type));
      }
    }
    return text +
           fmt::format("  {}({});\n  fflush(stdout);\n  _Exit(0);\n}}\n\n", translation_.entry.name,
                       fmt::join(arguments, ", ")) +
           "__attribute__((weak)) int main(void) { return 0; }\n";
  }

 private:
  Inputs inputs_of(InputKind kind, const std::string& name) const {
    Inputs inputs;
    for (const CRun::Taken& taken : run_.inputs) {
      if (taken.input().kind == kind && taken.input().name == name) inputs.push_back(&taken);
    }
    return inputs;
  }

  static std::string table(const Inputs& inputs, const std::string& type) {
    std::string text = fmt::format("  static const {} values[] = {{", type);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (i > 0) text += i % values_in_a_row == 0 ? ",\n      " : ", ";
      text += literal(inputs[i]->value, type);
    }
    return text + "};\n";
  }

  std::string input_function(const c::Symbol& function) const {
    const std::string start = heading(function, function.parameters) + " {";
    const Inputs inputs = inputs_of(InputKind::call, function.name);
    if (inputs.empty()) return start + (function.type == "void" ? "}\n" : " return 0; }\n");
    std::string values = table(inputs, function.type);
    if (const std::string other = table(right_to_left(inputs, 0), function.type); other != values) {
      values =
          "#if !defined(__clang__) && (defined(__x86_64__) || defined(__i386__))\n"
          "  /* GCC evaluates arguments from right to left here. */\n" +
          other + "#else\n" + values + "#endif\n";
    }
    return fmt::format(
        "{}\n{}  static unsigned long next;\n"
        "  if (next == {}) polycert_stop(0, \"the run has left the counterexample\");\n"
        "  return values[next++];\n}}\n",
        start, values, inputs.size());
  }

  const c::Translation& translation_;
  const CRun& run_;
};

std::vector<std::string> limits_of(const c::Translation& translation, const CRun& run) {
  const c::Origin& failed = origin_of(translation, run.failed.at);
  std::vector<std::string> limits;
  std::set<std::string> unset;
  for (const CRun::Taken& taken : run.inputs) {
    const c::Input& input = taken.input();
    if (input.kind == InputKind::uninitialized && failed.kind != CheckKind::uninitialized) {
      unset.insert(input.name);
    } else if (input.kind == InputKind::parameter && translation.entry.name == "main") {
      limits.push_back(fmt::format("no harness can set {}: run the program so that it is {}",
                                   input.name, taken.value.str()));
    }
  }
  if (!unset.empty()) {
    limits.push_back(fmt::format("the run reads uninitialised memory, which no harness can set: {}",
                                 fmt::join(unset, ", ")));
  }
  if (failed.is_annotation) limits.emplace_back("a compiler does not check the failing annotation");
  return limits;
}

// So that a path cannot end the comment that holds it.
std::string commented(std::string text) {
  for (std::size_t at = 0; (at = text.find("*/", at)) != std::string::npos;) text.insert(++at, " ");
  return text;
}

}  // namespace

bool is_harness(std::string_view text) {
  return text.starts_with(fmt::format("/* {} the ", opening)) &&
         text.find("static void polycert_stop(") != std::string_view::npos;
}

Harness harness_of(const c::Translation& translation, const CRun& run,
                   std::vector<std::string> flags, const std::string& program_path,
                   const std::string& harness_path) {
  const c::Origin& failed = origin_of(translation, run.failed.at);
  const c::Symbol& entry = translation.entry;
  const bool includes_program = translation.entry_is_static;
  Harness harness{.limits = limits_of(translation, run)};
  if (!includes_program) flags.push_back(program_path);
  flags.push_back(harness_path);
  std::ranges::transform(flags, flags.begin(), shell_word);
  harness.command =
      fmt::format("{} -Wno-implicit {} -lm",
                  failed.kind == CheckKind::uninitialized
                      ? "clang -g -fsanitize=memory"
                      : "cc -g -fsanitize=address,undefined -fno-sanitize-recover=all",
                  fmt::join(flags, " "));
  std::string comment =
      fmt::format("{} the {} check at {}:{}:{}.\n   {} && ./a.out\n", opening, name_of(failed.kind),
                  program_path, failed.at.line, failed.at.column, harness.command);
  for (const std::string& limit : harness.limits) comment += "   Note: " + limit + ".\n";
  harness.text = "/* " + commented(comment) + " */\n";
  if (includes_program) {
    harness.text += fmt::format("#define main polycert_main\n#include \"{}\"\n#undef main\n",
                                std::filesystem::absolute(program_path).string());
  }
  harness.text += preamble;
  const Writer writer(translation, run);
  for (const c::Symbol& symbol : translation.undefined)
    harness.text += "\n" + writer.definition(symbol);
  if (entry.name == "main") return harness;
  if (!includes_program) harness.text += "\n" + heading(entry, entry.parameters) + ";\n";
  harness.text += "\n" + writer.entry_call();
  return harness;
}

}  // namespace polycert
