#include "analyzer/report/c_harness.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <set>

#include "analyzer/report/c_harness_code.hpp"
#include "analyzer/system/command.hpp"

namespace polycert {

namespace {

using InputKind = c::Input::Kind;

constexpr const char* opening = "Replays a run that fails";

std::string joined(std::vector<std::string> words) {
  std::ranges::transform(words, words.begin(), shell_word);
  return fmt::format("{}", fmt::join(words, " "));
}

// The harness has the flags of the first unit that it includes, or else of the first of all. Units
// with other flags are compiled apart.
std::string command_for(const c::Options& options, const std::set<std::uint32_t>& included,
                        CheckKind kind, const std::string& path) {
  std::string compiler = kind == CheckKind::uninitialized ? "clang -g -fsanitize=memory"
                                                          : "cc -g -fsanitize=address,undefined";
  if (kind == CheckKind::conversion) compiler += ",float-cast-overflow";
  if (kind != CheckKind::uninitialized) compiler += " -fno-sanitize-recover=all";
  compiler += options.is_ilp32 ? " -Wno-implicit -m32" : " -Wno-implicit";
  const auto& common = options.units[included.empty() ? 0 : *included.begin()].flags;
  std::vector<std::string> last = common;
  std::string command;
  for (std::uint32_t i = 0; i < options.units.size(); ++i) {
    if (included.contains(i)) continue;
    const c::Unit& unit = options.units[i];
    last.push_back(unit.flags == common ? unit.path : fmt::format("polycert-{}.o", i + 1));
    if (unit.flags == common) continue;
    std::vector<std::string> words = unit.flags;
    words.insert(words.end(), {"-c", unit.path, "-o", last.back()});
    command += fmt::format("{} {} && ", compiler, joined(words));
  }
  last.push_back(path);
  return fmt::format("{}{} {} -lm", command, compiler, joined(last));
}

const char* obstacle_to(InputKind kind) {
  switch (kind) {
    case InputKind::uninitialized:
      return "the run reads uninitialised memory, which no harness can set";
    case InputKind::volatile_read: return "no harness can set what these volatile reads give";
    case InputKind::written: return "the harness does not write these";
    default: return "the harness does not set these inputs";
  }
}

std::vector<std::string> limits_of(const c::Origin& failed, const HarnessCode& code,
                                   const c::Options& options) {
  std::vector<std::string> limits;
  std::map<std::string, std::set<std::string>> unset;
  for (const CRun::Taken* taken : code.unset) {
    const c::Input& input = *taken->input;
    if (input.kind == InputKind::approximation) continue;
    if (input.kind == InputKind::uninitialized && failed.kind == CheckKind::uninitialized) continue;
    if (input.kind == InputKind::order) {
      if (taken->value != 0) unset["a compiler may not choose the run's order of evaluation"];
    } else if (input.kind == InputKind::parameter && !code.calls_entries && !taken->index) {
      limits.push_back(fmt::format("no harness can set {}: run the program so that it is {}",
                                   input.name, taken->value.str()));
    } else {
      unset[obstacle_to(input.kind)].insert(input.name);
    }
  }
  for (const auto& [why, names] : unset) {
    limits.push_back(names.empty() ? why : fmt::format("{}: {}", why, fmt::join(names, ", ")));
  }
  if (failed.is_annotation) limits.emplace_back("a compiler does not check the failing annotation");
  if (!options.target.empty()) {
    limits.push_back("the run is one on " + options.target + ", whose types may differ from cc's");
  }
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

Harness harness_of(const c::Translation& translation, const CRun& run, const c::Options& options,
                   const std::string& path) {
  const c::Origin& failed = origin_of(translation, run.failed.at);
  // A static function can be called only from its own file.
  std::set<std::uint32_t> included;
  for (const c::EntryPoint& entry : translation.entry_points) {
    if (entry.is_static) included.insert(entry.unit);
  }
  const HarnessCode code = harness_code(translation, run, options.repeats, included);
  Harness harness{.command = command_for(options, included, failed.kind, path),
                  .limits = limits_of(failed, code, options)};
  std::string comment = fmt::format("{} the {} check at {}:{}:{}.\n   {} && ./a.out\n", opening,
                                    name_of(failed.kind), translation.files[failed.site.file].path,
                                    failed.site.at.line, failed.site.at.column, harness.command);
  for (const std::string& limit : harness.limits) comment += "   Note: " + limit + ".\n";
  harness.text = "/* " + commented(comment) + " */\n";
  for (const std::uint32_t unit : included) {
    harness.text += fmt::format("#define main polycert_main\n#include \"{}\"\n#undef main\n",
                                std::filesystem::absolute(options.units[unit].path).string());
  }
  harness.text += code.text;
  return harness;
}

}  // namespace polycert
