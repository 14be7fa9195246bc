#include "analyzer/engines/guided/exploration.hpp"

#include <deque>
#include <memory>

#include "analyzer/engines/guided/merging.hpp"
#include "analyzer/ir/evaluate.hpp"

namespace polycert::guided {

namespace {

// After this long on one question with products in it, their values are taken as arbitrary.
constexpr double seconds_for_products = 0.25;
constexpr std::size_t most_flags = 12;

struct GivenUp {};

std::vector<std::set<LinearForm>> boundaries_in(const Mined& mined) {
  std::vector<std::set<LinearForm>> boundaries(mined.guards.size());
  for (const auto* source : {&mined.guards, &mined.checked, &mined.results}) {
    for (PredicateId predicate = 0; predicate < boundaries.size(); ++predicate) {
      for (const Split& split : (*source)[predicate]) {
        if (split.modulus == 0) boundaries[predicate].insert(split.form);
      }
    }
  }
  return boundaries;
}

class Explorer {
 public:
  Explorer(const ClauseSystem& system, const Mined& mined, const Plan& plan, Smt& smt,
           const Deadline& deadline)
      : plan_(plan),
        smt_(smt),
        deadline_(deadline),
        relevant_(relevant_parameters(system)),
        flag_positions_(system.predicates.size()),
        uses_(system.predicates.size()),
        groups_of_(system.predicates.size()),
        result_{Cases(plan.top, boundaries_in(mined))},
        cases_(result_.cases) {
    for (PredicateId id = 0; id < system.predicates.size(); ++id) {
      const std::vector<ExprType>& sorts = system.predicates[id].parameters;
      for (Var i = 0; i < sorts.size() && flag_positions_[id].size() < most_flags; ++i) {
        if (sorts[i] == Sort::boolean && relevant_[id][i]) flag_positions_[id].push_back(i);
      }
    }
    for (const Clause& clause : system.clauses) {
      const ClauseId id = rules_.size();
      rules_.push_back({linearized(without_irrelevant(clause, relevant_))});
      if (clause.premises.empty()) schedule({id});
      if (clause.is_query()) checks_.insert(clause.check);
      for (std::size_t k = 0; k < clause.premises.size(); ++k) {
        uses_[clause.premises[k].predicate].push_back({id, k});
      }
    }
  }

  Exploration run() {
    try {
      while (!tasks_.empty()) round();
      conclude();
    } catch (const GivenUp&) {
    } catch (const OutOfTime&) {
    }
    for (auto& [check, failure] : failed_) {
      if (failure) result_.failures.push_back(std::move(*failure));
    }
    return std::move(result_);
  }

 private:
  using GroupId = std::size_t;

  // A clause, with one of its premises in one group.
  struct Task {
    ClauseId clause = 0;
    std::size_t premise = 0;
    GroupId group = 0;
    auto operator<=>(const Task&) const = default;
  };

  // The cases of a predicate that have the same flags.
  struct Group {
    PredicateId predicate;
    Expr flags;
    std::vector<CaseId> cases;
    std::set<Task> relying;  // Those whose results it was found to cover.
  };

  struct Rule {
    LinearClause linear;
    std::unique_ptr<Solver> solver;
  };

  void schedule(const Task& task) {
    if (scheduled_.insert(task).second) tasks_.push_back(task);
  }
  void schedule_uses(GroupId group) {
    for (const Task& use : uses_[groups_[group].predicate])
      schedule({use.clause, use.premise, group});
  }

  // A new group is explored at once; a group that grew waits until its loops are stable.
  void round() {
    const std::size_t known = cases_.transitions().size();
    while (!tasks_.empty()) {
      const Task task = tasks_.front();
      tasks_.pop_front();
      scheduled_.erase(task);
      while (!perform(task)) rules_[task.clause].solver.reset();
    }
    if (cases_.transitions().size() == known) return;
    for (const Cases::Change& change :
         cases_.stabilize(plan_.iteration, plan_.is_afresh, deadline_)) {
      const GroupId group = group_of_case_[change.id];
      if (change.has_grown) grown_.insert(group);
      if (!change.has_shrunk) continue;
      for (const Task& task : std::exchange(groups_[group].relying, {})) schedule(task);
    }
    for (const GroupId group : std::exchange(grown_, {})) schedule_uses(group);
  }

  void conclude() {
    // Values may have shrunk since a query failed.
    failed_.clear();
    is_concluding_ = true;
    for (const Task& task : std::exchange(failed_tasks_, {})) {
      while (!perform(task)) rules_[task.clause].solver.reset();
    }
    for (const CheckId check : checks_) {
      if (!failed_.contains(check)) result_.proved.push_back(check);
    }
    Interpretation& invariants = result_.invariants.emplace();
    Solver solver(smt_, deadline_);
    for (const std::map<Flags, GroupId>& groups : groups_of_) {
      std::vector<Expr> parts;
      for (const auto& [flags, group] : groups) {
        std::vector<State> values;
        for (const CaseId id : groups_[group].cases) values.push_back(cases_[id].value);
        parts.push_back(groups_[group].flags && merged_union(std::move(values), solver));
      }
      invariants.push_back(any_of(std::move(parts)));
    }
  }

  Expr formula(GroupId group) const {
    std::vector<Expr> parts;
    for (const CaseId id : groups_[group].cases) parts.push_back(cases_[id].formula);
    return groups_[group].flags && any_of(std::move(parts));
  }
  Expr whole(PredicateId predicate) const {
    std::vector<Expr> parts;
    for (const auto& [flags, group] : groups_of_[predicate]) parts.push_back(formula(group));
    return any_of(std::move(parts));
  }

  Solver& solver_for(Rule& rule) {
    if (!rule.solver) {
      rule.solver = std::make_unique<Solver>(smt_, deadline_);
      rule.solver->add(rule.linear.clause.constraint);
      for (const Product& product : rule.linear.products) rule.solver->add(product.formula());
    }
    return *rule.solver;
  }

  // False if it must be done again, with a new solver.
  bool perform(const Task& task) {
    Rule& rule = rules_[task.clause];
    const Clause& clause = rule.linear.clause;
    if (clause.is_query() && failed_.contains(clause.check)) {
      failed_tasks_.insert(task);
      return true;
    }
    Solver& solver = solver_for(rule);
    const Scope scope(solver);
    for (std::size_t k = 0; k < clause.premises.size(); ++k) {
      const Atom& premise = clause.premises[k];
      solver.add(substitute(k == task.premise ? formula(task.group) : whole(premise.predicate),
                            premise.arguments));
    }
    const auto exclude = [&](GroupId group, const Expr& facts) {
      groups_[group].relying.insert(task);
      solver.add(!substitute(facts, clause.head->arguments));
    };
    std::set<GroupId>& reached = reached_[task];
    for (const GroupId group : reached) exclude(group, formula(group));
    for (;;) {
      solver.set_deadline(rule.linear.products.empty() ? deadline_
                                                       : deadline_.within(seconds_for_products));
      const Answer answer = solver.check();
      if (answer == Answer::unsat) return true;
      deadline_.enforce();
      if (answer == Answer::unknown) {
        if (std::exchange(rule.linear.products, {}).empty()) throw GivenUp();
        return false;
      }
      Cube cube = cube_of(clause, solver.values(clause.variables)).value();
      if (clause.is_query()) {
        fail(task, cube);
        return true;
      }
      const GroupId group = group_at(clause.head->predicate, values_at(cube.head, cube.model));
      // The first time, it may just be that this group had not been excluded.
      if (reached.insert(group).second && case_at(group, cube.head, cube.model)) {
        exclude(group, formula(group));
      } else {
        exclude(group, groups_[group].flags && cases_[add_path(task.clause, group, cube)].formula);
      }
    }
  }

  void fail(const Task& task, const Cube& cube) {
    const LinearClause& query = rules_[task.clause].linear;
    Transition failure = transition(query, cube);
    cases_.learn_from(failure);
    failed_[query.clause.check] = std::move(failure);
    failed_tasks_.insert(task);
    if (plan_.stops_early && !is_concluding_ && failed_.size() == checks_.size()) throw GivenUp();
  }

  Flags flags_at(PredicateId predicate, const Valuation& parameters) const {
    Flags flags;
    for (const Var position : flag_positions_[predicate])
      flags.push_back(parameters[position] == 1);
    return flags;
  }

  GroupId group_at(PredicateId predicate, const Valuation& parameters) {
    const auto [at, is_new] =
        groups_of_[predicate].try_emplace(flags_at(predicate, parameters), groups_.size());
    if (!is_new) return at->second;
    std::vector<Expr> literals;
    for (const Var position : flag_positions_[predicate]) {
      const Expr flag = Expr::variable(position, Sort::boolean);
      literals.push_back(parameters[position] == 1 ? flag : !flag);
    }
    groups_.push_back({predicate, all_of(std::move(literals))});
    schedule_uses(at->second);
    return at->second;
  }

  std::optional<CaseId> case_at(GroupId group, const Forms& arguments,
                                const Valuation& model) const {
    const Valuation parameters = values_at(arguments, model);
    Evaluator evaluator(parameters);
    for (const CaseId id : groups_[group].cases) {
      if (evaluator.holds(cases_[id].formula)) return id;
    }
    return std::nullopt;
  }

  Transition transition(const LinearClause& linear, const Cube& cube) {
    Transition result{Path(cube, linear.clause, linear.products, relevant_)};
    for (std::size_t k = 0; k < cube.premises.size(); ++k) {
      const GroupId group =
          group_at(linear.clause.premises[k].predicate, values_at(cube.premises[k], cube.model));
      result.premises.push_back(case_at(group, cube.premises[k], cube.model).value());
    }
    return result;
  }

  std::size_t history_of(ClauseId clause, const Transition& transition) {
    const auto& [splits, history, deepest] = plan_.partition;
    if (history == History::none) return 0;
    const std::size_t path =
        path_numbers_.try_emplace({clause, transition.path.signature()}, path_numbers_.size())
            .first->second;
    if (history == History::last_path) return path;
    std::size_t depth = 0;
    for (const CaseId id : transition.premises) {
      depth = std::max(depth, cases_[id].history % (deepest + 1) + 1);
    }
    return depth < deepest ? path * (deepest + 1) + depth : deepest;
  }

  CaseId add_path(ClauseId clause, GroupId group, Cube& cube) {
    const PredicateId predicate = groups_[group].predicate;
    const Valuation parameters = values_at(cube.head, cube.model);
    const Flags flags = flags_at(predicate, parameters);
    Facts sides = plan_.partition.case_of(predicate, flags, parameters);
    drop_irrelevant(predicate, sides);
    add_substituted(cube.guard, sides, cube.head);
    Transition step = transition(rules_[clause].linear, cube);
    const CaseId head = step.head =
        cases_.find_or_add(predicate, flags, std::move(sides), history_of(clause, step));
    if (head == group_of_case_.size()) {
      if (head == plan_.most_cases) throw GivenUp();
      group_of_case_.push_back(group);
      groups_[group].cases.push_back(head);
    }
    cases_.add(std::move(step));
    if (!Evaluator(parameters).holds(cases_[head].formula)) {
      // The solver chose a value for a division by zero, which the domain takes to have none.
      if (std::exchange(rules_[clause].linear.products, {}).empty()) {
        throw std::logic_error("the image of a path lacks the model that it came from");
      }
    }
    grown_.insert(group);
    return head;
  }

  void drop_irrelevant(PredicateId predicate, Facts& sides) const {
    const auto is_irrelevant = [&](const auto& fact) {
      return std::ranges::any_of(fact.form.terms(),
                                 [&](const auto& term) { return !relevant_[predicate][term.var]; });
    };
    std::erase_if(sides.constraints, is_irrelevant);
    std::erase_if(sides.congruences, is_irrelevant);
  }

  const Plan& plan_;
  Smt& smt_;
  const Deadline deadline_;
  Relevance relevant_;
  std::vector<std::vector<Var>> flag_positions_;
  std::vector<Rule> rules_;
  std::vector<std::vector<Task>> uses_;
  std::set<CheckId> checks_;

  std::deque<Task> tasks_;
  std::set<Task> scheduled_;
  std::map<Task, std::set<GroupId>> reached_;
  std::vector<Group> groups_;
  std::vector<std::map<Flags, GroupId>> groups_of_;
  std::vector<GroupId> group_of_case_;
  std::set<GroupId> grown_;
  std::map<std::pair<ClauseId, decltype(std::declval<Path>().signature())>, std::size_t>
      path_numbers_;
  std::map<CheckId, std::optional<Transition>> failed_;
  std::set<Task> failed_tasks_;
  bool is_concluding_ = false;
  Exploration result_;
  Cases& cases_;
};

}  // namespace

Exploration explore(const ClauseSystem& system, const Mined& mined, const Plan& plan, Smt& smt,
                    const Deadline& deadline) {
  return Explorer(system, mined, plan, smt, deadline).run();
}

}  // namespace polycert::guided
