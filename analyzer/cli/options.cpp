#include "analyzer/cli/options.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "analyzer/cli/c_command_line.hpp"
#include "analyzer/cli/common_options.hpp"
#include "analyzer/cli/inputs.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/report/text.hpp"
#include "analyzer/system/cores.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

constexpr const char* examples = R"(As for a C compiler:
  -I DIR  -isystem DIR  -D NAME[=VALUE]  -U NAME  -include FILE  -std=STANDARD
  -fsigned-char  -funsigned-char  -fshort-enums  -fwrapv

Examples:
  verify prog.w --emit-cert && certcheck prog.w
  verify prog.c --recheck
  verify --link main.c queue.c -I include
  verify build/compile_commands.json --entry on_byte,on_tick --repeat
  verify prog.w --invariants --domain intervals,congruences
  verify prog.w --predicates 'x >= 0; x = y'
  verify precondition prog.w --invariants
  verify prog.w --format html > report.html
  verify prog.w --horn-file - | z3 -in
  verify tasks/ -j 4 --timeout 10 --format json
  verify audit --help

Exit status: 0 SAFE, 1 UNSAFE, 2 UNKNOWN, 3 bad input or usage, 4 INVALID.)";

// An option whose value is one of `names`, which are in the order of an enumeration.
void add_choice(CLI::App& app, const std::string& flag, const std::vector<std::string>& names,
                const std::string& help, const std::function<void(int)>& choose) {
  app.add_option_function<std::string>(
         flag,
         [=](const std::string& name) { choose(std::ranges::find(names, name) - names.begin()); },
         help)
      ->option_text(fmt::format("{}", fmt::join(names, "|")))
      ->check(CLI::IsMember(names));
}

// A number of MiB, or a number and a unit.
std::uint64_t bytes_of(const std::string& size) {
  char* end = nullptr;
  const double number = std::strtod(size.c_str(), &end);
  const std::string unit = lower_case(end);
  for (const auto& [letter, shift] : {std::pair<std::string, int>{"k", 10}, {"m", 20}, {"g", 30}}) {
    const bool matches = unit == letter || unit == letter + "b" || unit == letter + "ib" ||
                         (unit.empty() && letter == "m");
    if (matches && number > 0) return std::min(number * (1 << shift), 1e18);
  }
  throw CLI::ValidationError("--memory-limit", "expected a size such as 500M or 2G");
}

void add_output(CLI::App& app, Output& output, const std::string& word, const std::string& what) {
  app.add_flag("--emit-" + word, output.is_wanted, "Write " + what + " to FILE" + output.suffix);
  app.add_option_function<std::string>(
         "--" + word + "-file",
         [&output](const std::string& path) {
           output.is_wanted = true;
           output.path = path;
         },
         "Write it to PATH; - is standard output")
      ->option_text("PATH");
}

void add_output_options(CLI::App& app, Options& options) {
  add_output(app, options.certificate, "cert", "the certificate");
  add_output(app, options.graph, "dot", "the graph with its invariants");
  add_output(app, options.clauses, "horn", "CHC-COMP clauses");
  app.add_flag("--invariants", options.shows_invariants,
               "Print the program with its invariant at every point");
  add_choice(app, "--format", {"text", "json", "sarif", "html"}, "The form of standard output",
             [&](int index) { options.format = static_cast<Format>(index); });
}

void add_limits(CLI::App& app, Options& options) {
  constexpr const char* group = "Limits";
  app.add_option("--timeout", options.timeout,
                 "Wall-clock limit for one file, checking included; default 60")
      ->option_text("SECONDS")
      ->group(group);
  app.add_option_function<std::string>(
         "--memory-limit", [&](const std::string& size) { options.memory_limit = bytes_of(size); },
         "Memory for one file, in MiB or with a unit; default 8G")
      ->option_text("SIZE")
      ->group(group);
  app.add_option("-j,--jobs", options.jobs, "Files at a time; 0 is one for each core; default 1")
      ->option_text("N")
      ->check(CLI::Range(std::size_t{0}, most_jobs))
      ->group(group);
  app.add_option("--cores", options.cores,
                 "Cores for one file; default all that it may use, divided among -j")
      ->option_text("N")
      ->check(CLI::Range(std::size_t{1}, most_jobs))
      ->group(group);
}

void settle_path(Output& output, const Options& options) {
  if (!output.is_wanted) return;
  const std::string kind = output.kind;
  if (output.path.empty()) {
    if (std::ranges::none_of(options.files, is_stream)) return;
    throw CLI::ValidationError("standard input has no name, so the " + kind +
                               " needs a path: see --cert-file, --dot-file and --horn-file");
  }
  if (options.is_batch) throw CLI::ValidationError(output.path + " can take one file's " + kind);
  if (const auto stream = output.path == "-" ? STDOUT_FILENO : descriptor_named_by(output.path)) {
    output.descriptor = fcntl(*stream, F_DUPFD_CLOEXEC, 0);
    if (*output.descriptor < 0) throw CLI::ValidationError(output.path + " is not open");
  }
}

void settle_recheck(Options& options) {
  const auto refuse_if = [](bool is_wrong, const std::string& why) {
    if (is_wrong) throw CLI::ValidationError("--recheck " + why);
  };
  const std::string& stored = options.certificate.path;
  if (!stored.empty()) options.certificate.is_wanted = false;
  refuse_if(std::ranges::any_of(options.outputs(), &Output::is_wanted), "writes no file");
  refuse_if(
      options.asks_precondition || options.shows_invariants || options.settings.is_alone(),
      "runs no analysis, so it takes no precondition, --invariants, --domain or --predicates");
  refuse_if(!options.uses_checker, "is the checker's verdict, so it takes no --no-check");
  refuse_if(options.is_batch && !stored.empty(), "takes --cert-file for one file only");
  refuse_if(stored.empty() && std::ranges::any_of(options.files, is_stream),
            "needs --cert-file, since standard input has no name");
  refuse_if(stored == "-" && options.files[0] == "-", "can read standard input only once");
}

void refuse_beside_precondition(const Options& options) {
  const auto refuse_if = [](bool is_wrong, const std::string& why) {
    if (is_wrong) throw CLI::ValidationError("precondition " + why);
  };
  const Settings& settings = options.settings;
  refuse_if(options.is_batch, "takes one file");
  refuse_if(options.format > Format::json, "is written as text or json");
  refuse_if(std::ranges::any_of(options.outputs(), &Output::is_wanted), "writes no file");
  refuse_if(
      settings.uses_best_transformer || settings.is_cartesian || settings.partitioning.splits(),
      "takes no --best, --cartesian or --partition option");
}

void settle(const CLI::App& app, Options& options) {
  options.timeout = checked_timeout(options.timeout);
  if (std::ranges::count(options.files, "-") > 1) {
    throw CLI::ValidationError("standard input can be read only once");
  }
  if (options.jobs == 0) options.jobs = usable_cores();
  settle_c_options(app, options);
  const std::vector<std::string> named = options.files;
  if (options.project.name.empty()) options.files = files_named_by(named);
  options.is_batch = named.size() > 1 || named != options.files;
  const std::size_t files_at_once = std::clamp<std::size_t>(options.files.size(), 1, options.jobs);
  options.settings.cores =
      options.cores.value_or(std::max<std::size_t>(usable_cores() / files_at_once, 1));
  require_a_stage(options.settings);
  const auto may_be_c = [&](const std::string& file) {
    return options.language.value_or(language_by_name(file).value_or(Language::c)) == Language::c;
  };
  if (options.has_c_options() && std::ranges::none_of(options.files, may_be_c)) {
    throw CLI::ValidationError(
        "--checks, --entry, --emit-harness and a compiler's options apply to C files only");
  }
  if (options.rechecks) settle_recheck(options);
  for (Output* output :
       {&options.certificate, &options.graph, &options.clauses, &options.harness}) {
    settle_path(*output, options);
  }
  if (options.asks_precondition) refuse_beside_precondition(options);
}

}  // namespace

Language Options::language_of(const std::string& file) const {
  return language.value_or(language_by_name(file).value_or(Language::w));
}

std::variant<Options, int> read_options(int argc, char** argv) {
  Options options;
  CLI::App app("Proves integer programs and Horn clauses safe, or finds a run that fails.",
               "verify");
  app.footer(examples);
  app.set_version_flag("--version", "verify " POLYCERT_VERSION);
  app.add_option("FILE", options.files,
                 "A .w, .c, .smt2 or .smt2.gz file, a folder of them,\n"
                 "a compile_commands.json, or - for standard input")
      ->option_text("...")
      ->required();
  add_choice(app, "--language", {"w", "smt2", "c"}, "The language, where a name does not tell it",
             [&](int index) { options.language = static_cast<Language>(index); });
  add_output_options(app, options);
  add_limits(app, options);
  app.add_flag_callback(
      "--no-check", [&] { options.uses_checker = false; }, "Skip the checker, and say so");
  app.add_flag("--recheck", options.rechecks,
               "No analysis: have certcheck judge the stored certificate,\n"
               "FILE.cert or --cert-file, against today's source")
      ->excludes("--emit-cert");
  add_analysis_options(app, options.settings);
  add_c_options(app, options);
  options.asks_precondition = argc > 1 && std::string_view(argv[1]) == "precondition";
  const int skipped = options.asks_precondition ? 1 : 0;
  app.callback([&] { settle(app, options); });
  try {
    std::vector<char*> rest =
        without_compiler_flags(app, {argv + skipped, argv + argc}, options.c.flags);
    if (const auto status = parse_arguments(app, rest.size(), rest.data())) return *status;
  } catch (const BadFlag& error) {
    fmt::print(stderr, "verify: error: {}\n", printable(error.what()));
    return static_cast<int>(Verdict::error);
  }
  return options;
}

}  // namespace polycert
