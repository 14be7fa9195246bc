#include "analyzer/cli/audit_options.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>

#include "analyzer/cli/common_options.hpp"

namespace polycert {

namespace {

using Kind = AuditOptions::Kind;

constexpr const char* examples = R"(Examples:
  verify audit domains --domain signs
  verify audit rules table.json --derive
  verify audit program prog.w --domain intervals
  verify audit random --seed 7 --count 1000
  verify audit random --solver 'z3 -model {}'

Exit status: 0 nothing unsound was found, 1 something was, 2 cannot tell, 3 bad input or usage.)";

constexpr std::uint64_t most_files = 1'000'000'000;

CLI::App& add_audit(CLI::App& app, AuditOptions& options, Kind kind, const std::string& name,
                    const std::string& help, const std::string& timeout_help) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.callback([&options, kind] { options.kind = kind; });
  const auto set_timeout = [&options](double seconds) {
    options.timeout = checked_timeout(seconds);
  };
  command.add_option_function<double>("--timeout", set_timeout, timeout_help)
      ->option_text("SECONDS");
  return command;
}

// CLI11 itself would take -1 for a large number, and 010 for 8.
CLI::Option* add_number(CLI::App& command, const std::string& flag, auto& target,
                        const std::string& help, std::uint64_t least = 0,
                        std::uint64_t most = UINT64_MAX) {
  const auto set = [&target, flag, least, most](const std::string& text) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || *end != '\0' || value < least || value > most) {
      throw CLI::ValidationError(flag, fmt::format("expected a number from {} to {}", least, most));
    }
    target = value;
  };
  return command.add_option_function<std::string>(flag, set, help)->option_text("N");
}

void add_domains(CLI::App& app, AuditOptions& options) {
  CLI::App& command = add_audit(app, options, Kind::domains, "domains",
                                "Is each operator of each domain sound, and is it the best?",
                                "Wall-clock limit; default 600");
  add_domain_option(command, options.settings, "Only this domain, or this reduced product");
  command
      .add_option("--options", options.integer_model,
                  "Only this integer model, such as 'option bits 7'")
      ->option_text("TEXT");
  command
      .add_option("--operator", options.only,
                  "Only the rows that hold this text, such as join or 'a / b'")
      ->option_text("TEXT");
  add_number(command, "--seed", options.seed, "Of the random elements; default 1");
  add_number(command, "--count", options.count,
             "Random cases for each operator and integer model; default 6", 0, most_files);
}

void add_rules(CLI::App& app, AuditOptions& options) {
  CLI::App& command = add_audit(app, options, Kind::rules, "rules",
                                "The same for a table of your own", "Wall-clock limit; default 60");
  command.add_option("FILE", options.file, "JSON with \"elements\", \"rules\" and \"options\"")
      ->required();
  command.add_flag("--derive", options.derives, "Print the best table for the elements instead");
}

void add_program(CLI::App& app, AuditOptions& options) {
  CLI::App& command =
      add_audit(app, options, Kind::program, "program",
                "Replay one analysis: which step is unsound, and which lost precision?",
                "Wall-clock limit, a fifth of it for the later stages; default 60");
  command
      .add_option("FILE", options.file,
                  "A .w or .c file; of a .smt2 file, only the result is checked")
      ->required();
  add_analysis_options(command, options.settings);
}

void add_random(CLI::App& app, AuditOptions& options) {
  CLI::App& command =
      add_audit(app, options, Kind::random, "random",
                "Try random programs on the domains, the stages and the checker",
                "For each call of verify; default 1, or with --solver 5, for the solver too");
  add_number(command, "--seed", options.seed, "Default 1");
  add_number(command, "--count", options.count, "How many files; default 200", 1, most_files);
  add_number(command, "--first", options.first, "The number of the first file; default 0", 0,
             most_files);
  add_number(command, "-j,--jobs", options.jobs, "Files at a time; default 1", 1, most_jobs);
  command.add_flag("--thorough", options.is_thorough,
                   "Every property on every program; by default those that need Z3 are sampled");
  command.add_flag("--horn", options.is_horn, "Try Horn problems in place of programs");
  command
      .add_option("--solver", options.solver,
                  "Audit this Horn solver instead; {} stands for the file.\nNo shell is run")
      ->option_text("'COMMAND {}'");
  command.add_option("--replay", options.file, "Test every property on this one file")
      ->option_text("FILE");
  command.add_option("--save-dir", options.folder, "Where failing files go; default .")
      ->option_text("FOLDER")
      ->check(CLI::ExistingDirectory);
}

}  // namespace

std::variant<AuditOptions, int> read_audit_options(int argc, char** argv) {
  AuditOptions options;
  CLI::App app("Looks for unsoundness in an analyzer: ours, or yours.", "verify audit");
  for (const auto add : {add_domains, add_rules, add_program, add_random}) add(app, options);
  app.require_subcommand(1);
  app.footer(examples);
  app.preparse_callback([&](std::size_t count) {
    const auto is_named = [&](const CLI::App* command) { return command->check_name(argv[1]); };
    if (count == 0 || argv[1][0] == '-' || !app.get_subcommands(is_named).empty()) return;
    throw CLI::ValidationError(
        fmt::format("'{}' is no audit: write domains, rules, program or random", argv[1]));
  });
  if (const std::optional<int> status = parse_arguments(app, argc, argv)) return *status;
  return options;
}

}  // namespace polycert
