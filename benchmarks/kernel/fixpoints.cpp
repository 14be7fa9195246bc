// Workloads of many small operations: the textbook analysis of one loop.
#include "benchmarks/kernel/recorded.hpp"
#include "benchmarks/kernel/workloads.hpp"

namespace polycert::bench {

namespace {

// if guard && ? then updates fi
struct Command {
  Constraint guard;
  std::vector<std::pair<Var, LinearForm>> updates;
};

// assume start; while condition && ? do body od; assert goals
struct Loop {
  std::vector<Constraint> start;
  Constraint condition;
  std::vector<Command> body;
  std::vector<Constraint> goals;
};

void assume(Recorded& state, const Constraint& guard) {
  if (!guard.is_true()) state.meet(guard);
}

// What reaches the loop's head from outside, or from `state` in one turn.
Recorded next_iterate(const Loop& loop, const Recorded& entry, Recorded state) {
  assume(state, loop.condition);
  for (const Command& command : loop.body) {
    Recorded taken = state;
    assume(taken, command.guard);
    if (taken.is_empty()) continue;
    for (const auto& [var, value] : command.updates) taken.assign(var, value);
    state.join(taken);
  }
  state.join(entry);
  return state;
}

// Widening starts after one turn, and one descending turn follows.
replay::Trace analyse(const Loop& loop) {
  Recorded entry;
  entry.meet(loop.start);
  Recorded head = entry;
  for (int turn = 0;; ++turn) {
    Recorded next = next_iterate(loop, entry, head);
    if (head.includes(next)) {
      next.constraints();
      for (const Constraint& goal : loop.goals) next.entails(goal);
      return next.trace();
    }
    next.join(head);
    if (turn == 0) {
      head = std::move(next);
    } else {
      head.widen(next);
    }
  }
}

// Counters that start at constants or at a bounded input, and move under comparisons.
Loop random_loop(Dice& dice, int dimensions) {
  const auto var = [&] { return static_cast<Var>(dice.between(0, dimensions - 1)); };
  const auto comparison = [&] {
    const Var left = var();
    const Var right = (left + dice.between(1, dimensions - 1)) % dimensions;
    return Constraint::at_most(x(left) + dice.between(-3, 1), x(right));
  };
  Loop loop{.start = {Constraint::at_least(x(0), 0)},
            .condition = Constraint::at_most(x(1) + 1, x(0)),
            .goals = {comparison()}};
  for (int i = 1; i < dimensions; ++i) {
    loop.start.push_back(Constraint::equal(x(i), dice.between(0, 2)));
  }
  loop.body.resize(dice.between(2, 3));
  for (Command& command : loop.body) {
    if (dice.between(0, 2) != 0) command.guard = comparison();
    command.updates.emplace_back(1, x(1) + 1);
  }
  for (int i = 2; i < dimensions; ++i) {
    const LinearForm value = x(dice.between(0, 5) == 0 ? var() : i) + dice.between(1, 3);
    loop.body[dice.between(1, static_cast<int>(loop.body.size())) - 1].updates.emplace_back(i,
                                                                                            value);
  }
  return loop;
}

}  // namespace

// A pipeline: each stage may advance while it is behind the one before.
Traces chain_analysis(Var stages) {
  Loop loop{.goals = {Constraint::at_most(x(stages - 1), x(0))}};
  for (Var k = 0; k < stages; ++k) {
    loop.start.push_back(Constraint::equal(x(k), 0));
    loop.body.push_back({.updates = {{k, x(k) + 1}}});
    if (k > 0) loop.body.back().guard = Constraint::at_most(x(k) + 1, x(k - 1));
  }
  return {analyse(loop)};
}

// Unrelated bounded queues, each with three counters.
Traces wide_analysis(Var queues) {
  Loop loop;
  for (Var k = 0; k < queues; ++k) {
    const Var sent = 3 * k;
    const Var done = sent + 1;
    const Var held = sent + 2;
    const Integer capacity = k % 7 + 2;
    for (const Var var : {sent, done, held}) loop.start.push_back(Constraint::equal(x(var), 0));
    loop.body.push_back(
        {Constraint::at_most(x(held) + 1, capacity), {{sent, x(sent) + 1}, {held, x(held) + 1}}});
    loop.body.push_back(
        {Constraint::at_least(x(held), 1), {{done, x(done) + 1}, {held, x(held) - 1}}});
    loop.goals.push_back(Constraint::at_most(x(done), x(sent)));
    loop.goals.push_back(Constraint::at_most(x(sent), x(done) + capacity));
  }
  return {analyse(loop)};
}

Traces small_fixpoints(int count) {
  Dice dice;
  Traces traces;
  for (int i = 0; i < count; ++i) traces.push_back(analyse(random_loop(dice, 3 + i % 4)));
  return traces;
}

}  // namespace polycert::bench
