#include "analyzer/engines/forward.hpp"

#include "analyzer/domains/conditions.hpp"
#include "analyzer/engines/thresholds.hpp"
#include "analyzer/ir/linear_expr.hpp"
#include "analyzer/ir/liveness.hpp"

namespace polycert {

namespace {

Trace::Kind trace_kind(Command::Step step) {
  switch (step) {
    case Command::Step::then_branch: return Trace::Kind::then_branch;
    case Command::Step::else_branch: return Trace::Kind::else_branch;
    case Command::Step::loop_entry: return Trace::Kind::loop_entry;
    case Command::Step::loop_repeat: return Trace::Kind::loop_repeat;
    default: return Trace::Kind::loop_exit;
  }
}

void grant(const Graph& graph, std::span<const Var> vars, State& state) {
  const Facts facts = graph.granted(vars);
  if (!facts.constraints.empty()) state.constrain(facts);
}

class Analysis {
 public:
  Analysis(const Graph& graph, const Forward& forward)
      : graph_(graph),
        forward_(forward),
        liveness_(analyze_liveness(graph, loop_heads(graph.shape.weak_topological_order()))),
        thresholds_(graph, forward.iteration.thresholds),
        cut_at_(graph.shape.size(), no_cut) {
    for (std::uint32_t cut = 0; cut < graph.cuts.size(); ++cut) cut_at_[graph.cuts[cut].node] = cut;
    result_.invariants.resize(graph.cuts.size());
  }

  ForwardResult run(const Deadline& deadline) {
    Equations equations{graph_.shape, forward_.top, graph_.start.node};
    grant(graph_, graph_.start.live, equations.initial);
    equations.flow = [&](EdgeId id, const std::vector<State>& values) {
      return flow(id, values[graph_.shape.edges()[id].from]);
    };
    equations.thresholds = [&](Node head) { return thresholds_.near(head, liveness_.live[head]); };
    equations.refine = [&](Node node, State& state) { refine(node, state); };
    for (const Cut& cut : graph_.cuts) equations.cuts.push_back(cut.node);
    try {
      solve(equations, forward_.iteration, deadline,
            [&](Node node, const State& state) { conclude(node, state); });
    } catch (const OutOfTime&) {
      // The loops that were finished stand.
    }
    return std::move(result_);
  }

 private:
  static constexpr std::uint32_t no_cut = UINT32_MAX;

  void transfer(const Command& command, State& state) const {
    forward_.transfer ? forward_.transfer(command, state) : apply(graph_, command, state);
  }

  State flow(EdgeId id, State state) const {
    const Command& command = graph_.commands[id];
    if (command.writes() || !command.value.is_true()) transfer(command, state);
    if (command.step != Command::Step::none) state.trace({trace_kind(command.step), command.index});
    if (!forward_.keeps_dead_variables) {
      state.forget(liveness_.dying[id]);
      return state;
    }
    for (const Var var : liveness_.dying[id]) {
      if (graph_.variables[var].role == Variable::Role::temporary) state.forget({&var, 1});
    }
    return state;
  }

  void refine(Node node, State& state) const {
    if (forward_.restrict) forward_.restrict(node, state);
    if (cut_at_[node] == no_cut) return;
    const Cut& cut = graph_.cuts[cut_at_[node]];
    grant(graph_, cut.live, state);
    if (!forward_.known.empty()) {
      assume(state, to_variables(graph_, cut, forward_.known[cut_at_[node]]));
    }
  }

  void conclude(Node node, const State& state) {
    if (forward_.visit) forward_.visit(node, state);
    if (forward_.restrict) return;
    if (cut_at_[node] != no_cut && !forward_.keeps_dead_variables) {
      const Cut& cut = graph_.cuts[cut_at_[node]];
      result_.invariants[cut_at_[node]] = to_parameters(graph_, cut, state.formula());
      result_.is_coarsened |= state.is_coarsened();
    }
    for (const EdgeId id : graph_.shape.edges_from(node)) {
      const Command& command = graph_.commands[id];
      if (command.kind != Command::Kind::check) continue;
      if (state.is_bottom() && graph_.checks[command.index].kind == CheckKind::assertion) {
        result_.unreachable.push_back(command.index);
      }
      State failing = state;
      transfer({Command::Kind::assume, command.target, !command.value}, failing);
      failing.reduce();
      if (failing.is_bottom()) result_.proved.push_back(command.index);
      result_.is_coarsened |= state.is_coarsened();
    }
  }

  const Graph& graph_;
  const Forward& forward_;
  const Liveness liveness_;
  const ThresholdIndex thresholds_;
  std::vector<std::uint32_t> cut_at_;
  ForwardResult result_;
};

}  // namespace

void apply(const Graph& graph, const Command& command, State& state) {
  if (!command.writes()) {
    // That a sum fits the word is a relation with huge constants, which costs more than it gives.
    // What matters of it comes back below, as the range of the variable that takes the result.
    if (!graph.checks_overflow(command) || command.value.is_constant())
      assume(state, command.value);
    return;
  }
  if (command.target.sort() == Sort::array) return;
  const std::array<Var, 1> target{command.target.var()};
  if (command.takes_input()) return state.forget(target);
  assign(state, target[0], command.value);
  if (graph.word.upper) grant(graph, target, state);
}

ForwardResult analyze_forward(const Graph& graph, const Forward& forward,
                              const Deadline& deadline) {
  return Analysis(graph, forward).run(deadline);
}

Expr to_parameters(const Graph& graph, const Cut& cut, const Expr& formula) {
  const Expr sorted = with_sorts(formula, [&](Var var) {
    return var < graph.variables.size() ? graph.variables[var].sort : Sort::integer;
  });
  return rewrite(sorted, [&](const Expr& e) {
    if (e.op() != Op::variable || e.var() >= bound_variables) return e;
    const auto place = std::ranges::lower_bound(cut.live, e.var());
    if (place == cut.live.end() || *place != e.var()) {
      throw std::logic_error("an invariant speaks of the dead variable " +
                             graph.variables[e.var()].name);
    }
    return Expr::variable(place - cut.live.begin(), e.sort());
  });
}

Expr to_variables(const Graph& graph, const Cut& cut, const Expr& invariant) {
  std::vector<Expr> variables;
  variables.reserve(cut.live.size());
  for (const Var var : cut.live) variables.push_back(graph.variable(var));
  return substitute(invariant, variables);
}

}  // namespace polycert
