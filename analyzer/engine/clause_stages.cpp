#include "analyzer/engine/clause_stages.hpp"

#include "analyzer/engine/fallback.hpp"
#include "analyzer/engine/guided/focus.hpp"
#include "analyzer/engine/guided/prover.hpp"
#include "analyzer/engine/pruning.hpp"
#include "analyzer/engine/search/budget.hpp"

namespace polycert {

namespace {

using Publish = Conclusion::Publish;

// Arrays of at most this constant length are followed cell by cell.
constexpr std::size_t most_cells = 8;
// With more cuts than this, only those near an open check are explored.
constexpr std::size_t longest_whole_program = 12;
constexpr std::size_t near_radius = 3;
constexpr std::size_t far_radius = 24;
constexpr double seconds_for_first_round = 10;
// About a tenth of a second of the interpreter, and as long a run as certcheck replays.
constexpr std::uint64_t some_statements = 10'000'000;
constexpr std::uint64_t many_statements = search::longest_run;

class Escalation {
 public:
  Escalation(const ClauseSystem& system, const Witness& witness, const Settings& settings,
             const Deadline& deadline, Conclusion& conclusion, const Execution& execution)
      : system_(system),
        witness_(witness),
        settings_(settings),
        deadline_(deadline),
        conclusion_(conclusion),
        given_(conclusion.invariants),
        execution_(execution) {}

  // Nobody should wait for a stage's share of a long timeout while a later one would decide at
  // once.
  void run() {
    const Deadline end = deadline_;
    if (end.seconds_left() > 2 * seconds_for_first_round) {
      deadline_ = end.within(seconds_for_first_round);
      round();
    }
    deadline_ = end;
    round();
  }

 private:
  void round() {
    // A program has been through the first stage, so a bug is likelier than a convex proof.
    const bool is_program = execution_.run_randomly != nullptr;
    if (is_program) search_briefly();
    if (!has_convex_invariants_) {
      has_convex_invariants_ = prove("guided", 0.25, given_, {}, &guided::Prover::convex);
    }
    search_briefly();
    if (has_array_parameters(system_)) {
      prove("arrays", 0.2, given_, {.has_summary = true}, &guided::Prover::disjunctive);
      prove("arrays", 0.2, given_, {.first = most_cells}, &guided::Prover::disjunctive);
    }
    prove("disjunction", 0.3, given_, {}, &guided::Prover::disjunctive);
    prove_program("rates", 0.15, execution_.by_rates);
    prove_program("enumeration", 0.15, execution_.by_enumeration);
    run_randomly(0.08, some_statements);
    prove("predicates", 0.05, conclusion_.invariants, {}, &guided::Prover::boolean);
    fall_back(0.25);
    prove("disjunction", 0.2, conclusion_.invariants, {}, &guided::Prover::disjunctive);
    run_randomly(0.2, many_statements);
    search(settings_.uses_fallback ? 0.75 : 1, Effort::thorough);
    fall_back(1);
  }

  void search_briefly() {
    // It stops early by itself, unless it has a long derivation to write down.
    if (!std::exchange(has_searched_, true)) search(0.7, Effort::quick);
  }

  // `share` is of the time that is left.
  bool stage(const char* name, double share, const Conclusion::Work& work) {
    if (!conclusion_.has_open_checks()) return true;
    return conclusion_.run_stage(name, deadline_.share(share), work);
  }

  // The queries of closed checks become false, so that clauses keep their ids.
  ClauseSystem open_system() const {
    ClauseSystem system = system_;
    for (Clause& clause : system.clauses) {
      if (clause.is_query() && !conclusion_.is_open(clause.check)) close(clause);
    }
    return system;
  }
  static void close(Clause& query) {
    query.constraint = Expr::truth(false);
    query.premises.clear();
  }

  bool prove(const char* name, double share, const Interpretation& known, CellChoice choice,
             void (guided::Prover::*method)(const Deadline&)) {
    return stage(name, share, [&](const Deadline& deadline, const Publish& publish) {
      Smt smt;
      Conclusion so_far = conclusion_;
      const auto prove_within = [&](std::size_t radius, const Deadline& limit) {
        if (!so_far.has_open_checks()) return;
        ClauseSystem open = system_;
        std::erase_if(open.clauses, [&](const Clause& clause) {
          return clause.is_query() && !so_far.is_open(clause.check);
        });
        const guided::Focus focus(open, known, radius, choice);
        const auto take = [&](Finding finding) {
          // Inside a quantifier, conjuncts are out of the reach of the last pruning.
          if (choice.has_summary) {
            finding.invariants =
                pruned(focus.system(), finding.invariants, finding.proved, smt, limit);
          }
          finding.invariants = focus.restore(std::move(finding.invariants));
          publish(finding);
          so_far.add(name, std::move(finding));
        };
        guided::Prover prover(focus.system(), focus.mined(), settings_.iteration, smt, take);
        (prover.*method)(limit);
      };
      const bool is_long = execution_.run_randomly && known.size() > longest_whole_program;
      if (is_long) prove_within(near_radius, deadline.share(0.7));
      prove_within(is_long ? far_radius : unconnected - 1, deadline);
      // While a check is open, any fact may still help.
      if (so_far.has_open_checks()) return;
      publish(
          {.invariants = pruned(system_, so_far.invariants, so_far.proved_checks(), smt, deadline),
           .is_whole = true});
    });
  }

  // Publishes the derivation's evidence, and closes its check in `system`.
  bool refute(Derivation derivation, ClauseSystem& system, const Publish& publish) const {
    std::optional<Refutation> refutation = witness_(std::move(derivation), deadline_);
    if (!refutation) return false;
    for (Clause& clause : system.clauses) {
      if (clause.is_query() && clause.check == refutation->check) close(clause);
    }
    Finding finding;
    finding.refutations.push_back(std::move(*refutation));
    publish(finding);
    return true;
  }

  void search(double share, Effort effort) {
    stage("search", share, [&](const Deadline& deadline, const Publish& publish) {
      ClauseSystem system = open_system();
      while (auto found = find_derivation(system, conclusion_.invariants, effort, deadline,
                                          execution_.confirm)) {
        if (!refute(std::move(*found), system, publish) || !conclusion_.seeks_every_failure) return;
      }
    });
  }

  void run_randomly(double share, std::uint64_t statements) {
    if (!execution_.run_randomly) return;
    stage("runs", share, [&](const Deadline& deadline, const Publish& publish) {
      publish(execution_.run_randomly(statements, deadline));
    });
  }

  void prove_program(const char* name, double share, const Execution::Prove& method) {
    if (!method) return;
    stage(name, share,
          [&](const Deadline& deadline, const Publish& publish) { publish(method(deadline)); });
  }

  void fall_back(double share) {
    if (!settings_.uses_fallback) return;
    stage("fallback", share, [&](const Deadline& deadline, const Publish& publish) {
      ClauseSystem system = open_system();
      for (;;) {
        FallbackAnswer answer = ask_fallback(system, conclusion_.invariants, deadline);
        if (answer.model) {
          // Those that were refuted just now stay so.
          publish({std::move(*answer.model), conclusion_.open_checks()});
        }
        if (!answer.derivation || !refute(std::move(*answer.derivation), system, publish)) return;
        if (!conclusion_.seeks_every_failure) return;
      }
    });
  }

  const ClauseSystem& system_;
  const Witness& witness_;
  const Settings& settings_;
  Deadline deadline_;
  Conclusion& conclusion_;
  // The first stage's invariants. An exploration finds again most of what an earlier one found,
  // and is quicker without its constraints on every path, so it starts from these first.
  const Interpretation given_;
  bool has_convex_invariants_ = false;
  bool has_searched_ = false;
  const Execution& execution_;
};

}  // namespace

void escalate(const ClauseSystem& system, std::size_t checks, const Witness& witness,
              const Settings& settings, const Deadline& deadline, Conclusion& conclusion,
              const Execution& execution) {
  conclusion.add("simplification", trivial_checks(system, checks));
  Escalation(system, witness, settings, deadline, conclusion, execution).run();
}

Finding trivial_checks(const ClauseSystem& system, std::size_t checks) {
  std::vector<bool> has_query(checks);
  for (const Clause& clause : system.clauses) {
    if (clause.is_query()) has_query[clause.check] = true;
  }
  Finding finding;
  for (CheckId check = 0; check < checks; ++check) {
    if (!has_query[check]) finding.proved.push_back(check);
  }
  return finding;
}

}  // namespace polycert
