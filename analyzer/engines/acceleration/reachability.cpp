#include "analyzer/engines/acceleration/reachability.hpp"

#include <bit>
#include <map>

#include "analyzer/engines/acceleration/acceleration.hpp"
#include "analyzer/engines/acceleration/clause_solver.hpp"
#include "analyzer/engines/acceleration/grounding.hpp"
#include "analyzer/logic/projection.hpp"

namespace polycert::search {

namespace {

constexpr int facts_in_a_turn = 4;
constexpr std::size_t longest_cycle = 24;
constexpr std::size_t most_loops = 64;
constexpr std::size_t most_moves_of_a_cycle = 4;
// Each holds a solver, of about a megabyte.
constexpr std::size_t most_solvers = 256;
constexpr std::size_t heavy_load = 48;
constexpr std::size_t largest_constant_bits = 1 << 12;

class Reachability {
 public:
  Reachability(const ClauseSystem& system, Smt& smt, const Deadline& deadline,
               const Confirm& confirm)
      : reached_{system},
        confirm_(confirm),
        smt_(smt),
        deadline_(deadline),
        scratch_(smt, deadline),
        facts_of_(system.predicates.size()) {}

  std::optional<Derivation> search(std::size_t most_queries) {
    const RuleId clauses = reached_.system.clauses.size();
    queries_left_ = most_queries;
    for (std::size_t before = 0; before != queries_left_ && queries_left_ > 0;) {
      before = queries_left_;
      // The clauses come in order of their distance from the queries.
      for (RuleId rule = clauses; rule-- > 0;) {
        take_turn(rule);
        if (found_) return std::move(found_);
        // Accelerated loops go first, so that no clause walks where one of them can jump.
        for (RuleId loop = clauses; loop < reached_.rules(); ++loop) take_turn(loop);
      }
    }
    return std::nullopt;
  }

 private:
  struct RuleState {
    std::optional<ClauseSolver> solver;
    ReachedId told = 0;
    std::optional<ReachedId> exhausted;  // The facts before this one give the rule nothing new.
  };

  PredicateId predicate_of(ReachedId id) const {
    return reached_.clause(reached_.facts[id].rule).head->predicate;
  }

  bool has_work(const Clause& clause, const RuleState& state) const {
    bool has_news = !state.exhausted;
    for (const Atom& premise : clause.premises) {
      const std::vector<ReachedId>& known = facts_of_[premise.predicate];
      if (known.empty()) return false;
      has_news = has_news || known.back() >= *state.exhausted;
    }
    return has_news;
  }

  // A rule with one premise is done with the facts that it has exhausted, so its solver stays
  // small.
  ClauseSolver& updated_solver(const Clause& clause, RuleState& state) {
    const ReachedId first_needed = clause.premises.size() > 1 ? 0 : state.exhausted.value_or(0);
    if (!state.solver) {
      if (++solvers_made_ % most_solvers == 0) {
        for (RuleState& other : rule_states_) other.solver.reset();
      }
      state.solver.emplace(clause, smt_, deadline_);
      state.told = first_needed;
    } else if (first_needed == state.told && state.solver->load() > heavy_load) {
      state.solver->forget_all();
    }
    for (; state.told < reached_.facts.size(); ++state.told) {
      state.solver->add_reached(predicate_of(state.told), reached_.facts[state.told].region);
    }
    return *state.solver;
  }

  void take_turn(RuleId rule) {
    rule_states_.resize(reached_.rules());
    RuleState& state = rule_states_[rule];
    const Clause& clause = reached_.clause(rule);
    if (queries_left_ == 0 || !has_work(clause, state)) return;
    ClauseSolver& solver = updated_solver(clause, state);
    for (int i = 0; i < facts_in_a_turn; ++i) {
      if (queries_left_ == 0 || found_ || reached_.rules() != rule_states_.size()) return;
      --queries_left_;
      deadline_.enforce();
      std::optional<Cube> cube = solver.next_cube();
      if (!cube) {
        state.exhausted = state.told;
        return;
      }
      if (clause.is_query()) {
        conclude(fact_of(rule, std::move(*cube)), solver);
      } else if (const auto known = fact_holding(*clause.head, cube->head, cube->model)) {
        solver.exclude(*clause.head, reached_.facts[*known].region);
      } else {
        Reached fact = fact_of(rule, std::move(*cube));
        solver.exclude(*clause.head, fact.region);
        record(std::move(fact));
      }
    }
  }

  // The latest one.
  std::optional<ReachedId> fact_holding(const Atom& atom, const Forms& arguments,
                                        const Valuation& model) const {
    const Valuation point = values_at(arguments, model);
    const std::vector<ReachedId>& known = facts_of_[atom.predicate];
    const auto found = std::find_if(known.rbegin(), known.rend(), [&](ReachedId id) {
      return contains(reached_.facts[id].region, point);
    });
    return found == known.rend() ? std::nullopt : std::optional(*found);
  }

  Reached fact_of(RuleId rule, Cube cube) const {
    simplify(cube.guard);
    Reached fact{rule, std::move(cube)};
    for (const Atom& premise : reached_.clause(rule).premises) {
      const Forms& arguments = fact.cube.premises[fact.sources.size()];
      fact.sources.push_back(fact_holding(premise, arguments, fact.cube.model).value());
    }
    fact.region = image_around(reached_.conditions(fact), fact.cube.head, fact.cube.model);
    return fact;
  }

  void conclude(const Reached& query, ClauseSolver& solver) {
    for (const Detail detail : {Detail::abridged, Detail::every_step}) {
      if (found_ || (detail == Detail::abridged && !confirm_)) continue;
      if (detail == Detail::every_step) deadline_.extend_turn();
      found_ = ground(reached_, query, detail, scratch_, deadline_);
      if (found_ && confirm_ && !confirm_(*found_, deadline_)) found_.reset();
    }
    if (found_) return;
    // Another source may give a shorter derivation, or a real one.
    if (query.sources.empty()) return solver.exclude({}, {});  // That is everything.
    const std::size_t main = query.main_premise();
    solver.exclude(reached_.clause(query.rule).premises[main],
                   reached_.facts[query.sources[main]].region);
  }

  void record(Reached fact) {
    const auto is_huge = [](const Integer& value) { return value.bits() > largest_constant_bits; };
    if (std::ranges::any_of(fact.cube.model, is_huge)) return;
    std::vector<ReachedId> side_sources = fact.sources;
    if (!side_sources.empty()) side_sources[fact.main_premise()] = SIZE_MAX;
    paths_.push_back(
        path_ids_.try_emplace({fact.rule, fact.cube.guard, side_sources}, path_ids_.size())
            .first->second);
    const ReachedId id = reached_.facts.size();
    reached_.facts.push_back(std::move(fact));
    facts_of_[predicate_of(id)].push_back(id);
    if (reached_.loops.size() < most_loops) look_for_loop(id);
  }

  // Tries the cycles that end in a fact, shortest first.
  void look_for_loop(ReachedId last) {
    std::vector<ReachedId> cycle;
    std::vector<std::size_t> paths;
    for (ReachedId id = last;
         cycle.size() < longest_cycle && !reached_.facts[id].sources.empty();) {
      const Reached& fact = reached_.facts[id];
      cycle.insert(cycle.begin(), id);
      paths.push_back(paths_[id]);
      id = fact.sources[fact.main_premise()];
      if (predicate_of(id) != predicate_of(last)) continue;
      if (cycle.size() == 1 && reached_.loop(fact.rule)) continue;
      // A cycle that does not repeat is no loop, and one that failed will most likely fail again.
      const std::size_t occurrences = ++occurrences_[paths];
      if (!std::has_single_bit(occurrences) || (occurrences == 1 && cycle.size() > 1)) continue;
      std::vector<Valuation>& learned = moves_[paths];
      if (learned.size() == most_moves_of_a_cycle) continue;
      if (std::optional<AcceleratedLoop> loop = accelerate(reached_, cycle, learned, scratch_)) {
        reached_.loops.push_back(std::move(*loop));
        return;
      }
    }
  }

  ReachedSets reached_;
  const Confirm& confirm_;
  Smt& smt_;
  const Deadline& deadline_;
  Solver scratch_;
  std::deque<RuleState> rule_states_;  // By rule.
  std::size_t solvers_made_ = 0;
  std::vector<std::vector<ReachedId>> facts_of_;  // By predicate.
  // Facts that took the same path through the same rule have the same number.
  std::vector<std::size_t> paths_;
  std::map<std::tuple<RuleId, Facts, std::vector<ReachedId>>, std::size_t> path_ids_;
  std::map<std::vector<std::size_t>, std::size_t> occurrences_;
  std::map<std::vector<std::size_t>, std::vector<Valuation>> moves_;
  std::size_t queries_left_ = 0;
  std::optional<Derivation> found_;
};

}  // namespace

std::optional<Derivation> reach(const ClauseSystem& system, Smt& smt, std::size_t most_queries,
                                const Deadline& deadline, const Confirm& confirm) try {
  return Reachability(system, smt, deadline, confirm).search(most_queries);
} catch (const OutOfTime&) {
  return std::nullopt;
}

}  // namespace polycert::search
