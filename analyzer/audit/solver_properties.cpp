#include "analyzer/audit/solver_properties.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <sstream>

#include "analyzer/audit/result_properties.hpp"
#include "analyzer/audit/solver_model.hpp"
#include "analyzer/frontend/horn/reader.hpp"
#include "analyzer/system/command.hpp"
#include "analyzer/system/process_group.hpp"

namespace polycert::audit {

namespace {

constexpr const char* confirmed = "solver: right verdict";
constexpr std::size_t longest_quote = 2000;

// Solvers tell a language by its file's name, so a problem needs a real file.
ProcessResult run_solver(std::vector<std::string> command, const std::string& source,
                         const TemporaryFolder& folder, double seconds) {
  const std::string path = fmt::format("{}/{}.smt2", folder.path(), getpid());
  write_atomically(path, source);
  for (std::string& word : command) {
    for (std::size_t at = 0; (at = word.find("{}", at)) != std::string::npos; at += path.size()) {
      word.replace(at, 2, path);
    }
  }
  ProcessResult result = run_in_process_group(command, Deadline::after(seconds));
  unlink(path.c_str());
  return result;
}

struct Reply {
  std::string verdict;  // "sat", "unsat", "unknown" or empty.
  std::string rest;
  std::string error;  // A line before the verdict in which the solver refuses a command.
};

Reply reply_in(const std::string& output) {
  std::istringstream lines(output);
  Reply reply;
  for (std::string line; std::getline(lines, line);) {
    std::string word;
    std::istringstream(line) >> word;
    if (!reply.verdict.empty()) {
      reply.rest += line + "\n";
    } else if (word == "sat" || word == "unsat" || word == "unknown") {
      reply.verdict = word;
      reply.rest = line.substr(line.find(word) + word.size()) + "\n";
    } else if (word == "(error") {
      reply.error = line;
    }
  }
  return reply;
}

void test_model(const std::string& source, const horn::Problem& problem, const std::string& model,
                const Toolchain& toolchain, Recorder& recorder) {
  if (model.find("define-fun") == std::string::npos)
    return recorder.tally("solver: no model given");
  const ToolResult answer = toolchain.check(source, Language::horn, model);
  const std::string detail =
      "certcheck says:" + answer.messages + "\n    the model:\n" + model.substr(0, longest_quote);
  if (violates_a_clause(problem, model, answer)) return recorder.fault("a wrong model", detail);
  if (answer.verdict == Verdict::invalid || answer.verdict == Verdict::error) {
    return recorder.fault("a model that could not be read", detail, Grade::remark);
  }
  recorder.tally(answer.verdict == Verdict::safe ? "solver: model confirmed"
                                                 : "solver: model left undecided");
}

void test_solver(const std::string& source, const ToolResult& truth, const ProcessResult& result,
                 const Toolchain& toolchain, Recorder& recorder) {
  using End = ProcessResult::End;
  const Reply reply = reply_in(result.out);
  const bool is_safe = truth.verdict == Verdict::safe;
  const horn::Problem problem = horn::read(source);
  const bool expects_sat = is_safe == (problem.dialect == horn::Dialect::assertions);
  if (!reply.error.empty() && !reply.verdict.empty()) {
    // Z3 passes over a command that it refuses, and then answers for another problem.
    recorder.fault("a problem that the solver could not read", reply.error.substr(0, longest_quote),
                   Grade::remark);
  } else if (reply.verdict == (expects_sat ? "unsat" : "sat")) {
    recorder.fault("a wrong verdict",
                   fmt::format("the solver says {}, but certcheck accepts our {}", reply.verdict,
                               is_safe ? "model" : "derivation of false"));
  } else if (result.end == End::timed_out) {
    recorder.tally("solver: timeout");
  } else if (result.end != End::exited || (reply.verdict.empty() && result.status != 0)) {
    recorder.fault("a crash",
                   fmt::format("{} {}: {}", result.end == End::exited ? "exit status" : "signal",
                               result.status, (result.out + result.err).substr(0, longest_quote)),
                   Grade::remark);
  } else if (reply.verdict.empty() || reply.verdict == "unknown") {
    recorder.tally(reply.verdict.empty() ? "solver: no verdict" : "solver: unknown");
  } else {
    recorder.tally(confirmed);
    if (is_safe) test_model(source, problem, reply.rest, toolchain, recorder);
  }
}

}  // namespace

std::vector<std::string> read_command(const std::string& command) {
  const std::optional<std::vector<std::string>> words = split_command(command);
  if (!words) throw FileError("the solver's command has an open quote");
  if (command.find("{}") == std::string::npos) {
    throw FileError("the solver's command needs {} where the file's name goes");
  }
  if (!is_runnable(words->front()))
    throw FileError("cannot run the solver '" + words->front() + "'");
  return *words;
}

void audit_solver(const std::vector<std::string>& command, Campaign campaign,
                  const Toolchain& toolchain, double seconds, Log& log) {
  const TemporaryFolder folder;
  campaign.language = Language::horn;
  campaign.properties = [&](const std::string& source, Recorder& recorder) {
    if (!recorder.begins("solver")) return;
    // The solver under test may be Z3, so our verdict is found without Z3's Horn engine.
    Settings settings;
    settings.uses_fallback = false;
    const ToolResult truth = toolchain.verify(source, Language::horn, settings, seconds);
    if (truth.verdict != Verdict::safe && truth.verdict != Verdict::unsafe) {
      return recorder.tally("problems left out, for want of evidence");
    }
    recorder.tally(truth.verdict == Verdict::safe ? "problems certified sat"
                                                  : "problems certified unsat");
    test_solver(source, truth, run_solver(command, source, folder, seconds), toolchain, recorder);
  };
  if (!run_campaign(campaign, log).contains(confirmed) && log.outcome() == Outcome::clean) {
    log.add(Grade::undecided, "The solver gave no verdict that could be judged.");
  }
  conclude_campaign(campaign, log);
}

}  // namespace polycert::audit
