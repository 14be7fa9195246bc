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
constexpr Detail kDetails[] = {Detail::Bounds, Detail::Bits};
constexpr Effort kQuick = {Method::Quick};

class Strategy {
 public:
  Strategy(Prover& prover, const Source& source)
      : prover_(prover), source_(source), obligations_(prover.obligations()) {}

  void run() {
    for (size_t obligation = 0; obligation < obligations_.size(); ++obligation) {
      try_batches(obligation);
    }
    for (const Detail detail : kDetails) {
      for (const GoalId id : open_goals()) try_growing_slices(id, detail);
    }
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

  bool has_path(size_t obligation) const { return obligations_[obligation].path->depth > 0; }

  // Whether such a slice differs from the whole query, and from a slice with less detail.
  bool can_be_sliced(GoalId id, Detail detail) {
    const auto has_bits = [&] {
      return select(id.obligation, {id.goal}, kNoBudget, Detail::Bounds).lacks_bits;
    };
    if (detail == Detail::Bounds) return has_path(id.obligation) || has_bits();
    return has_path(id.obligation) && has_bits();
  }

  Selection select(size_t index, const std::vector<size_t>& goals, size_t budget, Detail detail) {
    const Obligation& obligation = obligations_[index];
    std::vector<Term> formulas;
    formulas.reserve(goals.size());
    for (const size_t goal : goals) formulas.push_back(obligation.goals[goal].formula);
    return slicer_.select(obligation.path, formulas, budget, detail);
  }

  // Most conjuncts of an invariant are easy, and one query proves many of them.
  void try_batches(size_t obligation) {
    const std::vector<size_t> goals = open_goals_of(obligation);
    if (goals.size() < 2 || !has_path(obligation)) return;
    for (size_t first = 0; first < goals.size(); first += kGoalsInABatch) {
      const size_t end = std::min(first + kGoalsInABatch, goals.size());
      const std::vector<size_t> batch(goals.begin() + first, goals.begin() + end);
      const Selection selection = select(obligation, batch, kBatchBudget, Detail::Bounds);
      prover_.try_slice(obligation, batch, selection.slice, kQuick);
    }
  }

  // So the cost of a goal depends on how far back its reasons lie, not on the length of its path.
  void try_growing_slices(GoalId id, Detail detail) {
    if (!can_be_sliced(id, detail)) return;
    for (const size_t budget : kGrowingBudgets) {
      const Selection selection = select(id.obligation, {id.goal}, budget, detail);
      const Answer answer = prover_.try_slice(id.obligation, {id.goal}, selection.slice, kQuick);
      if (answer == Answer::Unsat || !selection.is_cut_short) return;
    }
  }

  // First with the facts that are connected to a goal, since the others may be hard; then with all.
  void round(Effort effort) {
    for (const Detail detail : kDetails) {
      for (const GoalId id : open_goals()) try_connected(id, detail, effort);
    }
    for (const GoalId id : open_goals()) decide(id, effort);
  }

  void try_connected(GoalId id, Detail detail, Effort effort) {
    if (!can_be_sliced(id, detail)) return;
    const Selection connected = select(id.obligation, {id.goal}, kNoBudget, detail);
    const Answer answer = prover_.try_slice(id.obligation, {id.goal}, connected.slice, effort);
    if (answer == Answer::Unsat) prover_.remove_doubt(doubt(id));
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
