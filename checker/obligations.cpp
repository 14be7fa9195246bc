#include "obligations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "solver.hpp"

namespace certcheck {
namespace {

class Prover {
 public:
  Prover(Task& task, Paths& paths) : task_(task), paths_(paths) {}

  // Removes the goals that it decides, and tells whether all of those hold.
  bool attempt(Obligation& obligation, int effort) {
    paths_.go(obligation.path);
    vector<Goal> open;
    bool holds = true;
    // One query for a few goals costs little more than one for each would.
    const vector<Goal> goals = std::move(obligation.goals);
    for (size_t next = 0; next < goals.size(); next += kBatch) {
      const vector<Goal> batch(&goals[next], goals.data() + std::min(next + kBatch, goals.size()));
      if (effort == 0 && batch.size() > 1 && check(batch, false, effort) == z3::unsat) continue;
      for (const Goal& goal : batch) {
        if (check({goal}, false, effort) == z3::unsat) continue;
        const z3::check_result result = check({goal}, true, effort);
        if (result == z3::unknown) open.push_back(goal);
        if (result == z3::sat) task_.report.note(describe(obligation, goal) + witness(goal));
        holds &= result != z3::sat;
      }
    }
    obligation.goals = open;
    return holds;
  }

  string describe(const Obligation& obligation, const Goal& goal) const {
    const Term written = goal.written;
    const string conjunct = written == task_.terms.falsity ? "false" : abridged(written->text);
    const bool shown = !obligation.check && !conjunct.empty();
    return task_.source.locate(obligation.at, obligation.failure + (shown ? ": " + conjunct : ""));
  }

  void export_to(const string& path, const Obligation& obligation) {
    paths_.go(obligation.path);
    std::ofstream file(path);
    file << "; sat means: " << printable(task_.source.locate(obligation.at, obligation.failure))
         << '\n'
         << solver_.script(violation(obligation.goals, true));
    if (!file.flush())
      throw Refusal{format("{}: error: cannot write: {}", path, std::strerror(errno))};
  }

 private:
  static constexpr size_t kBatch = 16;

  // Satisfiable if what is known on the current path lets one of the goals be false.
  Term violation(const vector<Goal>& goals, bool all_premises) {
    vector<Term> instances;
    for (const Goal& goal : goals) instances.push_back(goal.instance);
    const Term wanted = task_.terms.make(Op::And, instances);
    vector<Term> formulas = paths_.premises(wanted, all_premises);
    formulas.push_back(task_.terms.negate(wanted));
    return task_.terms.make(Op::And, formulas);
  }

  z3::check_result check(const vector<Goal>& goals, bool all_premises, int effort) {
    return solver_.check(violation(goals, all_premises), effort, all_premises);
  }

  // The values of the goal's variables where it fails, and those at the path's start that differ.
  string witness(const Goal& goal) {
    vector<string> now, before;
    std::unordered_set<Term> shown;
    for (const Term symbol : free_symbols(goal.written)) {
      now.push_back(format("{} = {}", symbol->text, solver_.value(paths_.value(symbol))));
      if (paths_.value(symbol) == symbol) shown.insert(symbol);
    }
    for (const Term symbol : free_symbols(violation({goal}, false))) {
      if (symbol->text.empty() || shown.contains(symbol) || before.size() == 20) continue;
      before.push_back(format("{} = {}", symbol->text, solver_.value(symbol)));
    }
    return (now.empty() ? "" : format(" with {}", fmt::join(now, ", "))) +
           (before.empty() ? "" : format(" (on a path from {})", fmt::join(before, ", ")));
  }

  Task& task_;
  Paths& paths_;
  Solver solver_;
};

}  // namespace

void discharge(Task& task, Paths& paths, std::deque<Obligation> obligations) {
  Report& report = task.report;
  std::optional<Prover> prover;
  if (!obligations.empty()) prover.emplace(task, paths);
  for (size_t k = 0; !task.export_folder.empty() && k < obligations.size(); ++k) {
    std::error_code reported_by_the_write;
    std::filesystem::create_directories(task.export_folder, reported_by_the_write);
    const string_view kind = obligations[k].check ? "check" : "invariant";
    prover->export_to(
        format("{}/{:06}-{}-line-{}.smt2", task.export_folder, k + 1, kind, obligations[k].at.line),
        obligations[k]);
  }
  size_t unproved_invariants = 0, unproved_checks = 0;
  report.update([&](Findings& found) {
    for (Check& check : found.checks) check.status = "proved";
    for (const Obligation& obligation : obligations) {
      ++(obligation.check ? unproved_checks : unproved_invariants);
      if (obligation.check) found.checks[*obligation.check].status = "open";
    }
    found.inductive = unproved_invariants == 0;
  });
  // In rounds, so that one hard obligation does not use up the time of the easy ones.
  bool valid = true;
  for (int effort = 0; effort < Solver::kEfforts; ++effort) {
    vector<string> undecided;
    for (Obligation& obligation : obligations) {
      if (obligation.goals.empty()) continue;
      const bool holds = prover->attempt(obligation, effort);
      for (const Goal& goal : obligation.goals) {
        undecided.push_back(prover->describe(obligation, goal) + "? The solver gave no answer");
      }
      if (!holds && !obligation.check)
        report.conclude(Verdict::Invalid, "the certificate's invariants do not hold");
      valid &= holds || obligation.check;
      if (!holds || !obligation.goals.empty()) continue;
      --(obligation.check ? unproved_checks : unproved_invariants);
      report.update([&](Findings& found) {
        if (obligation.check) found.checks[*obligation.check].status = "proved";
        found.inductive = valid && unproved_invariants == 0;
      });
    }
    report.update([&](Findings& found) { found.undecided = undecided; });
  }
  if (!valid || unproved_invariants > 0) {
    report.conclude(Verdict::Unknown, "the solver could not decide whether the invariants hold");
  } else if (unproved_checks > 0) {
    report.conclude(Verdict::Unknown,
                    format("the invariants are inductive; checks left open: {}", unproved_checks));
  } else {
    report.conclude(Verdict::Safe, "the invariants are inductive and prove every check");
  }
}

}  // namespace certcheck
