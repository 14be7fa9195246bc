#include "analyzer/audit/result_properties.hpp"

#include <fmt/format.h>

namespace polycert::audit {

bool is_accepted(const ToolResult& result, Recorder& recorder) {
  if (result.verdict == Verdict::invalid || result.verdict == Verdict::error) {
    recorder.fault(
        result.verdict == Verdict::invalid ? "the checker rejects our certificate"
                                           : "the file or its certificate is refused",
        (result.stage.empty() ? "certcheck says:" : "stage: " + result.stage) + result.messages);
    return false;
  }
  if (result.messages.find("crashed") != std::string::npos) {
    recorder.fault("a crash", "verify says:" + result.messages, Grade::undecided);
  }
  return true;
}

void compare_with_runs(const ToolResult& result, const TestProgram& test_program,
                       Recorder& recorder, const std::string& evidence) {
  for (const w::RunResult& run : test_program.runs) {
    if (run.end != w::RunResult::End::failed) continue;
    const bool is_safe = result.verdict == Verdict::safe;
    if (!is_safe && std::ranges::count(result.checks, std::pair(run.failed, Status::proved)) == 0)
      continue;
    return recorder.fault(
        is_safe ? "THE CHECKER SAYS SAFE, BUT A RUN FAILS" : "the checker proves a failing check",
        describe(run.failed) + " fails on " + describe_inputs(run) + evidence);
  }
}

void tally_verdict(const std::string& property, const ToolResult& result, Recorder& recorder) {
  const bool is_decided = result.verdict == Verdict::safe || result.verdict == Verdict::unsafe;
  recorder.tally(fmt::format("{}: {}{}", property, name_of(result.verdict),
                             is_decided ? " by " + result.stage : ""));
}

}  // namespace polycert::audit
