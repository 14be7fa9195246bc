#include "analyzer/audit/rulings.hpp"

#include <fmt/format.h>

namespace polycert::audit {

bool is_accepted(const Ruling& ruling, Bench& bench) {
  if (ruling.verdict == Verdict::invalid || ruling.verdict == Verdict::error) {
    bench.fault(
        ruling.verdict == Verdict::invalid ? "the checker rejects our certificate"
                                           : "the file or its certificate is refused",
        (ruling.stage.empty() ? "certcheck says:" : "stage: " + ruling.stage) + ruling.remarks);
    return false;
  }
  if (ruling.remarks.find("crashed") != std::string::npos) {
    bench.fault("a crash", "verify says:" + ruling.remarks, Grade::undecided);
  }
  return true;
}

void compare_with_runs(const Ruling& ruling, const Specimen& specimen, Bench& bench,
                       const std::string& evidence) {
  for (const w::RunResult& run : specimen.runs) {
    if (run.end != w::RunResult::End::failed) continue;
    const bool is_safe = ruling.verdict == Verdict::safe;
    if (!is_safe && std::ranges::count(ruling.checks, std::pair(run.failed, Status::proved)) == 0)
      continue;
    return bench.fault(
        is_safe ? "THE CHECKER SAYS SAFE, BUT A RUN FAILS" : "the checker proves a failing check",
        describe(run.failed) + " fails on " + describe_inputs(run) + evidence);
  }
}

void tally_verdict(const std::string& trial, const Ruling& ruling, Bench& bench) {
  const bool is_decided = ruling.verdict == Verdict::safe || ruling.verdict == Verdict::unsafe;
  bench.tally(fmt::format("{}: {}{}", trial, name_of(ruling.verdict),
                          is_decided ? " by " + ruling.stage : ""));
}

}  // namespace polycert::audit
