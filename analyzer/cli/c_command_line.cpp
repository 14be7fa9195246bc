#include "analyzer/cli/c_command_line.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "analyzer/cli/inputs.hpp"

namespace polycert {

namespace {

// Those that say what to verify, so that a record holds them.
constexpr std::array recorded{"--checks",     "--entry",  "--repeat",
                              "--data-model", "--target", "--malloc-never-fails"};

bool takes_value(const CLI::App& app, const std::string& word) {
  const CLI::Option* option = word.starts_with('-') ? app.get_option_no_throw(word) : nullptr;
  return option != nullptr && option->get_items_expected_min() > 0;
}

void refuse_if(bool is_wrong, const std::string& why) {
  if (is_wrong) throw CLI::ValidationError(why);
}

void settle_project(bool links, Options& options) {
  std::vector<std::string> paths;
  for (const std::string& named : options.files) {
    for (const std::string& path : files_named_by({named})) {
      const bool is_c =
          options.language.value_or(language_by_name(path).value_or(Language::c)) == Language::c;
      refuse_if(!is_c && path == named, "only C files can be linked, and not " + path);
      if (is_c) paths.push_back(path);
    }
  }
  refuse_if(paths.empty(), "--link finds no C file");
  refuse_if(!links && paths.size() > 1,
            "a compilation database is a whole program; to add files to it, pass --link");
  options.project = read_project(paths);
  options.files = {options.project.name};
  options.language = Language::c;
}

}  // namespace

void add_c_options(CLI::App& app, Options& options) {
  constexpr const char* group = "C";
  COptions& c = options.c;
  const std::vector<std::string> kinds(check_kind_names.begin(), check_kind_names.end());
  app.add_flag("--link")
      ->description("The files are one program; outputs are named after the first")
      ->group(group);
  app.add_option("--checks", c.checks,
                 fmt::format("The kinds to check; default all:\n{}", fmt::join(kinds, ", ")))
      ->option_text("KIND[,KIND...]")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember(kinds))
      ->group(group);
  app.add_option("--entry", c.entries, "Verify this function for all arguments; default main")
      ->option_text("F[,G...]")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->group(group);
  app.add_flag("--repeat", c.repeats, "Call the entries any number of times, in any order")
      ->group(group);
  app.add_flag("--malloc-never-fails", c.allocation_never_fails, "Assume that allocation succeeds")
      ->group(group);
  app.add_option("--data-model", c.data_model, "The sizes of the types; default lp64")
      ->option_text("lp64|ilp32")
      ->transform(CLI::IsMember({"lp64", "ilp32"}, CLI::ignore_case))
      ->group(group);
  app.add_option("--target", c.target, "The machine, such as avr; default this one")
      ->option_text("TRIPLE")
      ->excludes("--data-model")
      ->group(group);
  app.add_option("--emit-harness", options.harness.path,
                 "Write C that replays a counterexample under your compiler")
      ->option_text("FILE")
      ->group(group);
}

std::vector<char*> without_compiler_flags(const CLI::App& app, std::span<char*> arguments,
                                          CompilerFlags& flags) {
  const std::vector<std::string> all(arguments.begin(), arguments.end());
  std::vector<char*> kept{arguments.front()};
  for (auto words = std::span(all).subspan(1); !words.empty();) {
    if (std::optional<CompilerFlag> flag = take_flag(words, "")) {
      flags.push_back(std::move(*flag));
      continue;
    }
    const std::size_t count = words[0] == "--" ? words.size() : takes_value(app, words[0]) ? 2 : 1;
    const auto taken = arguments.last(words.size()).first(std::min(count, words.size()));
    kept.insert(kept.end(), taken.begin(), taken.end());
    words = words.subspan(taken.size());
  }
  normalize(flags);
  return kept;
}

void settle_c_options(const CLI::App& app, Options& options) {
  const COptions& c = options.c;
  options.harness.is_wanted = !options.harness.path.empty();
  options.names_c_options =
      !c.flags.empty() ||
      std::ranges::any_of(recorded, [&](const char* name) { return app.count(name) > 0; });
  refuse_if(c.entries.empty() || std::ranges::count(c.entries, "") > 0, "--entry needs a name");
  refuse_if(c.repeats && app.count("--entry") == 0, "--repeat needs --entry");
  refuse_if(c.entries.size() > 1 && !c.repeats, "several entries need --repeat");
  refuse_if(app.count("--target") > 0 && !is_triple(c.target),
            "--target needs a triple, such as arm-none-eabi");
  const bool links = app.count("--link") > 0;
  const bool may_be_c = options.language.value_or(Language::c) == Language::c;
  if (links || (may_be_c && std::ranges::any_of(options.files, is_database)))
    settle_project(links, options);
}

}  // namespace polycert
