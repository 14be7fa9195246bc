#include "analyzer/cli/audit_tools.hpp"

#include "analyzer/certificate/certificate.hpp"
#include "analyzer/cli/checker.hpp"
#include "analyzer/cli/verify_file.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

constexpr double seconds_for_the_checker = 2;

audit::Ruling ruling_of(Verdict verdict, const std::vector<CheckResult>& checks,
                        const std::vector<Message>& messages) {
  audit::Ruling ruling{verdict};
  for (const CheckResult& result : checks) ruling.checks.emplace_back(result.check, result.status);
  for (const Message& message : messages) ruling.remarks += "\n    " + message.text;
  return ruling;
}

audit::Ruling verify(const std::string& source, Language language, const Settings& settings,
                     double seconds) {
  Options options;
  options.language = language;
  options.settings = settings;
  options.timeout = seconds;
  Report report = verify_file(MemoryFile(source).path(), options);
  report.errors.insert(report.errors.end(), report.notes.begin(), report.notes.end());
  audit::Ruling ruling = ruling_of(report.verdict, report.checks, report.errors);
  ruling.stage = report.stage;
  return ruling;
}

audit::Ruling check(const std::string& source, Language language, const std::string& certificate) {
  const CheckerAnswer answer =
      ask_checker(source, language, certificate, Deadline::after(seconds_for_the_checker));
  return ruling_of(answer.verdict, answer.checks, answer.messages);
}

std::string write_invariants(const Graph& graph, const Interpretation& invariants) {
  return invariant_certificate(graph, invariants, std::vector<std::string>(graph.cuts.size()));
}

}  // namespace

audit::Tools audit_tools() { return {verify, check, write_invariants, counterexample_certificate}; }

}  // namespace polycert
