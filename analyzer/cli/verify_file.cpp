#include "analyzer/cli/verify_file.hpp"

#include "analyzer/cli/c_file.hpp"
#include "analyzer/cli/inputs.hpp"
#include "analyzer/cli/outputs.hpp"
#include "analyzer/cli/precondition.hpp"
#include "analyzer/cli/recheck.hpp"
#include "analyzer/cli/recheck_c.hpp"
#include "analyzer/cli/record.hpp"
#include "analyzer/cli/verify_clauses.hpp"
#include "analyzer/cli/verify_program.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

// The stages leave the rest of the time to the checker and the report.
constexpr double share_of_stages = 0.8;

void analyze(Report& report, const Options& options, const Deadline& deadline) {
  const auto certificate = report.language == Language::horn
                               ? verify_clauses(report, options, deadline)
                               : verify_program(report, options, deadline);
  if (certificate && options.certificate.is_wanted) emit(options.certificate, *certificate, report);
}

void note_lack_of_checks(Report& report) {
  if (report.verdict != Verdict::safe || !report.checks.empty()) return;
  std::string lack = "the program has no check";
  if (report.language == Language::horn) lack = "the file has no query";
  if (report.language == Language::w && w::parse(report.source).statements.empty()) {
    lack = "the program is empty and has no check";
  }
  report.notes.push_back({{}, lack + ", so there is nothing to prove"});
}

}  // namespace

Report blank_report(const std::string& path, const Options& options) {
  return {path, options.language_of(path)};
}

Report verify_file(const std::string& path, const Options& options) {
  const Deadline deadline = Deadline::after(options.timeout);
  const Stopwatch stopwatch;
  Report report = blank_report(path, options);
  const auto refuse = [&](Position at, const std::string& text) {
    report.verdict = Verdict::error;
    report.errors = {{at, text}};
  };
  const bool is_guessed = !options.language && !language_by_name(path);
  try {
    const std::string bytes = read_input(path);
    report.source = decode_source(bytes);
    if (const auto& why = options.project.refusal) throw InputError(why->at, why->text);
    for (const std::string& note : options.project.notes) report.notes.push_back({{}, note});
    if (is_guessed) report.language = language_by_text(path, report.source);
    if (is_guessed && options.has_c_options()) {
      report.notes.push_back(
          {{}, "the options for C are ignored; if this is C, pass --language c"});
    }
    if (options.asks_precondition) {
      find_precondition(report, options, deadline);
      return report;
    }
    if (report.language == Language::w) report.omitted_kinds = omitted_kinds_in(report.source);
    if (report.language == Language::c) {
      (options.rechecks ? recheck_c : verify_c)(report, bytes, options, deadline);
    } else if (options.rechecks) {
      recheck(report, options, deadline);
    } else {
      analyze(report, options, deadline);
    }
    note_lack_of_checks(report);
  } catch (const InputError& error) {
    const bool may_be_c = is_guessed && report.language == Language::w;
    refuse(error.at,
           error.what() + std::string(may_be_c ? " (if this is C, pass --language c)" : ""));
  } catch (const BadPredicates& error) {
    refuse({}, error.what());
  } catch (const FileError& error) {
    refuse({}, error.what());
  }
  report.seconds = stopwatch.seconds();
  if (report.verdict == Verdict::unknown && report.seconds > share_of_stages * options.timeout) {
    report.notes.push_back({{}, "the time was used up; a longer --timeout may decide more"});
  }
  return report;
}

}  // namespace polycert
