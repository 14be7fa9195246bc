#include "analyzer/engine/horn_stages.hpp"

#include "analyzer/engine/clause_stages.hpp"
#include "analyzer/engine/guided/exploration.hpp"
#include "analyzer/engine/predicate_abstraction.hpp"
#include "analyzer/engine/simplify/inlining.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

// A proof that is found at the last moment still needs its way back.
constexpr double seconds_of_overtime = 0.2;

Conditions conditions_for(const ClauseSystem& system, const Settings& settings) {
  std::size_t arity = 0;
  for (const Predicate& predicate : system.predicates) {
    arity = std::max(arity, predicate.parameters.size());
  }
  std::vector<std::string> names;
  for (Var position = 0; position < arity; ++position) names.push_back(parameter_name(position));
  std::vector<Expr> given;
  try {
    given = settings.conditions_over(names);
  } catch (const BadPredicates& error) {
    throw BadPredicates(error.what() + std::string(" (a predicate's parameters are x1, x2, ...)"));
  }
  Conditions conditions;
  for (const Predicate& predicate : system.predicates) {
    std::vector<Expr> parameters = variables_with(predicate.parameters);
    for (Expr& parameter : parameters) parameter = as_integer(parameter);
    conditions.emplace_back();
    for (const Expr& condition : given) {
      const std::vector<Var> vars = variables_of(condition);
      if (vars.empty() || vars.back() >= parameters.size()) continue;
      conditions.back().push_back(substitute(condition, parameters));
    }
  }
  return conditions;
}

// Clauses have no statements to step through, so a domain follows the paths that the solver finds.
Finding in_one_domain(const ClauseSystem& system, const Conditions& conditions,
                      const Settings& settings, Smt& smt, const Deadline& deadline) {
  guided::Plan plan{settings.top({}), {}, settings.iteration};
  for (const std::vector<Expr>& own : conditions) {
    plan.partition.splits.push_back(guided::splits_in(Expr::make(Op::conjunction, own)));
  }
  guided::Exploration result = guided::explore(system, guided::mine(system), plan, smt, deadline);
  return {result.invariants.value_or(Interpretation()), std::move(result.proved)};
}

void analyze_alone(const ClauseSystem& system, std::size_t checks, const Settings& settings,
                   const Deadline& deadline, Conclusion& conclusion) {
  const Conditions conditions = conditions_for(system, settings);
  conclusion.add(settings.first_stage_name(), trivial_checks(system, checks));
  conclusion.run_stage(
      settings.first_stage_name(), deadline,
      [&](const Deadline& limit, const Conclusion::Publish& publish) {
        Smt smt;
        publish(settings.domains.empty()
                    ? abstract_by_predicates(system, conditions, settings.is_cartesian, smt, limit)
                    : in_one_domain(system, conditions, settings, smt, limit));
      });
}

void analyze_inlined(const ClauseSystem& system, std::size_t checks, const Settings& settings,
                     const Deadline& deadline, Conclusion& conclusion) {
  const Stopwatch stopwatch;
  const Inlining inlining(system, deadline);
  conclusion.timings.push_back({"simplification", stopwatch.seconds()});
  const Witness witness = [&](Derivation derivation, const Deadline&) {
    const CheckId check = inlining.system().clauses[derivation.steps.back().clause].check;
    return Refutation{check, {}, inlining.restore(std::move(derivation))};
  };
  escalate(inlining.system(), checks, witness, settings, deadline, conclusion);
  if (conclusion.has_open_checks() || !conclusion.refutations.empty()) return;

  Conclusion restored(system.predicates.size(), checks);
  restored.timings = conclusion.timings;
  restored.notes = conclusion.notes;
  restored.run_stage(
      "simplification", deadline.shifted(seconds_of_overtime),
      [&](const Deadline& limit, const Conclusion::Publish& publish) {
        publish({inlining.restore(conclusion.invariants, limit), restored.open_checks()});
      });
  if (!restored.has_open_checks()) restored.stage = conclusion.stage;
  conclusion = std::move(restored);
}

}  // namespace

Conclusion analyze_clauses(const ClauseSystem& system, std::size_t checks, const Settings& settings,
                           const Deadline& deadline) {
  Conclusion conclusion(system.predicates.size(), checks);
  conclusion.seeks_every_failure = false;
  if (settings.uses_best_transformer || settings.disjuncts > 1 || settings.partitioning.splits() ||
      !settings.iteration.thresholds.empty()) {
    conclusion.notes.push_back(
        {{}, "--best, --disjuncts, --thresholds and --partition-* apply to programs only"});
  }
  try {
    (settings.is_alone() ? analyze_alone : analyze_inlined)(system, checks, settings, deadline,
                                                            conclusion);
  } catch (const OutOfTime&) {
    // Nothing is known.
  }
  if (!conclusion.has_open_checks() && conclusion.refutations.empty()) return conclusion;
  conclusion.withdraw_proofs();
  return conclusion;
}

}  // namespace polycert
