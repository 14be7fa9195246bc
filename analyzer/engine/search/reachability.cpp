#include "analyzer/engine/search/reachability.hpp"

#include <bit>
#include <map>
#include <set>

#include "analyzer/engine/search/acceleration.hpp"
#include "analyzer/engine/search/grounding.hpp"
#include "analyzer/engine/search/projection.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::search {

namespace {

constexpr int facts_in_a_turn = 4;
constexpr std::size_t longest_cycle = 24;
constexpr std::size_t most_shortcuts = 64;
// Each holds a solver, of about a megabyte.
constexpr std::size_t most_workers = 256;
constexpr std::size_t largest_constant_bits = 1 << 12;

bool reads_arrays(const Clause& clause) {
  if (std::ranges::count(clause.variables, Sort::array) == 0) return false;
  std::vector<Expr> roots{clause.constraint};
  for (const Atom& premise : clause.premises) {
    roots.insert(roots.end(), premise.arguments.begin(), premise.arguments.end());
  }
  if (clause.head)
    roots.insert(roots.end(), clause.head->arguments.begin(), clause.head->arguments.end());
  bool reads = false;
  for_each_node(Expr::make(Op::conjunction, std::move(roots)), [&](const Expr& e) {
    reads |= e.op() == Op::select || (e.op() == Op::equal && e[0].sort() == Sort::array);
  });
  return reads;
}

Expr lies_in(const Atom& atom, const Facts& region) {
  std::vector<Expr> values;
  for (const Expr& argument : atom.arguments) {
    values.push_back(argument.sort() == Sort::array ? Expr::number(0) : as_integer(argument));
  }
  return substitute(to_expr(region), values);
}

// Asks for instances of one rule whose premises are known and whose head is not.
class Worker {
 public:
  Worker(const Clause& clause, Smt& smt, const Deadline& deadline)
      : clause_(clause), solver_(smt, deadline), next_flag_(clause.variables.size()) {
    solver_.add(clause.constraint);
    for (std::size_t i = 0; i < clause.premises.size(); ++i) {
      solver_.add(!no_later_fact_.emplace_back(new_flag()));
    }
  }

  FactId facts_told() const { return facts_told_; }
  void tell(PredicateId predicate, const Facts& region) {
    ++facts_told_;
    if (clause_.head && clause_.head->predicate == predicate) exclude(*clause_.head, region);
    for (std::size_t i = 0; i < clause_.premises.size(); ++i) {
      if (clause_.premises[i].predicate != predicate) continue;
      const Expr next = new_flag();
      solver_.add(any_of({no_later_fact_[i], lies_in(clause_.premises[i], region), !next}));
      no_later_fact_[i] = next;
      is_exhausted_ = false;
    }
  }
  void exclude(const Atom& atom, const Facts& region) { solver_.add(!lies_in(atom, region)); }

  bool is_exhausted() const { return is_exhausted_; }
  std::optional<Cube> next_cube() {
    std::optional<Cube> cube;
    if (solver_.check(no_later_fact_) == Answer::sat)
      cube = cube_of(clause_, solver_.values(clause_.variables));
    is_exhausted_ = !cube;
    return cube;
  }

 private:
  Expr new_flag() { return Expr::variable(next_flag_++, Sort::boolean); }

  const Clause& clause_;
  Solver solver_;
  Var next_flag_;
  // By premise: it lies in one of the facts told so far. Each new fact lengthens a chain of these.
  std::vector<Expr> no_later_fact_;
  FactId facts_told_ = 0;
  bool is_exhausted_ = false;
};

class Reachability {
 public:
  Reachability(const ClauseSystem& system, Smt& smt, const Deadline& stop, const Deadline& deadline,
               Detail detail)
      : history_{system},
        detail_(detail),
        smt_(smt),
        stop_(stop),
        deadline_(deadline),
        scratch_(smt, stop),
        facts_of_(system.predicates.size()) {
    for (RuleId rule = 0; rule < system.clauses.size(); ++rule) {
      stop.enforce();
      if (!reads_arrays(system.clauses[rule])) order_.push_back(rule);
    }
    // The clauses came in order of their distance from the queries.
    std::ranges::reverse(order_);
  }

  std::optional<Derivation> search(std::size_t most_queries) {
    queries_left_ = most_queries;
    for (std::size_t before = 0; before != queries_left_ && queries_left_ > 0;) {
      before = queries_left_;
      for (const RuleId rule : order_) {
        take_turn(rule);
        if (found_) return std::move(found_);
        // Shortcuts go first, so that no clause walks where one of them can jump.
        for (RuleId shortcut = history_.system.clauses.size(); shortcut < history_.rules();
             ++shortcut) {
          take_turn(shortcut);
        }
      }
    }
    return std::nullopt;
  }

 private:
  PredicateId predicate_of(FactId id) const {
    return history_.clause(history_.facts[id].rule).head->predicate;
  }

  // Up to date; null while a premise has no facts.
  Worker* worker_for(RuleId rule) {
    const Clause& clause = history_.clause(rule);
    auto at = workers_.find(rule);
    if (at == workers_.end()) {
      const auto is_unknown = [&](const Atom& premise) {
        return facts_of_[premise.predicate].empty();
      };
      if (queries_left_ == 0 || std::ranges::any_of(clause.premises, is_unknown)) return nullptr;
      if (workers_.size() == most_workers) workers_.clear();
      at = workers_.try_emplace(rule, clause, smt_, stop_).first;
    }
    Worker& worker = at->second;
    for (FactId id = worker.facts_told(); id < history_.facts.size(); ++id) {
      worker.tell(predicate_of(id), history_.facts[id].region);
    }
    return &worker;
  }

  void take_turn(RuleId rule) {
    Worker* worker = worker_for(rule);
    const Clause& clause = history_.clause(rule);
    const std::size_t rules = history_.rules();
    for (int i = 0; worker && !worker->is_exhausted() && i < facts_in_a_turn; ++i) {
      if (queries_left_ == 0 || found_ || history_.rules() != rules) return;
      --queries_left_;
      stop_.enforce();
      std::optional<Cube> cube = worker->next_cube();
      if (!cube) return;
      Fact fact = fact_of(rule, std::move(*cube));
      if (clause.is_query()) {
        conclude(fact, *worker);
      } else {
        worker->exclude(*clause.head, fact.region);
        record(std::move(fact));
      }
    }
  }

  Fact fact_of(RuleId rule, Cube cube) const {
    simplify(cube.guard);
    Fact fact{rule, std::move(cube)};
    for (const Atom& premise : history_.clause(rule).premises) {
      const Point point = values_at(fact.cube.premises[fact.sources.size()], fact.cube.model);
      const std::vector<FactId>& known = facts_of_[premise.predicate];
      fact.sources.push_back(*std::find_if(known.rbegin(), known.rend(), [&](FactId id) {
        return contains(history_.facts[id].region, point);
      }));
    }
    fact.region = image_around(history_.conditions(fact), fact.cube.head, fact.cube.model);
    return fact;
  }

  void conclude(const Fact& query, Worker& worker) {
    scratch_.set_deadline(deadline_);
    found_ = ground(history_, query, Detail::every_step, scratch_, deadline_);
    if (!found_ && detail_ == Detail::abridged)
      found_ = ground(history_, query, detail_, scratch_, deadline_);
    scratch_.set_deadline(stop_);
    if (found_) return;
    // It was too long. Another source may give a shorter one.
    const std::size_t main = query.main_premise();
    worker.exclude(history_.clause(query.rule).premises[main],
                   history_.facts[query.sources[main]].region);
  }

  void record(Fact fact) {
    const auto is_huge = [](const Integer& value) { return value.bits() > largest_constant_bits; };
    if (std::ranges::any_of(fact.cube.model, is_huge)) return;
    std::vector<FactId> side_sources = fact.sources;
    if (!side_sources.empty()) side_sources[fact.main_premise()] = SIZE_MAX;
    paths_.push_back(
        path_ids_.try_emplace({fact.rule, fact.cube.guard, side_sources}, path_ids_.size())
            .first->second);
    const FactId id = history_.facts.size();
    history_.facts.push_back(std::move(fact));
    facts_of_[predicate_of(id)].push_back(id);
    if (history_.shortcuts.size() < most_shortcuts) look_for_loop(id);
  }

  // Tries the cycles that end in a fact, shortest first.
  void look_for_loop(FactId last) {
    std::vector<FactId> cycle;
    std::vector<std::size_t> paths;
    for (FactId id = last; cycle.size() < longest_cycle && !history_.facts[id].sources.empty();) {
      const Fact& fact = history_.facts[id];
      cycle.insert(cycle.begin(), id);
      paths.push_back(paths_[id]);
      id = fact.sources[fact.main_premise()];
      if (predicate_of(id) != predicate_of(last)) continue;
      if (cycle.size() == 1 && history_.shortcut(fact.rule)) continue;
      // A cycle that does not repeat is no loop, and one that failed will most likely fail again.
      const std::size_t sightings = ++sightings_[paths];
      if (!std::has_single_bit(sightings) || (sightings == 1 && cycle.size() > 1)) continue;
      std::optional<Shortcut> shortcut = accelerate(history_, cycle, scratch_);
      if (shortcut && learned_.emplace(paths, shortcut->stride).second) {
        history_.shortcuts.push_back(std::move(*shortcut));
        return;
      }
    }
  }

  History history_;
  Detail detail_;
  Smt& smt_;
  const Deadline& stop_;
  const Deadline& deadline_;
  Solver scratch_;
  std::vector<RuleId> order_;
  std::map<RuleId, Worker> workers_;
  std::vector<std::vector<FactId>> facts_of_;  // By predicate.
  // Facts that took the same path through the same rule have the same number.
  std::vector<std::size_t> paths_;
  std::map<std::tuple<RuleId, Facts, std::vector<FactId>>, std::size_t> path_ids_;
  std::map<std::vector<std::size_t>, std::size_t> sightings_;
  std::set<std::pair<std::vector<std::size_t>, Point>> learned_;
  std::size_t queries_left_ = 0;
  std::optional<Derivation> found_;
};

}  // namespace

std::optional<Derivation> reach(const ClauseSystem& system, Smt& smt, std::size_t most_queries,
                                const Deadline& stop, const Deadline& deadline, Detail detail) try {
  return Reachability(system, smt, stop, deadline, detail).search(most_queries);
} catch (const OutOfTime&) {
  return std::nullopt;
}

}  // namespace polycert::search
