#include "analyzer/portfolio/analyze_clauses.hpp"

#include "analyzer/portfolio/finishing.hpp"
#include "analyzer/portfolio/first_stage.hpp"
#include "analyzer/portfolio/scheduler.hpp"
#include "analyzer/portfolio/table.hpp"
#include "analyzer/transforms/inlining.hpp"

namespace polycert {

namespace {

// A proof that is found at the last moment still needs its way back.
constexpr double seconds_of_overtime = 0.2;

// Replaces a model of the inlined clauses by one of the original, or else by nothing.
void restore_model(const Problem& inlined, const Inlining& inlining, const Deadline& deadline,
                   Conclusion& conclusion) {
  const Conclusion found = conclusion;
  conclusion.withdraw_proofs();
  conclusion.stage = found.stage;
  finish_in_child("simplification", deadline, conclusion, [&](const Publish& publish) {
    std::optional<Smt> smt;
    Interpretation model = wants_pruning(found)
                               ? pruned_invariants(inlined, found, smt.emplace(), deadline)
                               : found.invariants;
    publish({inlining.restore(std::move(model), smt, deadline), found.proved_checks()});
  });
}

void analyze_inlined(const ClauseSystem& system, std::size_t checks, const Settings& settings,
                     const Deadline& deadline, Conclusion& conclusion) {
  const Stopwatch stopwatch;
  const Inlining inlining(system, deadline);
  conclusion.add_time("simplification", stopwatch.seconds());
  const Problem problem(inlining.system(), checks, settings);
  run_stages(stages_for(problem), problem, deadline, conclusion);
  for (Refutation& refutation : conclusion.refutations) {
    refutation.derivation = inlining.restore(std::move(refutation.derivation));
  }
  if (conclusion.has_open_checks() || !conclusion.refutations.empty()) return;
  restore_model(problem, inlining, deadline.shifted(seconds_of_overtime), conclusion);
}

void analyze_as_given(const ClauseSystem& system, std::size_t checks, const Settings& settings,
                      const Deadline& deadline, Conclusion& conclusion) {
  // Bad predicates are the user's error, and must not show as a stage's crash.
  given_conditions(system, settings);
  const Problem problem(system, checks, settings);
  run_stages(stages_for(problem), problem, deadline, conclusion);
}

}  // namespace

Conclusion analyze_clauses(const ClauseSystem& system, std::size_t checks, const Settings& settings,
                           const Deadline& deadline) {
  Conclusion conclusion(system.predicates.size(), checks);
  conclusion.seeks_every_failure = false;
  if (settings.uses_best_transformer || settings.disjuncts > 1 || settings.partitioning.splits() ||
      !settings.iteration.thresholds.empty()) {
    conclusion.notes.emplace_back().text =
        "--best, --disjuncts, --thresholds and --partition-* apply to programs only";
  }
  const bool inlines = !settings.is_alone() && !settings.skips("simplification");
  try {
    (inlines ? analyze_inlined : analyze_as_given)(system, checks, settings, deadline, conclusion);
  } catch (const OutOfTime&) {
    // Nothing is known.
  }
  if (conclusion.has_open_checks() || !conclusion.refutations.empty()) conclusion.withdraw_proofs();
  return conclusion;
}

}  // namespace polycert
