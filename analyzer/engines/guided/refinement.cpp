#include "analyzer/engines/guided/refinement.hpp"

#include <deque>

#include "analyzer/domains/conditions.hpp"
#include "analyzer/ir/linear_expr.hpp"

namespace polycert::guided {

namespace {

constexpr std::size_t most_steps_back = 200;
constexpr int most_visits = 2;
constexpr std::size_t most_new_splits = 4;

class Refiner {
 public:
  Refiner(const Cases& cases, Partition& partition)
      : cases_(cases), partition_(partition), into_(cases.size()), visits_(cases.size()) {
    for (const Transition& transition : cases.transitions()) {
      into_[transition.head].push_back(&transition);
    }
  }

  bool run(const Transition& failure, const Deadline& deadline) {
    step_back(failure, {});
    for (std::size_t steps = 0; !pending_.empty() && steps < most_steps_back; ++steps) {
      if (deadline.has_passed() || added_ >= most_new_splits) break;
      const Suspect suspect = std::move(pending_.front());
      pending_.pop_front();
      examine(suspect);
    }
    for (const Suspect& suspect : in_loops_) {
      if (added_ == 0) split(suspect, {});
    }
    return added_ > 0;
  }

 private:
  // The states of a case from which the failure can be reached.
  struct Suspect {
    CaseId id;
    Facts bad;
  };

  // Whether the transition leads to a bad state.
  bool step_back(const Transition& transition, const Facts& bad) {
    std::vector<State> premises = cases_.premises_of(transition);
    for (std::size_t k = 0; k < premises.size(); ++k) {
      if (transition.path.preimage(cases_.top(), premises, bad, k).is_bottom()) return false;
      // Without the case's own value, what is left speaks only of the way to the failure.
      const State own = std::exchange(premises[k], cases_.top());
      pending_.push_back({transition.premises[k],
                          transition.path.preimage(cases_.top(), premises, bad, k).facts()});
      premises[k] = own;
    }
    return true;
  }

  void examine(const Suspect& suspect) {
    if (++visits_[suspect.id] > most_visits) return;
    std::vector<State> arriving;
    bool is_inherited = false;
    for (const Transition* transition : into_[suspect.id]) {
      arriving.push_back(transition->path.image(cases_.top(), cases_.premises_of(*transition)));
      State bad = arriving.back();
      bad.constrain(suspect.bad);
      bad.reduce();
      is_inherited |= !bad.is_bottom() && step_back(*transition, suspect.bad);
    }
    if (!is_inherited) {
      split(suspect, arriving);
    } else if (arriving.size() > 1) {
      in_loops_.push_back(suspect);
    }
  }

  // Prefers the sides of the bad states that keep a whole arriving value out.
  void split(const Suspect& suspect, const std::vector<State>& arriving) {
    const Case& target = cases_[suspect.id];
    std::vector<LinearForm> sides;
    for (const auto& [form, is_equality] : suspect.bad.constraints) {
      sides.push_back(form);
      if (is_equality) sides.push_back(-form);
    }
    std::erase_if(sides, [&](const LinearForm& side) {
      return entails(target.value, to_expr(Constraint{side}));
    });
    const std::size_t before = added_;
    const auto add = [&](const LinearForm& form, const Integer& modulus) {
      added_ += partition_.add(target.predicate, {form, modulus, target.flags}) ? 1 : 0;
    };
    for (const State& value : arriving) {
      const auto apart = std::ranges::find_if(sides, [&](const LinearForm& side) {
        return entails(value, to_expr(Constraint{-side - 1}));
      });
      if (apart != sides.end()) add(*apart, 0);
    }
    if (added_ > before) return;
    for (const LinearForm& side : sides) add(side, 0);
    for (const auto& [form, modulus] : suspect.bad.congruences) {
      if (modulus <= 4) add(form, modulus);
    }
  }

  const Cases& cases_;
  Partition& partition_;
  std::vector<std::vector<const Transition*>> into_;
  std::vector<int> visits_;
  std::deque<Suspect> pending_;
  std::vector<Suspect> in_loops_;
  std::size_t added_ = 0;
};

}  // namespace

bool refine(const Exploration& exploration, Partition& partition, const Deadline& deadline) {
  bool has_grown = false;
  for (const Transition& failure : exploration.failures) {
    has_grown |= Refiner(exploration.cases, partition).run(failure, deadline);
  }
  return has_grown;
}

}  // namespace polycert::guided
