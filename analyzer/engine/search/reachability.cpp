#include "analyzer/engine/search/reachability.hpp"

#include <bit>
#include <map>

#include "analyzer/engine/search/acceleration.hpp"
#include "analyzer/engine/search/grounding.hpp"
#include "analyzer/engine/search/projection.hpp"
#include "analyzer/engine/search/worker.hpp"

namespace polycert::search {

namespace {

constexpr int facts_in_a_turn = 4;
constexpr std::size_t longest_cycle = 24;
constexpr std::size_t most_shortcuts = 64;
constexpr std::size_t most_moves_of_a_cycle = 4;
// Each holds a solver, of about a megabyte.
constexpr std::size_t most_workers = 256;
constexpr std::size_t heavy_load = 48;
constexpr std::size_t largest_constant_bits = 1 << 12;

class Reachability {
 public:
  Reachability(const ClauseSystem& system, Smt& smt, const Deadline& stop, const Deadline& deadline,
               const Confirm& confirm)
      : history_{system},
        confirm_(confirm),
        smt_(smt),
        stop_(stop),
        deadline_(deadline),
        scratch_(smt, stop),
        facts_of_(system.predicates.size()) {}

  std::optional<Derivation> search(std::size_t most_queries) {
    const RuleId clauses = history_.system.clauses.size();
    queries_left_ = most_queries;
    for (std::size_t before = 0; before != queries_left_ && queries_left_ > 0;) {
      before = queries_left_;
      // The clauses come in order of their distance from the queries.
      for (RuleId rule = clauses; rule-- > 0;) {
        take_turn(rule);
        if (found_) return std::move(found_);
        // Shortcuts go first, so that no clause walks where one of them can jump.
        for (RuleId shortcut = clauses; shortcut < history_.rules(); ++shortcut)
          take_turn(shortcut);
      }
    }
    return std::nullopt;
  }

 private:
  struct Assignment {
    std::optional<Worker> worker;
    FactId told = 0;
    std::optional<FactId> exhausted;  // The facts before this one give the rule nothing new.
  };

  PredicateId predicate_of(FactId id) const {
    return history_.clause(history_.facts[id].rule).head->predicate;
  }

  bool has_work(const Clause& clause, const Assignment& assignment) const {
    bool has_news = !assignment.exhausted;
    for (const Atom& premise : clause.premises) {
      const std::vector<FactId>& known = facts_of_[premise.predicate];
      if (known.empty()) return false;
      has_news = has_news || known.back() >= *assignment.exhausted;
    }
    return has_news;
  }

  // A rule with one premise is done with the facts that it has exhausted, so its solver stays
  // small.
  Worker& update_worker(const Clause& clause, Assignment& assignment) {
    const FactId first_needed = clause.premises.size() > 1 ? 0 : assignment.exhausted.value_or(0);
    if (!assignment.worker) {
      if (++workers_ % most_workers == 0) {
        for (Assignment& other : assignments_) other.worker.reset();
      }
      assignment.worker.emplace(clause, smt_, stop_);
      assignment.told = first_needed;
    } else if (first_needed == assignment.told && assignment.worker->load() > heavy_load) {
      assignment.worker->forget_all();
    }
    for (; assignment.told < history_.facts.size(); ++assignment.told) {
      assignment.worker->tell(predicate_of(assignment.told),
                              history_.facts[assignment.told].region);
    }
    return *assignment.worker;
  }

  void take_turn(RuleId rule) {
    assignments_.resize(history_.rules());
    Assignment& assignment = assignments_[rule];
    const Clause& clause = history_.clause(rule);
    if (queries_left_ == 0 || !has_work(clause, assignment)) return;
    Worker& worker = update_worker(clause, assignment);
    for (int i = 0; i < facts_in_a_turn; ++i) {
      if (queries_left_ == 0 || found_ || history_.rules() != assignments_.size()) return;
      --queries_left_;
      stop_.enforce();
      std::optional<Cube> cube = worker.next_cube();
      if (!cube) {
        assignment.exhausted = assignment.told;
        return;
      }
      if (clause.is_query()) {
        conclude(fact_of(rule, std::move(*cube)), worker);
      } else if (const auto known = fact_holding(*clause.head, cube->head, cube->model)) {
        worker.exclude(*clause.head, history_.facts[*known].region);
      } else {
        Fact fact = fact_of(rule, std::move(*cube));
        worker.exclude(*clause.head, fact.region);
        record(std::move(fact));
      }
    }
  }

  // The latest one.
  std::optional<FactId> fact_holding(const Atom& atom, const Forms& arguments,
                                     const Point& model) const {
    const Point point = values_at(arguments, model);
    const std::vector<FactId>& known = facts_of_[atom.predicate];
    const auto found = std::find_if(known.rbegin(), known.rend(), [&](FactId id) {
      return contains(history_.facts[id].region, point);
    });
    return found == known.rend() ? std::nullopt : std::optional(*found);
  }

  Fact fact_of(RuleId rule, Cube cube) const {
    simplify(cube.guard);
    Fact fact{rule, std::move(cube)};
    for (const Atom& premise : history_.clause(rule).premises) {
      const Forms& arguments = fact.cube.premises[fact.sources.size()];
      fact.sources.push_back(fact_holding(premise, arguments, fact.cube.model).value());
    }
    fact.region = image_around(history_.conditions(fact), fact.cube.head, fact.cube.model);
    return fact;
  }

  void conclude(const Fact& query, Worker& worker) {
    scratch_.set_deadline(deadline_);
    for (const Detail detail : {Detail::abridged, Detail::every_step}) {
      if (found_ || (detail == Detail::abridged && !confirm_)) continue;
      found_ = ground(history_, query, detail, scratch_, deadline_);
      if (found_ && confirm_ && !confirm_(*found_, deadline_)) found_.reset();
    }
    scratch_.set_deadline(stop_);
    if (found_) return;
    // Another source may give a shorter derivation, or a real one.
    if (query.sources.empty()) return worker.exclude({}, {});  // That is everything.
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
      std::vector<Point>& learned = moves_[paths];
      if (learned.size() == most_moves_of_a_cycle) continue;
      if (std::optional<Shortcut> shortcut = accelerate(history_, cycle, learned, scratch_)) {
        history_.shortcuts.push_back(std::move(*shortcut));
        return;
      }
    }
  }

  History history_;
  const Confirm& confirm_;
  Smt& smt_;
  const Deadline& stop_;
  const Deadline& deadline_;
  Solver scratch_;
  std::deque<Assignment> assignments_;  // By rule.
  std::size_t workers_ = 0;
  std::vector<std::vector<FactId>> facts_of_;  // By predicate.
  // Facts that took the same path through the same rule have the same number.
  std::vector<std::size_t> paths_;
  std::map<std::tuple<RuleId, Facts, std::vector<FactId>>, std::size_t> path_ids_;
  std::map<std::vector<std::size_t>, std::size_t> sightings_;
  std::map<std::vector<std::size_t>, std::vector<Point>> moves_;
  std::size_t queries_left_ = 0;
  std::optional<Derivation> found_;
};

}  // namespace

std::optional<Derivation> reach(const ClauseSystem& system, Smt& smt, std::size_t most_queries,
                                const Deadline& stop, const Deadline& deadline,
                                const Confirm& confirm) try {
  return Reachability(system, smt, stop, deadline, confirm).search(most_queries);
} catch (const OutOfTime&) {
  return std::nullopt;
}

}  // namespace polycert::search
