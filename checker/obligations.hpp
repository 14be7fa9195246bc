// Deciding proof obligations, and the verdict that follows from them.
#pragma once

#include <fstream>
#include <span>

#include "paths.hpp"
#include "report.hpp"
#include "solver.hpp"

namespace certcheck {

struct Goal {
  Term written;   // For messages: over the program's variables.
  Term instance;  // What must hold: over the values at the path's start.
};

struct Obligation {
  Path path;
  vector<Goal> goals;  // Those that are still undecided.
  Position at;
  string failure;                    // What it means if a goal does not hold.
  std::optional<size_t> check = {};  // If there is none, a failure makes the certificate invalid.
  bool failed = false;
};

class Prover {
  static constexpr int kRounds = 28;

 public:
  Prover(Task& task, Paths& paths) : task_(task), report_(task.report), paths_(paths) {}

  void discharge(std::deque<Obligation> obligations) {
    // A check that no path reaches has no obligation.
    for (size_t k = 0; k < report_->checks.size(); ++k) report_->checks[k].status = "proved";
    size_t invariants_left = 0, checks_left = 0;
    for (const Obligation& obligation : obligations) {
      ++(obligation.check ? checks_left : invariants_left);
      if (obligation.check) report_->checks[*obligation.check].status = "open";
      if (!task_.export_folder.empty()) write_out(obligation, invariants_left + checks_left);
    }
    // In rounds, so that one hard obligation does not use up the time of the easy ones.
    for (int round = 0; round < kRounds; ++round) {
      for (Obligation& obligation : obligations) {
        report_->inductive = invariants_left == 0;
        if (obligation.goals.empty()) continue;
        attempt(obligation, round);

        if (obligation.failed || !obligation.goals.empty()) continue;
        --(obligation.check ? checks_left : invariants_left);
        if (obligation.check) report_->checks[*obligation.check].status = "proved";
      }
    }
    report_->inductive = invariants_left == 0;
    if (invariants_left > 0) return report_->conclude(Unknown, "the solver gave no answer");
    const string open = format("the invariants are inductive; checks left open: {}", checks_left);
    if (checks_left > 0) return report_->conclude(Unknown, open);
    report_->conclude(Safe, "the invariants are inductive and prove every check");
  }

 private:
  // Makes a query for each goal, and removes those that are decided. Rounds 0 to 3 are quick: for
  // 16 goals at a time, and then for each with ever more facts. Later ones have ever more effort.
  void attempt(Obligation& obligation, int round) {
    const Slice slice = round < 2 ? Slice::Near : round % 2 == 0 ? Slice::Connected : Slice::All;
    if (slice != Slice::All && obligation.path == paths_.root()) return;  // There are no facts.
    if (round == 0 && obligation.goals.size() == 1) return;
    paths_.go(obligation.path);
    const vector<Goal> goals = std::exchange(obligation.goals, {});
    for (size_t next = 0, count = round == 0 ? 16 : 1; next < goals.size(); next += count) {
      const auto batch = std::span(goals).subspan(next, std::min(count, goals.size() - next));
      const auto result = solver().check(violation(batch, slice), std::max(round / 2 - 1, 0));
      const bool refuted = result == z3::sat && slice == Slice::All;
      const bool open = result != z3::unsat && !refuted;
      if (open) obligation.goals.insert(obligation.goals.end(), batch.begin(), batch.end());
      if (refuted) report_.note(describe(obligation, batch[0], "") + witness(batch[0]));
      if (refuted && !obligation.check) report_->conclude(Invalid, "an invariant does not hold");
      obligation.failed |= refuted;
      if (round < 3) continue;
      const string doubt = describe(obligation, batch[0], "the solver could not tell whether ");
      report_->undecided.erase(doubt);
      if (open) report_->undecided.insert(doubt);
    }
  }

  Solver& solver() { return solver_ ? *solver_ : solver_.emplace(); }

  Term violation(std::span<const Goal> goals, Slice slice) {
    vector<Term> instances;
    for (const Goal& goal : goals) instances.push_back(goal.instance);
    return paths_.violation(task_.terms.make(And, instances), slice);
  }

  string describe(const Obligation& obligation, const Goal& goal, const string& prefix) const {
    const string conjunct = obligation.check ? "" : abridged(goal.written->text);
    return task_.source.locate(obligation.at, prefix + obligation.failure + conjunct);
  }

  // The values of the goal's variables where it fails, and those at the path's start that differ.
  string witness(const Goal& goal) {
    string now, before;
    std::unordered_set<Term> shown;
    const auto show = [&](string& list, string_view opening, Term symbol, Term e) {
      list += format("{} {} = {}", list.empty() ? opening : ",", symbol->text, solver_->value(e));
      shown.insert(e);
    };
    for (const Term x : free_symbols(goal.written)) show(now, "; with", x, paths_.value(x));
    for (const Term symbol : free_symbols(paths_.violation(goal.instance, Slice::Near))) {
      if (!symbol->text.empty() && !shown.contains(symbol)) show(before, "; from", symbol, symbol);
    }
    return now + before;
  }

  void write_out(const Obligation& obligation, size_t number) {
    const auto kind = obligation.check ? "check" : "invariant";
    const string path = format("{}/{:06}-{}.smt2", task_.export_folder, number, kind);
    std::error_code shows_in_the_write;
    std::filesystem::create_directories(task_.export_folder, shows_in_the_write);
    paths_.go(obligation.path);
    const string comment = printable(task_.source.locate(obligation.at, "unsat if it holds"));
    const string script = solver().script(violation(obligation.goals, Slice::All), comment);
    if (std::ofstream(path) << script << std::flush) return;
    throw Refusal{{format("{}: error: cannot write the file: {}", path, std::strerror(errno))}};
  }

  Task& task_;
  Report& report_;
  Paths& paths_;
  std::optional<Solver> solver_;
};

}  // namespace certcheck
