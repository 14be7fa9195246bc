#include "analyzer/cli/audit_tools.hpp"

#include "analyzer/certificate/certificate.hpp"
#include "analyzer/cli/checker.hpp"
#include "analyzer/cli/verify_file.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

constexpr double least_checker_seconds = 2;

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

std::string write_invariants(const Graph& graph, const Interpretation& invariants) {
  return invariant_certificate(graph, invariants, std::vector<std::string>(graph.cuts.size()));
}

}  // namespace

audit::Tools audit_tools(double seconds) {
  const auto check = [seconds](const std::string& source, Language language,
                               const std::string& certificate) {
    const Deadline deadline = Deadline::after(std::max(seconds, least_checker_seconds));
    const CheckerAnswer answer = ask_checker(source, language, certificate, deadline);
    return ruling_of(answer.verdict, answer.checks, answer.messages);
  };
  return {verify, check, write_invariants, counterexample_certificate};
}

}  // namespace polycert
