#include "analyzer/cli/common_options.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "analyzer/domains/catalog.hpp"
#include "analyzer/portfolio/stage_names.hpp"
#include "analyzer/report/text.hpp"

namespace polycert {

namespace {

constexpr double longest_timeout = 1e8;  // Well within what a Deadline can hold.

Integer threshold_of(const std::string& number) {
  const std::size_t first_digit = number.starts_with('-') ? 1 : 0;
  if (number.size() == first_digit ||
      number.find_first_not_of("0123456789", first_digit) != std::string::npos) {
    throw CLI::ValidationError("--thresholds", "expected an integer, not '" + number + "'");
  }
  return Integer::parse(number);
}

void add_refinements(CLI::App& app, Settings& settings) {
  constexpr const char* group = "A program's domain";
  const auto add_count = [&](const char* flag, std::size_t& count, int least, int most,
                             const char* help) {
    app.add_option(flag, count, help)
        ->option_text("N")
        ->check(CLI::Range(least, most))
        ->group(group);
  };
  app.add_flag("--best", settings.uses_best_transformer,
               "The best transformer of each statement, computed by Z3")
      ->group(group);
  add_count("--disjuncts", settings.disjuncts, 1, 64, "Keep unions of up to N elements");
  add_count("--partition-branches", settings.partitioning.branches, 0, 16,
            "Keep apart the runs that differ in their last N branches");
  add_count("--partition-iterations", settings.partitioning.iterations, 0, 10'000,
            "Keep apart the first N iterations of each loop");
}

void add_stage_choice(CLI::App& app, const std::string& flag, std::vector<std::string>& names,
                      const std::string& help) {
  app.add_option(flag, names, help)
      ->option_text("STAGE[,STAGE...]")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember(stage_names()))
      ->excludes("--domain")
      ->excludes("--predicates")
      ->group("Analysis");
}

}  // namespace

void require_a_stage(const Settings& settings) {
  const auto is_selected = [&](const std::string& name) { return settings.selects(name); };
  if (std::ranges::none_of(stage_names(), is_selected)) {
    throw CLI::ValidationError("--only, --skip and --no-fallback leave no stage to run");
  }
}

double checked_timeout(double seconds) {
  if (!(seconds > 0)) throw CLI::ValidationError("--timeout", "must be more than 0");
  return std::min(seconds, longest_timeout);
}

CLI::Option* add_domain_option(CLI::App& app, Settings& settings, const std::string& help) {
  return app
      .add_option("--domain", settings.domains,
                  fmt::format("{}:\n{}", help, fmt::join(domain_names(), ", ")))
      ->option_text("D[,D...]")
      ->delimiter(',')
      ->check(CLI::IsMember(domain_names()));
}

void add_analysis_options(CLI::App& app, Settings& settings) {
  constexpr const char* group = "Analysis";
  add_domain_option(app, settings, "This domain, or this reduced product, alone")
      ->allow_extra_args(false)
      ->group(group);
  app.add_option_function<std::string>(
         "--predicates", [&](const std::string& text) { settings.predicates = text; },
         "Predicate abstraction over these conditions alone;\nwith --domain, one element of D for "
         "each valuation")
      ->option_text("'P; P...'")
      ->group(group);
  app.add_flag("--cartesian", settings.is_cartesian,
               "With --predicates: track each one apart, not their valuations")
      ->needs("--predicates")
      ->excludes("--domain")
      ->group(group);
  app.add_option("--widening-delay", settings.iteration.delay,
                 "Joins at a loop's head before it widens; default 2")
      ->option_text("N")
      ->check(CLI::Range(0, 1'000'000))
      ->group(group);
  app.add_option("--descents", settings.iteration.descents, "Descending iterations; default 2")
      ->option_text("N")
      ->check(CLI::Range(0, 1'000'000))
      ->group(group);
  app.add_flag_callback(
         "--no-thresholds", [&] { settings.iteration.uses_thresholds = false; },
         "Widen without thresholds from guards and checks")
      ->group(group);
  app.add_option_function<std::vector<std::string>>(
         "--thresholds",
         [&](const std::vector<std::string>& numbers) {
           for (const std::string& number : numbers) {
             settings.iteration.thresholds.push_back(threshold_of(number));
           }
         },
         "Widen a program's variables to these numbers instead")
      ->option_text("N[,N...]")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->excludes("--no-thresholds")
      ->group(group);
  app.add_flag_callback(
         "--no-fallback", [&] { settings.uses_fallback = false; },
         "Never call Z3's own Horn engine")
      ->group(group);
  const std::vector<std::string> names = stage_names();
  const auto middle = names.begin() + std::ssize(names) / 2;
  add_stage_choice(
      app, "--only", settings.only,
      fmt::format("Run these stages and no others:\n{},\n{}",
                  fmt::join(names.begin(), middle, ", "), fmt::join(middle, names.end(), ", ")));
  add_stage_choice(app, "--skip", settings.skipped, "Leave these stages out");
  add_refinements(app, settings);
}

std::optional<int> parse_arguments(CLI::App& app, int argc, char** argv) {
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    fmt::print(stderr, "verify: error: {}\nRun `{} --help` for the options.\n",
               printable(error.what()), app.get_name());
    return static_cast<int>(Verdict::error);
  }
  return std::nullopt;
}

}  // namespace polycert
