#include "analyzer/cli/audit_command.hpp"

#include <fmt/format.h>

#include "analyzer/audit/clause_properties.hpp"
#include "analyzer/audit/domains.hpp"
#include "analyzer/audit/program_properties.hpp"
#include "analyzer/audit/rules.hpp"
#include "analyzer/audit/solver_properties.hpp"
#include "analyzer/cli/audit_options.hpp"
#include "analyzer/cli/audit_toolchain.hpp"
#include "analyzer/cli/c_file.hpp"
#include "analyzer/cli/inputs.hpp"
#include "analyzer/cli/options.hpp"
#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/frontend/while/line_ends.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/report/text.hpp"
#include "analyzer/system/command.hpp"
#include "analyzer/system/process.hpp"

namespace polycert {

namespace {

using audit::Log;

constexpr double seconds_for_domains = 600;
constexpr double seconds_for_a_file = 60;
constexpr double seconds_for_a_property = 1;
constexpr double seconds_for_a_solver = 5;
// The properties of one program make at most this many calls, each with its own time limit.
constexpr double calls_for_a_file = 20;

void print(audit::Grade, const std::string& text) {
  for (const std::string& line : printable_lines(text)) write_standard_output(line + "\n");
}

// `input` is kept up to date, for the message about bad input.
class Auditor {
 public:
  Auditor(const AuditOptions& options, Report& input, Log& log)
      : options_(options), input_(input), log_(log) {}

  void run() {
    switch (options_.kind) {
      case AuditOptions::Kind::domains: return domains();
      case AuditOptions::Kind::rules: return rules();
      case AuditOptions::Kind::program: return program();
      case AuditOptions::Kind::random: return random();
    }
  }

 private:
  Deadline deadline(double by_default) const {
    return Deadline::after(options_.timeout.value_or(by_default));
  }

  const std::string& read() {
    input_.path = options_.file;
    return input_.source = read_source(options_.file);
  }
  Language language() const {
    const std::optional<Language> named = language_by_name(options_.file);
    return named ? *named : language_by_text(options_.file, input_.source);
  }

  void domains() {
    audit::DomainAudit request;
    if (!options_.settings.domains.empty())
      request.domains = {audit::product_of(options_.settings.domains)};
    if (options_.integer_model) {
      input_.path = "--options";
      request.models = {audit::IntegerModel(input_.source = *options_.integer_model)};
    }
    request.only = options_.only;
    request.seed = options_.seed;
    request.samples = options_.count.value_or(request.samples);
    audit::audit_domains(request, deadline(seconds_for_domains), log_);
  }

  void rules() {
    const audit::RuleFile file = audit::read_rule_file(read(), !options_.derives);
    (options_.derives ? audit::derive_rules : audit::audit_rules)(
        file, deadline(seconds_for_a_file), log_);
  }

  // C is audited as the program that it lowers to.
  std::pair<std::string, Language> read_lowered(const Deadline& limit) {
    std::string source = read();
    if (language() == Language::w) input_.source = w::with_plain_line_ends(source);
    if (language() != Language::c) return {std::move(source), language()};
    source = program_of_c(input_, limit);
    log_.say("Lines are those of the .w program, which `verify --emit-cert` writes beside the C.");
    return {std::move(source), Language::w};
  }

  void program() {
    const Deadline limit = deadline(seconds_for_a_file);
    const auto [source, kind] = read_lowered(limit);
    audit::audit_file(source, kind, options_.settings, audit_toolchain(), limit, log_);
  }

  void give_file(audit::Campaign& campaign) {
    std::tie(campaign.given, campaign.language) =
        options_.solver ? std::pair(read(), Language::horn)
                        : read_lowered(Deadline::after(seconds_for_a_file));
    if (campaign.language == Language::horn) {
      horn::read(*campaign.given);
    } else {
      w::parse(*campaign.given);
    }
  }

  void random() {
    const double seconds =
        options_.timeout.value_or(options_.solver ? seconds_for_a_solver : seconds_for_a_property);
    audit::Campaign campaign{.language = options_.is_horn ? Language::horn : Language::w,
                             .seed = options_.seed,
                             .first = options_.first,
                             .is_thorough = options_.is_thorough,
                             .jobs = options_.jobs,
                             .folder = options_.folder};
    campaign.count = options_.count.value_or(campaign.count);
    campaign.seconds += calls_for_a_file * seconds;
    if (options_.timeout) campaign.command += fmt::format(" --timeout {}", seconds);
    if (options_.is_horn) campaign.command += " --horn";
    std::vector<std::string> solver;
    if (options_.solver) {
      solver = audit::read_command(*options_.solver);
      campaign.command += " --solver " + shell_word(*options_.solver);
    }
    if (!options_.file.empty()) give_file(campaign);
    const audit::Toolchain toolchain = audit_toolchain(seconds);
    if (options_.solver) return audit::audit_solver(solver, campaign, toolchain, seconds, log_);
    campaign.properties =
        campaign.language == Language::horn
            ? audit::clause_properties(toolchain, seconds)
            : audit::program_properties(audit::all_analyses(), toolchain, seconds);
    audit::run_campaign(campaign, log_);
    audit::conclude_campaign(campaign, log_);
  }

  const AuditOptions& options_;
  Report& input_;
  Log& log_;
};

int refuse(Report input, Position at, const char* text) {
  input.verdict = Verdict::error;
  input.errors = {{at, text}};
  std::fputs(to_text(input, {}).err.c_str(), stderr);
  return static_cast<int>(Verdict::error);
}

}  // namespace

int run_audit(int argc, char** argv) {
  const auto options = read_audit_options(argc, argv);
  if (const int* status = std::get_if<int>(&options)) return *status;
  limit_memory_of_children(Options().memory_limit);
  Report input{"verify"};
  Log log(print);
  try {
    Auditor(std::get<AuditOptions>(options), input, log).run();
  } catch (const InputError& error) {
    return refuse(input, error.at, error.what());
  } catch (const BadPredicates& error) {
    return refuse(input, {}, error.what());
  } catch (const FileError& error) {
    return refuse(input, {}, error.what());
  } catch (const OutOfTime&) {
    log.add(audit::Grade::undecided, "UNKNOWN: the time ran out; --timeout gives more");
  }
  return static_cast<int>(log.outcome());
}

}  // namespace polycert
