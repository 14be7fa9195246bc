#include "search/strategy.hpp"

#include <algorithm>

#include "search/witness.hpp"
#include "trusted/base/text.hpp"

namespace certcheck::search {

namespace {

constexpr size_t kGoalsInABatch = 16;
constexpr size_t kBatchBudget = 96;
constexpr size_t kGrowingBudgets[] = {24, 96, 384, 1536};
constexpr unsigned kMilliseconds[] = {500, 4'000, 32'000, 256'000};
constexpr Method kSlowMethods[] = {Method::DefaultTactic, Method::QuantifierElimination,
                                   Method::SmtCore};
constexpr Effort kQuick = {Method::Quick};

class Strategy {
 public:
  Strategy(Prover& prover, const Source& source)
      : prover_(prover), source_(source), obligations_(prover.obligations()) {}

  void run() {
    for (size_t obligation = 0; obligation < obligations_.size(); ++obligation) {
      try_batches(obligation);
    }
    for (const GoalId id : open_goals()) try_growing_slices(id);
    round(kQuick);
    for (const unsigned milliseconds : kMilliseconds) {
      for (const Method method : kSlowMethods) round({method, milliseconds});
    }
  }

 private:
  struct GoalId {
    size_t obligation;
    size_t goal;
  };

  std::vector<size_t> open_goals_of(size_t obligation) const {
    std::vector<size_t> goals;
    for (size_t goal = 0; goal < obligations_[obligation].goals.size(); ++goal) {
      if (prover_.status(obligation, goal) == Status::Open) goals.push_back(goal);
    }
    return goals;
  }

  std::vector<GoalId> open_goals() const {
    std::vector<GoalId> ids;
    for (size_t obligation = 0; obligation < obligations_.size(); ++obligation) {
      for (const size_t goal : open_goals_of(obligation)) ids.push_back({obligation, goal});
    }
    return ids;
  }

  // On an empty path, a slice is the same query as the whole.
  bool can_be_sliced(size_t obligation) const { return obligations_[obligation].path->depth > 0; }

  Selection select(size_t index, const std::vector<size_t>& goals, size_t budget) {
    const Obligation& obligation = obligations_[index];
    std::vector<Term> formulas;
    formulas.reserve(goals.size());
    for (const size_t goal : goals) formulas.push_back(obligation.goals[goal].formula);
    return slicer_.select(obligation.path, formulas, budget);
  }

  // Most conjuncts of an invariant are easy, and one query proves many of them.
  void try_batches(size_t obligation) {
    const std::vector<size_t> goals = open_goals_of(obligation);
    if (goals.size() < 2 || !can_be_sliced(obligation)) return;
    for (size_t first = 0; first < goals.size(); first += kGoalsInABatch) {
      const size_t end = std::min(first + kGoalsInABatch, goals.size());
      const std::vector<size_t> batch(goals.begin() + first, goals.begin() + end);
      prover_.try_slice(obligation, batch, select(obligation, batch, kBatchBudget).slice, kQuick);
    }
  }

  // So the cost of a goal depends on how far back its reasons lie, not on the length of its path.
  void try_growing_slices(GoalId id) {
    if (!can_be_sliced(id.obligation)) return;
    for (const size_t budget : kGrowingBudgets) {
      const Selection selection = select(id.obligation, {id.goal}, budget);
      const Answer answer = prover_.try_slice(id.obligation, {id.goal}, selection.slice, kQuick);
      if (answer == Answer::Unsat || !selection.is_cut_short) return;
    }
  }

  // First with the facts that are connected to a goal, since the others may be hard; then with all.
  void round(Effort effort) {
    for (const GoalId id : open_goals()) {
      if (!can_be_sliced(id.obligation)) continue;
      const Selection connected = select(id.obligation, {id.goal}, kNoBudget);
      const Answer answer = prover_.try_slice(id.obligation, {id.goal}, connected.slice, effort);
      if (answer == Answer::Unsat) prover_.remove_doubt(doubt(id));
    }
    for (const GoalId id : open_goals()) decide(id, effort);
  }

  void decide(GoalId id, Effort effort) {
    const Obligation& obligation = obligations_[id.obligation];
    const Goal& goal = obligation.goals[id.goal];
    const Answer answer = prover_.decide(id.obligation, id.goal, effort);
    if (answer == Answer::Unknown) {
      prover_.add_doubt(doubt(id));
      return;
    }
    prover_.remove_doubt(doubt(id));
    if (answer == Answer::Sat) {
      const std::string values = witness(prover_, slicer_, obligation.path, goal);
      prover_.note(source_.locate(obligation.at, failure(id) + values));
    }
  }

  std::string failure(GoalId id) const {
    const Obligation& obligation = obligations_[id.obligation];
    return obligation.failure + abridged(obligation.goals[id.goal].text);
  }

  std::string doubt(GoalId id) const {
    return source_.locate(obligations_[id.obligation].at,
                          "the solver could not tell whether " + failure(id));
  }

  Prover& prover_;
  const Source& source_;
  const Obligations& obligations_;
  Slicer slicer_;
};

}  // namespace

void prove_obligations(Prover& prover, const Source& source) { Strategy(prover, source).run(); }

}  // namespace certcheck::search
