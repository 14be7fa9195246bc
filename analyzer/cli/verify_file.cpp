#include "analyzer/cli/verify_file.hpp"

#include "analyzer/cli/c_file.hpp"
#include "analyzer/cli/inputs.hpp"
#include "analyzer/cli/outputs.hpp"
#include "analyzer/cli/precondition.hpp"
#include "analyzer/cli/verify_clauses.hpp"
#include "analyzer/cli/verify_program.hpp"
#include "analyzer/frontend/text/source.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

Report blank_report(const std::string& path, const Options& options) {
  return {path, options.language.value_or(language_by_name(path).value_or(Language::w))};
}

Report verify_file(const std::string& path, const Options& options) {
  const Deadline deadline = Deadline::after(options.timeout);
  const Stopwatch stopwatch;
  Report report = blank_report(path, options);
  const auto refuse = [&](Position at, const char* text) {
    report.verdict = Verdict::error;
    report.errors = {{at, text}};
  };
  try {
    report.source = read_source(path);
    if (!options.language && !language_by_name(path)) {
      report.language = language_by_text(path, report.source);
    }
    if (options.asks_precondition) {
      find_precondition(report, options, deadline);
      return report;
    }
    const auto certificate = report.language == Language::c ? verify_c(report, options, deadline)
                             : report.language == Language::horn
                                 ? verify_clauses(report, options, deadline)
                                 : verify_program(report, options, deadline);
    if (certificate && options.certificate.is_wanted) {
      emit(options.certificate, *certificate, report);
    }
  } catch (const InputError& error) {
    refuse(error.at, error.what());
  } catch (const BadPredicates& error) {
    refuse({}, error.what());
  } catch (const FileError& error) {
    refuse({}, error.what());
  }
  report.seconds = stopwatch.seconds();
  return report;
}

}  // namespace polycert
