#include "analyzer/engines/spacer.hpp"

#include <algorithm>

#include "analyzer/engines/spacer_api.hpp"
#include "analyzer/ir/instances.hpp"
#include "analyzer/logic/solver.hpp"
#include "analyzer/logic/z3_reader.hpp"

namespace polycert {

namespace {

// Well past the variables that the invariants bind.
constexpr Var first_bound = bound_variables + bound_variables / 2;

using Inference = SpacerApi::Inference;

void state_clauses(const ClauseSystem& system, Smt& smt, SpacerApi& engine,
                   const Deadline& deadline) {
  for (const Predicate& predicate : system.predicates) {
    engine.declare(smt.terms(variables_with(predicate.parameters)));
  }
  const auto term_of = [&](const Atom& atom) {
    return engine.atom(atom.predicate, smt.terms(atom.arguments));
  };
  for (const Clause& clause : system.clauses) {
    deadline.enforce();
    std::vector<Z3Term> body;
    for (const Atom& premise : clause.premises) body.push_back(term_of(premise));
    body.push_back(smt.term(clause.constraint));
    engine.add_clause(smt.terms(variables_with(clause.variables)), body,
                      clause.head ? term_of(*clause.head) : nullptr);
  }
}

bool satisfies(const Interpretation& model, const ClauseSystem& system, Smt& smt,
               const Deadline& deadline) {
  Solver solver(smt, deadline, Solver::Kind::full);
  return std::ranges::all_of(system.clauses, [&](const Clause& clause) {
    const Expr head = clause.head
                          ? substitute(model[clause.head->predicate], clause.head->arguments)
                          : Expr::truth(false);
    return solver.check_with(body_of(clause, model) && !head) == Answer::unsat;
  });
}

// Z3's proof has the atoms, but its clauses are rewritten and have no values. One formula finds
// both for all the steps, since only that keeps their arrays consistent.
class ProofReplay {
 public:
  ProofReplay(const ClauseSystem& system, std::vector<Inference> proof, Smt& smt,
              const Deadline& deadline)
      : system_(system), proof_(std::move(proof)), smt_(smt), solver_(smt, deadline) {}

  std::optional<Derivation> derivation() {
    for (const Inference& inference : proof_) state(inference);
    if (proof_.empty() || solver_.check() != Answer::sat) return std::nullopt;
    Derivation result;
    for (const std::vector<Option>& options : options_) {
      const Option& chosen = *std::ranges::find_if(
          options, [&](const Option& option) { return solver_.value(option.is_chosen) == 1; });
      result.steps.push_back(
          {chosen.clause,
           solver_.values(system_.clauses[chosen.clause].variables, chosen.variables)});
    }
    return result;
  }

 private:
  struct Option {
    ClauseId clause;
    Expr is_chosen;
    Var variables;  // The first of them.
  };

  Var allocate(std::size_t count) { return std::exchange(next_variable_, next_variable_ + count); }

  void state(const Inference& inference) {
    Var parameter = parameters_.emplace_back(allocate(inference.arguments.size()));
    for (Z3Term argument : inference.arguments) {
      if (is_literal(smt_.context(), argument)) {
        const Expr value = read_term(smt_, argument, {}, first_bound);
        solver_.add(equal(Expr::variable(parameter, value.sort()), value));
      }
      ++parameter;
    }
    std::vector<Option>& options = options_.emplace_back();
    std::vector<Expr> choices;
    for (ClauseId id = 0; id < system_.clauses.size(); ++id) {
      const Clause& clause = system_.clauses[id];
      if (clause.head ? clause.head->predicate != inference.relation
                      : inference.relation.has_value())
        continue;
      const Option& option = options.emplace_back(Option{
          id, Expr::variable(allocate(1), Sort::boolean), allocate(clause.variables.size())});
      solver_.add(!option.is_chosen ||
                  justifies(shifted({clause}, option.variables)[0], inference));
      choices.push_back(option.is_chosen);
    }
    solver_.add(any_of(std::move(choices)));
  }

  Expr justifies(const Clause& clause, const Inference& inference) const {
    std::vector<Expr> demands{clause.constraint, definedness_of(clause)};
    if (clause.head) demands.push_back(arguments_are(*clause.head, parameters_.back()));
    for (const Atom& premise : clause.premises) {
      std::vector<Expr> sources;
      for (const std::size_t place : inference.premises) {
        if (proof_[place].relation == premise.predicate)
          sources.push_back(arguments_are(premise, parameters_[place]));
      }
      demands.push_back(any_of(std::move(sources)));
    }
    return all_of(std::move(demands));
  }

  const ClauseSystem& system_;
  std::vector<Inference> proof_;
  Smt& smt_;
  Solver solver_;
  Var next_variable_ = 0;
  std::vector<Var> parameters_;               // By inference: the first of them.
  std::vector<std::vector<Option>> options_;  // By inference.
};

}  // namespace

SpacerAnswer ask_spacer(const ClauseSystem& system, const Interpretation& invariants,
                        const Deadline& deadline) try {
  Smt smt;
  SpacerApi engine(smt.context());
  state_clauses(with_premise_invariants(system, invariants), smt, engine, deadline);
  const Answer answer = engine.solve(deadline);
  if (answer == Answer::unknown) return {};
  if (answer == Answer::unsat)
    return {{}, ProofReplay(system, engine.refutation(), smt, deadline).derivation()};
  Interpretation model;
  for (PredicateId id = 0; id < system.predicates.size(); ++id) {
    const std::vector<Expr> parameters = variables_with(system.predicates[id].parameters);
    Z3Term lemmas = engine.interpretation(id, smt.terms(parameters));
    model.push_back(invariants[id] && read_term(smt, lemmas, parameters, first_bound));
  }
  if (!satisfies(model, system, smt, deadline)) return {};
  return {std::move(model)};
} catch (const std::runtime_error&) {
  // Out of time, or Z3 refused the clauses or answered in other theories.
  return {};
}

}  // namespace polycert
