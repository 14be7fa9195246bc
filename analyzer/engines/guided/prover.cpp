#include "analyzer/engines/guided/prover.hpp"

#include "analyzer/domains/catalog.hpp"
#include "analyzer/engines/guided/refinement.hpp"
#include "analyzer/engines/predicate_abstraction.hpp"
#include "analyzer/ir/inspect.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::guided {

namespace {

constexpr int most_refinements = 30;
constexpr int widest_split_range = 20;
constexpr int most_range_cases = 100;
constexpr std::size_t short_unrolling = 4;
constexpr std::size_t long_unrolling = 30;

bool has_congruence(const Expr& formula) {
  return has_node(formula, [](const Expr& e) { return e.op() == Op::mod; });
}

}  // namespace

Prover::Prover(ClauseSystem system, Mined mined, const Iteration& iteration, Smt& smt,
               Publish publish)
    : system_(std::move(system)),
      mined_(std::move(mined)),
      iteration_(iteration),
      smt_(smt),
      publish_(std::move(publish)) {}

bool Prover::is_done() const { return std::ranges::none_of(system_.clauses, &Clause::is_query); }

Plan Prover::plain_plan() const {
  return {reduced_product({*make_domain("polyhedra"), *make_domain("grids")}),
          {std::vector<std::set<Split>>(system_.predicates.size())},
          iteration_};
}

Plan Prover::split_plan(std::initializer_list<const std::vector<std::set<Split>>*> sources) const {
  Plan plan = plain_plan();
  for (const auto* source : sources) {
    for (PredicateId id = 0; id < source->size(); ++id) {
      for (const Split& split : (*source)[id]) plan.partition.add(id, split);
    }
  }
  return plan;
}

Exploration Prover::attempt(const Plan& plan, const Deadline& deadline) {
  Exploration result = explore(system_, mined_, plan, smt_, deadline);
  if (!result.invariants || (result.proved.empty() && plan.stops_early)) return result;
  Interpretation invariants = *result.invariants;
  // Z3 may fail to confirm a proof that is full of congruences, so those must be needed.
  if (!result.proved.empty() && std::ranges::any_of(invariants, has_congruence)) {
    Plan plainer = plan;
    plainer.top = *make_domain("polyhedra");
    Exploration again = explore(system_, mined_, plainer, smt_, deadline);
    if (again.proved == result.proved) invariants = std::move(*again.invariants);
  }
  conclude({std::move(invariants), result.proved});
  return result;
}

void Prover::conclude(const Finding& finding) {
  publish_(finding);
  keep_queries([&](CheckId check) { return !std::ranges::binary_search(finding.proved, check); });
}

void Prover::abstract_by_conditions(const Deadline& deadline) {
  const Plan plan = split_plan({&mined_.guards, &mined_.checked, &mined_.results});
  Conditions conditions(system_.predicates.size());
  for (PredicateId id = 0; id < conditions.size(); ++id) {
    for (const auto& [form, modulus, only_at] : plan.partition.splits[id]) {
      conditions[id].push_back(modulus == 0 ? to_expr(Constraint{form})
                                            : to_expr(Congruence{form, modulus}));
    }
    const std::vector<ExprType>& sorts = system_.predicates[id].parameters;
    for (Var i = 0; i < sorts.size(); ++i) {
      if (sorts[i] == Sort::boolean) conditions[id].push_back(Expr::variable(i, Sort::boolean));
    }
  }
  const Finding finding = abstract_by_predicates(system_, conditions, false, smt_, deadline);
  if (!finding.proved.empty()) conclude(finding);
}

void Prover::convex(const Deadline& deadline) {
  // Congruences slow the domain and every later query, so they wait until they are needed.
  Plan plan = plain_plan();
  plan.top = *make_domain("polyhedra");
  attempt(plan, deadline);
  plan = plain_plan();
  plan.stops_early = false;
  if (!is_done()) attempt(plan, deadline);
}

void Prover::refine_from(Plan plan, const Deadline& deadline) {
  for (int round = 0; round < most_refinements && !is_done() && !deadline.has_passed(); ++round) {
    if (!refine(attempt(plan, deadline), plan.partition, deadline)) return;
  }
}

// A case for each value of the parameters that have few.
void Prover::split_small_ranges(const Deadline& deadline) {
  Plan plan = plain_plan();
  const Exploration plain = attempt(plan, deadline);
  bool is_refined = false;
  for (CaseId id = 0; id < plain.cases.size(); ++id) {
    const Case& found = plain.cases[id];
    Integer cases = 1;
    for (const Var var : variables_of(found.formula)) {
      const auto [lower, upper] = found.value.bounds(LinearForm::variable(var));
      if (!lower || !upper || *upper - *lower > widest_split_range) continue;
      if ((cases *= *upper - *lower + 1) > most_range_cases) break;
      for (Integer value = *upper; value > *lower; value -= 1) {
        is_refined |= plan.partition.add(found.predicate,
                                         {LinearForm::variable(var) - value, 0, found.flags});
      }
    }
  }
  if (is_refined && !is_done()) attempt(plan, deadline);
}

void Prover::keep_queries(const std::function<bool(CheckId)>& is_open) {
  std::erase_if(system_.clauses,
                [&](const Clause& clause) { return clause.is_query() && !is_open(clause.check); });
}

void Prover::apply(Strategy strategy, const Deadline& deadline) {
  const auto once = [&](Plan plan, History history, std::size_t depth = 0) {
    plan.partition.history = history;
    plan.partition.depth = depth;
    attempt(plan, deadline);
  };
  switch (strategy) {
    case Strategy::convex: return convex(deadline);
    case Strategy::predicates: return abstract_by_conditions(deadline);
    case Strategy::guards: return once(split_plan({&mined_.guards}), History::none);
    case Strategy::last_path: return once(plain_plan(), History::last_path);
    case Strategy::refinement: return refine_from(plain_plan(), deadline);
    case Strategy::long_depth: return once(plain_plan(), History::depth, long_unrolling);
    case Strategy::small_ranges: return split_small_ranges(deadline);
    case Strategy::all_conditions:
      return once(split_plan({&mined_.guards, &mined_.checked, &mined_.results}), History::none);
    case Strategy::guards_and_last_path:
      return once(split_plan({&mined_.guards}), History::last_path);
    case Strategy::short_depth: return once(plain_plan(), History::depth, short_unrolling);
    case Strategy::refinement_of_guards: {
      Plan afresh = split_plan({&mined_.guards});
      afresh.is_afresh = true;
      return refine_from(afresh, deadline);
    }
  }
}

}  // namespace polycert::guided
