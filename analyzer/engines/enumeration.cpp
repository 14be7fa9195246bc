#include "analyzer/engines/enumeration.hpp"

#include <cassert>
#include <deque>
#include <map>

#include "analyzer/domains/catalog.hpp"
#include "analyzer/domains/conditions.hpp"
#include "analyzer/domains/value_lattice.hpp"
#include "analyzer/engines/forward.hpp"
#include "analyzer/ir/liveness.hpp"

namespace polycert {

namespace {

// The checker's time grows with the square of the number of boxes.
constexpr std::size_t most_boxes = 600;
constexpr std::size_t most_bounds = 60'000;
constexpr std::size_t most_steps = 500'000;
constexpr std::size_t most_bits = 256;
// An index with more values than this may mean any cell.
constexpr std::int64_t widest_index = 256;

using Box = std::map<Var, Interval>;

// Each cell that a run touches is a variable of its own, numbered after the graph's.
class CellVariables {
 public:
  explicit CellVariables(const Graph& graph) : first_(graph.variables.size()) {}

  // `command` reads or writes an array.
  void apply(const Command& command, State& state) {
    const Var target = command.target.var();
    if (command.kind == Command::Kind::havoc) return forget(target, state);
    const Expr& access = command.value;
    assert(access.op() == Op::select || access.op() == Op::store);
    const bool reads = access.op() == Op::select;
    const auto [lowest, highest] = values_of(access[1], state);
    if (!lowest || !highest || *highest - *lowest >= widest_index) {
      return reads ? state.forget({&target, 1}) : forget(target, state);
    }
    const State before = state;
    state.make_bottom();
    for (Integer index = *lowest; index <= *highest; index += 1) {
      const Var cell = variable_for(access[0].var(), index);
      State side = before;
      assign(side, reads ? target : cell, reads ? Expr::variable(cell) : access[2]);
      state.join(side);
    }
  }

  void fill(Var array, Var length, const Expr& value, State& state) {
    forget(array, state);
    const std::optional<Integer> longest = state.bounds(LinearForm::variable(length)).upper;
    if (!longest || *longest > widest_index) return;
    for (Integer index = 0; index < *longest; index += 1) {
      assign(state, variable_for(array, index), value);
    }
  }

  void forget(Var array, State& state) const {
    const auto cells = variables_.find(array);
    if (cells == variables_.end()) return;
    for (const auto& [index, cell] : cells->second) state.forget({&cell, 1});
  }

  Expr meaning_of(Var var) const {
    return var < first_ ? Expr::variable(var) : meanings_[var - first_];
  }

 private:
  static Interval values_of(const Expr& term, State state) {
    assign(state, engine_scratch, term);
    return state.bounds(LinearForm::variable(engine_scratch));
  }

  Var variable_for(Var array, const Integer& index) {
    const auto [entry, is_new] = variables_[array].try_emplace(index, first_ + meanings_.size());
    if (is_new) {
      meanings_.push_back(
          Expr::make(Op::select, {Expr::variable(array, Sort::array), Expr::number(index)}));
    }
    return entry->second;
  }

  const Var first_;
  std::map<Var, std::map<Integer, Var>> variables_;  // By array and index.
  std::vector<Expr> meanings_;
};

Box box_of(const State& state) {
  Box box;
  for (const Var var : variables_of(state.formula()))
    box[var] = state.bounds(LinearForm::variable(var));
  return box;
}

Interval hull_of(std::span<const Box> boxes, Var var) {
  Interval hull = Interval::empty();
  for (const Box& box : boxes) hull = hull.join(box.contains(var) ? box.at(var) : Interval());
  return hull;
}

bool is_huge(const Box::value_type& entry) {
  const auto& [lower, upper] = entry.second;
  return std::max(lower.value_or(0).bits(), upper.value_or(0).bits()) > most_bits;
}

class Enumeration {
 public:
  Enumeration(const Graph& graph, const std::vector<CheckId>& open)
      : graph_(graph), open_(open), dying_(analyze_liveness(graph, {}).dying), cells_(graph) {
    for (const Cut& cut : graph.cuts) states_[cut.node];
  }

  // False once an open check may fail, or a limit is met.
  bool run(const Deadline& deadline) {
    State start = *make_domain("intervals", graph_.word);
    start.constrain(graph_.granted(graph_.start.live));
    pending_.emplace_back(graph_.start.node, std::move(start));
    for (std::size_t steps = 0; !pending_.empty(); ++steps) {
      if (steps == most_steps || deadline.has_passed()) return false;
      const auto [node, state] = std::move(pending_.front());
      pending_.pop_front();
      for (const EdgeId id : graph_.shape.edges_from(node)) {
        if (may_fail(graph_.commands[id], state)) return false;
        if (!arrive(graph_.shape.edges()[id].to, after(id, state))) return false;
      }
    }
    return true;
  }

  Expr invariant(const Cut& cut) const {
    std::vector<Box> boxes;
    for (const State& state : states_.at(cut.node)) boxes.push_back(box_of(state));
    return to_parameters(graph_, cut, union_of(std::move(boxes)));
  }

 private:
  bool may_fail(const Command& command, const State& state) const {
    return command.kind == Command::Kind::check &&
           std::ranges::binary_search(open_, command.index) && !entails(state, command.value);
  }

  State after(EdgeId id, State state) {
    const Command& command = graph_.commands[id];
    if (!command.writes()) {
      assume(state, command.value);
    } else if (command.value.op() == Op::constant_array) {
      const Var array = command.target.var();
      cells_.fill(array, *graph_.variables[array].companion, command.value[0], state);
    } else if (command.target.sort() == Sort::array || command.value.op() == Op::select) {
      cells_.apply(command, state);
    } else {
      apply(graph_, command, state);
    }
    state.forget(dying_[id]);
    for (const Var var : dying_[id]) cells_.forget(var, state);
    return state;
  }

  bool arrive(Node node, State state) {
    if (state.is_bottom()) return true;
    const auto cut = states_.find(node);
    if (cut == states_.end()) {
      pending_.emplace_front(node, std::move(state));
      return true;
    }
    std::vector<State>& known = cut->second;
    if (std::ranges::any_of(known, [&](const State& old) { return old.includes(state); }))
      return true;
    std::erase_if(known, [&](const State& old) { return state.includes(old); });
    const Box box = box_of(state);
    bounds_ += box.size();
    known.push_back(state);
    pending_.emplace_back(node, std::move(state));
    return ++boxes_ <= most_boxes && bounds_ <= most_bounds && std::ranges::none_of(box, is_huge);
  }

  // What a run of boxes has in common is said once, before its two halves.
  Expr union_of(std::vector<Box> boxes) const {
    if (boxes.empty()) return Expr::truth(false);
    std::vector<Expr> parts;
    for (const auto& [var, range] : Box(boxes[0])) {
      const auto agrees = [var = var, &range = range](const Box& box) {
        const auto entry = box.find(var);
        return entry != box.end() && entry->second == range;
      };
      if (!std::ranges::all_of(boxes, agrees)) continue;
      parts.push_back(formula_of(range, cells_.meaning_of(var)));
      for (Box& box : boxes) box.erase(var);
    }
    if (boxes.size() > 1) {
      const auto middle = boxes.begin() + boxes.size() / 2;
      const Expr first = union_of({boxes.begin(), middle});
      const Expr second = union_of({middle, boxes.end()});
      const std::optional<Expr> is_first =
          separator({boxes.begin(), middle}, {middle, boxes.end()});
      parts.push_back(is_first ? ite(*is_first, first, second) : first || second);
    }
    return all_of(std::move(parts));
  }

  // A bound that the first boxes meet and the second miss. It spares the solver most of its search.
  std::optional<Expr> separator(std::span<const Box> first, std::span<const Box> second) const {
    for (const auto& [var, range] : first[0]) {
      const Interval a = hull_of(first, var);
      const Interval b = hull_of(second, var);
      if (!a.meet(b).is_empty()) continue;
      const bool is_below = a.upper && b.lower && *a.upper < *b.lower;
      return formula_of(is_below ? Interval{{}, a.upper} : Interval{a.lower, {}},
                        cells_.meaning_of(var));
    }
    return std::nullopt;
  }

  const Graph& graph_;
  const std::vector<CheckId>& open_;
  const std::vector<std::vector<Var>> dying_;
  CellVariables cells_;
  std::map<Node, std::vector<State>> states_;  // At the cuts.
  // A region is followed to its end before the next one begins.
  std::deque<std::pair<Node, State>> pending_;
  std::size_t boxes_ = 0;
  std::size_t bounds_ = 0;
};

}  // namespace

Finding enumerate_states(const Graph& graph, const std::vector<CheckId>& open,
                         const Deadline& deadline) {
  Enumeration enumeration(graph, open);
  if (!enumeration.run(deadline)) return {};
  Finding finding{.proved = open};
  for (const Cut& cut : graph.cuts) finding.invariants.push_back(enumeration.invariant(cut));
  return finding;
}

}  // namespace polycert
