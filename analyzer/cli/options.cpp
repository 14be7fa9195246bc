#include "analyzer/cli/options.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "analyzer/domains/catalog.hpp"
#include "analyzer/report/text.hpp"

namespace polycert {

namespace {

constexpr const char* examples = R"(Examples:
  verify prog.w --emit-cert && certcheck prog.w
  verify prog.w --invariants --domain intervals,congruences
  verify prog.w --predicates 'x >= 0; x = y'
  verify clauses.smt2 --timeout 10 --format json

Exit status: 0 SAFE, 1 UNSAFE, 2 UNKNOWN, 3 bad input or usage, 4 INVALID.)";

void add_analysis_options(CLI::App& app, Settings& settings) {
  constexpr const char* group = "Analysis";
  app.add_option("--domain", settings.domains,
                 fmt::format("This domain, or this reduced product, alone:\n{}",
                             fmt::join(domain_names(), ", ")))
      ->option_text("D[,D...]")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember(domain_names()))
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
  app.add_flag_callback(
         "--no-fallback", [&] { settings.uses_fallback = false; },
         "Never call Z3's own Horn engine")
      ->group(group);
}

void add_output_options(CLI::App& app, Options& options) {
  app.add_flag("--emit-cert", options.emits_certificate, "Write FILE.cert");
  app.add_option("--cert-file", options.certificate_file, "Write the certificate to PATH")
      ->option_text("PATH");
  app.add_flag("--invariants", options.shows_invariants,
               "Print the program with its invariant at every point");
  const std::map<std::string, Format> formats{{"text", Format::text}, {"json", Format::json}};
  app.add_option_function<std::string>(
         "--format",
         [&options, formats](const std::string& name) { options.format = formats.at(name); },
         "The form of standard output")
      ->option_text("text|json")
      ->check(CLI::IsMember(formats));
}

void refuse_conflicts(const Options& options) {
  if (!(options.timeout > 0)) throw CLI::ValidationError("--timeout", "must be more than 0");
  if (!options.certificate_file.empty() && options.files.size() > 1) {
    throw CLI::ValidationError("--cert-file", "takes the certificate of one file only");
  }
}

}  // namespace

std::variant<Options, int> read_options(int argc, char** argv) {
  Options options;
  CLI::App app("Proves integer programs and Horn clauses safe, or finds a run that fails.",
               "verify");
  app.footer(examples);
  app.set_version_flag("--version", "verify " POLYCERT_VERSION);
  app.add_option("FILE", options.files, "A .w, .smt2 or .c file")->option_text("...")->required();
  add_output_options(app, options);
  app.add_option("--timeout", options.timeout,
                 "Wall-clock limit for one file, checking included; default 60")
      ->option_text("SECONDS");
  app.add_flag_callback(
      "--no-check", [&] { options.uses_checker = false; }, "Skip the checker, and say so");
  add_analysis_options(app, options.settings);
  try {
    app.parse(argc, argv);
    refuse_conflicts(options);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    fmt::print(stderr, "verify: error: {}\nRun `verify --help` for the options.\n",
               printable(error.what()));
    return static_cast<int>(Verdict::error);
  }
  return options;
}

}  // namespace polycert
