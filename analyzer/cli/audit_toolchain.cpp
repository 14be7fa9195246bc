#include "analyzer/cli/audit_toolchain.hpp"

#include "analyzer/certificate/certificate.hpp"
#include "analyzer/cli/checker.hpp"
#include "analyzer/cli/verify_file.hpp"
#include "analyzer/system/files.hpp"

namespace polycert {

namespace {

constexpr double least_checker_seconds = 2;

audit::ToolResult result_of(Verdict verdict, const std::vector<CheckResult>& checks,
                            const std::vector<Message>& messages) {
  audit::ToolResult answer{verdict};
  for (const CheckResult& result : checks) answer.checks.emplace_back(result.check, result.status);
  for (const Message& message : messages) answer.messages += "\n    " + message.text;
  return answer;
}

audit::ToolResult verify(const std::string& source, Language language, const Settings& settings,
                         double seconds) {
  Options options;
  options.language = language;
  options.settings = settings;
  options.timeout = seconds;
  Report report = verify_file(MemoryFile(source).path(), options);
  report.errors.insert(report.errors.end(), report.notes.begin(), report.notes.end());
  audit::ToolResult answer = result_of(report.verdict, report.checks, report.errors);
  answer.stage = report.stage;
  return answer;
}

std::string write_invariants(const Graph& graph, const Interpretation& invariants) {
  return invariant_certificate(graph, invariants, std::vector<std::string>(graph.cuts.size()));
}

}  // namespace

audit::Toolchain audit_toolchain(double seconds) {
  const auto check = [seconds](const std::string& source, Language language,
                               const std::string& certificate) {
    const Deadline deadline = Deadline::after(std::max(seconds, least_checker_seconds));
    const CheckerAnswer answer = ask_checker(source, language, certificate, deadline);
    return result_of(answer.verdict, answer.checks, answer.messages);
  };
  return {verify, check, write_invariants, counterexample_certificate};
}

}  // namespace polycert
