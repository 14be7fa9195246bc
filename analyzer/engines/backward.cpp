#include "analyzer/engines/backward.hpp"

#include "analyzer/domains/conditions.hpp"
#include "analyzer/domains/ranges.hpp"
#include "analyzer/engines/thresholds.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/ir/liveness.hpp"

namespace polycert {

namespace {

constexpr int most_backward_passes = 3;

// The states at a node in which a condition holds.
struct Goal {
  Node node;
  Expr condition;
};

bool is_no_smaller(const Pass& next, const Pass& last) {
  return std::ranges::equal(next, last, &State::includes);
}

// The graph with its edges turned, and one more from a new node to the goal.
Digraph toward(const Digraph& shape, Node goal) {
  std::vector<Edge> edges = shape.reversed().edges();
  edges.push_back({static_cast<Node>(shape.size()), goal});
  return {shape.size() + 1, std::move(edges)};
}

class Alternation {
 public:
  Alternation(const Graph& graph, const Forward& forward, const Deadline& deadline)
      : graph_(graph),
        forward_(forward),
        deadline_(deadline),
        thresholds_(graph, forward.iteration.thresholds),
        reachable_(forward_pass(nullptr)) {}

  // The passes, forward and backward in turn, until one rules the goal out or brings nothing.
  std::vector<Pass> run(const Goal& goal, const std::function<void(const Pass&)>& improved) const {
    std::vector<Pass> passes{reachable_};
    for (int round = 1;; ++round) {
      passes.push_back(backward_pass(goal, passes.back()));
      const Pass& last = passes.back();
      improved(last);
      if (last[graph_.start.node].is_bottom() || round == most_backward_passes) return passes;
      Pass next = forward_pass(&last);
      if (is_no_smaller(next, last)) return passes;
      passes.push_back(std::move(next));
    }
  }

  // A state is safe from the goal if it is in the first pass, and either outside the second or, in
  // the same sense, safe by the passes after that. Each level is inductive within the one before.
  Interpretation invariants_of(const std::vector<Pass>& passes) const {
    Interpretation invariants;
    for (const Cut& cut : graph_.cuts) {
      Expr safe = Expr::truth(false);
      for (std::size_t i = passes.size(); i-- > 0;) {
        const Expr inside = formula_at(cut, passes[i][cut.node]);
        safe = i % 2 == 0 ? inside && safe : !inside || safe;
      }
      invariants.push_back(safe);
    }
    return invariants;
  }

 private:
  Expr formula_at(const Cut& cut, State state) const {
    std::vector<Var> dead;
    std::ranges::set_difference(variables_of(state.formula()), cut.live, std::back_inserter(dead));
    state.forget(dead);
    return to_parameters(graph_, cut, state.formula());
  }

  Pass forward_pass(const Pass* within) const {
    Pass pass(graph_.shape.size(), forward_.top);
    Forward forward = forward_;
    forward.restrict = [&](Node node, State& state) {
      if (within) state.meet((*within)[node]);
    };
    forward.visit = [&](Node node, const State& state) { pass[node] = state; };
    analyze_forward(graph_, forward, deadline_);
    deadline_.enforce();
    return pass;
  }

  Pass backward_pass(const Goal& goal, const Pass& within) const {
    const Node source = graph_.shape.size();
    Equations equations{toward(graph_.shape, goal.node), forward_.top, source};
    assume(equations.initial, goal.condition);
    equations.flow = [&](EdgeId id, const std::vector<State>& values) {
      const Edge& edge = equations.shape.edges()[id];
      State state = values[edge.from];
      if (edge.from != source) apply_backward(graph_.commands[id], state);
      // Before the join at that node, which would lose what the meet can use.
      state.meet(within[edge.to]);
      return state;
    };
    const Liveness liveness =
        analyze_liveness(graph_, loop_heads(equations.shape.weak_topological_order()));
    equations.thresholds = [&](Node head) { return thresholds_.near(head, liveness.live[head]); };
    equations.refine = [&](Node node, State& state) {
      if (node != source) state.meet(within[node]);
    };
    equations.cuts = {graph_.start.node};
    for (const Cut& cut : graph_.cuts) equations.cuts.push_back(cut.node);
    Pass pass = within;
    solve(equations, forward_.iteration, deadline_, [&](Node node, const State& state) {
      if (node != source) pass[node] = state;
    });
    return pass;
  }

  const Graph& graph_;
  const Forward& forward_;
  const Deadline& deadline_;
  const ThresholdIndex thresholds_;
  const Pass reachable_;
};

}  // namespace

void apply_backward(const Command& command, State& state) {
  if (!command.writes()) return assume(state, command.value);
  if (command.target.sort() == Sort::array) return;
  const std::array<Var, 1> target{command.target.var()};
  if (command.takes_input()) return state.forget(target);
  const std::array<Var, 1> result{engine_scratch};
  state.assign(result[0], Expr::variable(target[0]));
  state.forget(target);
  assume(state, equal(Expr::variable(result[0]), as_integer(command.value)));
  state.forget(result);
}

void analyze_ending_runs(const Graph& graph, const Forward& forward, const Deadline& deadline,
                         const std::function<void(const Pass&)>& improved) {
  Alternation(graph, forward, deadline).run({graph.finish, Expr::truth(true)}, improved);
}

Expr precondition_of(const Graph& graph, const Pass& pass) {
  State start = pass[graph.start.node];
  start.reduce();
  std::vector<Expr> parts = conjuncts_of(start.formula());
  std::erase_if(parts, [&](const Expr& part) {
    const std::optional<Constraint> constraint = constraint_of(part);
    return constraint &&
           allowed_by(*constraint).includes(evaluate<Interval>(constraint->form, [&](Var) {
             return graph.word;
           }));
  });
  return all_of(std::move(parts));
}

void prove_backward(const Graph& graph, const Forward& forward,
                    const std::function<bool(CheckId)>& is_open, const Deadline& deadline,
                    const Publish& publish) {
  try {
    const Alternation alternation(graph, forward, deadline);
    for (EdgeId id = 0; id < graph.commands.size(); ++id) {
      const Command& command = graph.commands[id];
      if (command.kind != Command::Kind::check || !is_open(command.index)) continue;
      const Goal failure{graph.shape.edges()[id].from, !command.value};
      const std::vector<Pass> passes = alternation.run(failure, [](const Pass&) {});
      if (passes.back()[graph.start.node].is_bottom()) {
        publish({alternation.invariants_of(passes), {command.index}});
      }
    }
  } catch (const OutOfTime&) {
    // The proofs so far are published.
  }
}

}  // namespace polycert
