#include "analyzer/engines/fixpoint.hpp"

#include <unordered_map>

namespace polycert {

namespace {

// Solving an inner loop afresh on each entry is more precise, but exponential in the depth.
constexpr int deepest_fresh_nest = 4;
// Many thresholds, or a product's reductions, can draw a widening out.
constexpr int rounds_with_thresholds = 40;
constexpr int rounds_before_top = 400;

int depth_of(const Component& component) {
  int depth = 0;
  for (const Component& inner : component.body) depth = std::max(depth, depth_of(inner));
  return depth + (component.is_loop ? 1 : 0);
}

void for_each_member(const Component& component, const std::function<void(Node)>& visit) {
  visit(component.head);
  for (const Component& inner : component.body) for_each_member(inner, visit);
}

State emptied(State state) {
  state.make_bottom();
  return state;
}

class Iterator {
 public:
  Iterator(const Equations& equations, const Iteration& iteration, const Deadline& deadline)
      : equations_(equations),
        iteration_(iteration),
        deadline_(deadline),
        edges_(equations.shape.edges()),
        bottom_(emptied(equations.top)),
        values_(equations.shape.size(), bottom_),
        into_(equations.shape.size()),
        rank_(equations.shape.size()),
        readers_(equations.shape.size()),
        is_cut_(equations.shape.size()) {
    for (const Node cut : equations.cuts) is_cut_[cut] = true;
    for (const Edge& edge : edges_) ++readers_[edge.from];
  }

  void run(const std::function<void(Node, const State&)>& visit) {
    const Order order = equations_.shape.weak_topological_order();
    for (const Node head : loop_heads(order)) is_cut_[head] = true;
    std::uint32_t next_rank = 0;
    for (const Component& component : order) {
      for_each_member(component, [&](Node node) {
        rank_[node] = next_rank++;
        into_[node] = equations_.shape.edges_into(node);
      });
      is_fresh_ = depth_of(component) <= deepest_fresh_nest;
      ascend(component);
      if (!is_fresh_) narrow(component);
      for_each_member(component, [&](Node node) { visit(node, values_[node]); });
      for_each_member(component, [&](Node node) { retire(node); });
      loops_.clear();
    }
  }

 private:
  struct Loop {
    State widened;  // Never reduced or refined: either could undo the widening.
    Thresholds thresholds;
    int rounds = 0;
  };

  using Kind = Operation::Kind;

  // Runs `change` on `value`, and shows it to the observer.
  void operate(Kind kind, Node node, State& value, const State& other, const auto& change) const {
    if (!iteration_.observer) return change();
    const State before = value;
    change();
    iteration_.observer({kind, node, before, &other == &value ? before : other, value});
  }
  void join(Node node, State& value, const State& other) const {
    operate(Kind::join, node, value, other, [&] { value.join(other); });
  }
  void meet(Node node, const State& other) {
    operate(Kind::meet, node, values_[node], other, [&] { values_[node].meet(other); });
  }
  void widen(Node node, State& value, const State& larger, const Thresholds& thresholds) const {
    operate(Kind::widening, node, value, larger, [&] { value.widen(larger, thresholds); });
  }
  void observe(Kind kind, std::uint32_t place, const State& first, const State& result) const {
    if (iteration_.observer) iteration_.observer({kind, place, first, first, result});
  }

  void retire(Node node) {
    if (readers_[node] == 0) values_[node] = bottom_;
    for (const EdgeId id : std::exchange(into_[node], {})) {
      if (--readers_[edges_[id].from] == 0) values_[edges_[id].from] = bottom_;
    }
  }

  State gather(Node node, bool with_back_edges = true) const {
    State sum = node == equations_.start ? equations_.initial : bottom_;
    for (const EdgeId id : into_[node]) {
      const Node from = edges_[id].from;
      if (values_[from].is_bottom() || (!with_back_edges && rank_[from] >= rank_[node])) continue;
      const State brought = equations_.flow(id, values_);
      observe(Kind::flow, id, values_[from], brought);
      join(node, sum, brought);
    }
    return sum;
  }

  void settle(Node node, State value) {
    if (is_cut_[node] || into_[node].size() > 1) {
      deadline_.enforce();
      operate(Kind::reduction, node, value, value, [&] { value.reduce(); });
    }
    equations_.refine(node, value);
    values_[node] = std::move(value);
  }

  Loop& loop_at(Node head) {
    const auto [at, is_new] = loops_.try_emplace(head, Loop{bottom_});
    if (is_new && iteration_.uses_thresholds) at->second.thresholds = equations_.thresholds(head);
    return at->second;
  }

  void extrapolate(Node head, Loop& loop, const State& arriving) const {
    State larger = loop.widened;
    join(head, larger, arriving);
    const int widenings = loop.rounds++ - iteration_.delay;
    if (widenings < 0) {
      loop.widened = std::move(larger);
    } else if (widenings < rounds_with_thresholds) {
      widen(head, loop.widened, larger, loop.thresholds);
    } else if (widenings < rounds_before_top || larger.is_partitioned()) {
      widen(head, loop.widened, larger, {});
    } else {
      loop.widened = equations_.top;
    }
  }

  void ascend(const Component& component) {
    const Node head = component.head;
    if (!component.is_loop) return settle(head, gather(head));
    Loop& loop = loop_at(head);
    if (is_fresh_ || loop.widened.is_bottom()) {
      loop.widened = equations_.seed ? equations_.seed(head) : bottom_;
    }
    loop.rounds = is_fresh_ ? 0 : std::min(loop.rounds, iteration_.delay);
    // What enters is joined, not widened: the outer loop's widening bounds it.
    join(head, loop.widened, gather(head, false));
    for (;;) {
      settle(head, loop.widened);
      for (const Component& inner : component.body) ascend(inner);
      const State arriving = gather(head);
      if (loop.widened.includes(arriving)) {
        observe(Kind::inclusion, head, arriving, loop.widened);
        break;
      }
      extrapolate(head, loop, arriving);
    }
    if (is_fresh_) narrow(component);
  }

  // Transfers need not be monotone, so a cut's new value is met with its old one: the meet of two
  // inductive invariants is inductive. False if nothing changed.
  bool lower(Node node) {
    const State old = values_[node];
    settle(node, gather(node));
    if (!is_cut_[node]) return true;
    if (values_[node].includes(old)) {
      values_[node] = old;
      return false;
    }
    meet(node, old);
    return true;
  }

  void narrow(const Component& loop) {
    for (int round = 0; round < iteration_.descents; ++round) {
      if (!lower(loop.head) && is_fresh_) return;
      for (const Component& inner : loop.body) {
        if (inner.is_loop && is_fresh_) solve_again(inner);
        descend(inner);
      }
    }
  }

  // A fact that merely passes through an inner loop cannot come back by descending alone.
  void solve_again(const Component& loop) {
    std::vector<std::pair<Node, State>> before;
    for_each_member(loop, [&](Node node) {
      if (is_cut_[node]) before.emplace_back(node, values_[node]);
    });
    ascend(loop);
    for (const auto& [node, old] : before) meet(node, old);
  }

  void descend(const Component& component) {
    for_each_member(component, [&](Node node) { lower(node); });
  }

  const Equations& equations_;
  const Iteration& iteration_;
  const Deadline& deadline_;
  const std::vector<Edge>& edges_;
  const State bottom_;
  std::vector<State> values_;
  std::vector<std::vector<EdgeId>> into_;
  std::vector<std::uint32_t> rank_;
  std::vector<std::uint32_t> readers_;
  std::vector<bool> is_cut_;
  std::unordered_map<Node, Loop> loops_;
  bool is_fresh_ = true;
};

}  // namespace

void solve(const Equations& equations, const Iteration& iteration, const Deadline& deadline,
           const std::function<void(Node, const State&)>& visit) {
  Iterator(equations, iteration, deadline).run(visit);
}

}  // namespace polycert
