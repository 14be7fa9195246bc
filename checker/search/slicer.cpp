#include "search/slicer.hpp"

#include <algorithm>

namespace certcheck::search {

namespace {

// A fact or a meaning costs 1, and 1 more for each so many terms in it.
constexpr size_t kTermsPerUnitOfCost = 16;
// Of the steps about one atom, the oldest and the newest may each take this share of the budget.
constexpr size_t kShareOfOneAtom = 8;

bool is_atom(Term term) { return term->op == Op::Symbol || term->op == Op::Shared; }

}  // namespace

class Slicer::Walk {
 public:
  Walk(Slicer& slicer, size_t budget, Detail detail)
      : slicer_(slicer),
        detail_(detail),
        budget_left_(budget),
        steps_per_end_(budget / kShareOfOneAtom) {}

  Selection from(const std::vector<Term>& goals) {
    for (const Term goal : goals) meet_all(slicer_.summary(goal).atoms);
    // The list grows during the loop.
    for (size_t next = 0; next < selection_.atoms.size(); ++next) {
      const Term atom = selection_.atoms[next];
      if (atom->op == Op::Shared) open(atom);
      take_steps_about(atom);
    }
    return std::move(selection_);
  }

 private:
  void meet(Term atom) {
    const bool is_new = met_.insert(atom).second;
    if (!is_new) return;
    selection_.atoms.push_back(atom);
    if (atom->op != Op::Shared) return;
    selection_.slice.opaque.insert(atom);
    // A query always has the axiom, and would have the whole meaning of an atom that was not met.
    if (atom->axiom != nullptr) meet_all(slicer_.summary(atom->axiom).atoms);
  }

  void meet_all(const std::vector<Term>& atoms) {
    for (const Term atom : atoms) meet(atom);
  }

  // Tells whether the budget was enough.
  bool spend(size_t cost) {
    if (cost > budget_left_) {
      selection_.is_cut_short = true;
      return false;
    }
    budget_left_ -= cost;
    return true;
  }

  void open(Term shared) {
    if (shared->axiom != nullptr && detail_ == Detail::Bounds) {
      selection_.lacks_bits = true;
      return;
    }
    const Summary& meaning = slicer_.summary(shared->args[0]);
    const bool is_paid = spend(meaning.cost);
    if (!is_paid) return;
    selection_.slice.opaque.erase(shared);
    meet_all(meaning.atoms);
  }

  // The newest steps say most about a value that changes, and the oldest hold the invariant.
  void take_steps_about(Term atom) {
    const auto found = slicer_.steps_about_.find(atom);
    if (found == slicer_.steps_about_.end()) return;
    const std::vector<Path>& steps = found->second;
    const size_t half = (steps.size() + 1) / 2;
    if (half > steps_per_end_) selection_.is_cut_short = true;
    for (size_t k = 0; k < std::min(half, steps_per_end_); ++k) {
      take(steps[k]);
      take(steps[steps.size() - 1 - k]);
    }
  }

  void take(Path step) {
    if (step->fact == nullptr) {
      meet(step->value);  // Facts about a value that was computed from the atom may matter too.
      return;
    }
    const bool is_new = taken_.insert(step).second;
    if (!is_new) return;
    const Summary& fact = slicer_.summary(step->fact);
    const bool is_paid = spend(fact.cost);
    if (!is_paid) return;
    selection_.slice.facts.push_back(step);
    meet_all(fact.atoms);
  }

  Slicer& slicer_;
  Detail detail_;
  size_t budget_left_;
  size_t steps_per_end_;
  Selection selection_;
  std::unordered_set<Term> met_;
  std::unordered_set<Path> taken_;
};

Selection Slicer::select(Path path, const std::vector<Term>& goals, size_t budget, Detail detail) {
  move_to(path);
  return Walk(*this, budget, detail).from(goals);
}

const Slicer::Summary& Slicer::summary(Term term) {
  const auto known = summaries_.find(term);
  if (known != summaries_.end()) return known->second;

  Summary result;
  std::unordered_set<Term> seen;
  std::vector<Term> waiting = {term};
  while (!waiting.empty()) {
    const Term part = waiting.back();
    waiting.pop_back();
    const bool is_new = seen.insert(part).second;
    if (!is_new) continue;
    if (is_atom(part)) {
      result.atoms.push_back(part);
    } else {
      waiting.insert(waiting.end(), part->args.begin(), part->args.end());
    }
  }
  if (term->op == Op::Store && term->args[1]->op == Op::Constant) {
    const Term array = term->args[0];
    const auto before = summaries_.find(array->op == Op::Shared ? array->args[0] : array);
    result.constant_writes = before == summaries_.end() ? 1 : before->second.constant_writes + 1;
  }
  result.cost = 1 + (seen.size() + result.constant_writes) / kTermsPerUnitOfCost;
  return summaries_.emplace(term, std::move(result)).first->second;
}

std::vector<Term> Slicer::atoms_of(Path step) {
  if (step->fact != nullptr) return summary(step->fact).atoms;
  if (step->value->op == Op::Shared) return summary(step->value->args[0]).atoms;
  return {};
}

void Slicer::move_to(Path target) {
  if (path_ == nullptr) {
    path_ = target;
    while (path_->before != nullptr) path_ = path_->before;
  }
  Fork fork = fork_of(path_, target);
  for (const Path step : fork.first) {
    for (const Term atom : atoms_of(step)) steps_about_[atom].pop_back();
  }
  std::reverse(fork.second.begin(), fork.second.end());
  for (const Path step : fork.second) {
    for (const Term atom : atoms_of(step)) steps_about_[atom].push_back(step);
  }
  path_ = target;
}

}  // namespace certcheck::search
