#include "analyzer/audit/precision_loss.hpp"

#include <fmt/format.h>

#include "analyzer/audit/precision.hpp"
#include "analyzer/ir/inspect.hpp"
#include "analyzer/ir/liveness.hpp"

namespace polycert::audit {

namespace {

class PrecisionLossReporter {
 public:
  PrecisionLossReporter(const GraphSemantics& semantics, const Forward& forward,
                        const FinalStates& final_states, Oracle& oracle, Log& log)
      : semantics_(semantics),
        graph_(semantics.graph()),
        forward_(forward),
        final_states_(final_states),
        oracle_(oracle),
        log_(log),
        liveness_(analyze_liveness(graph_, {})) {}

  void explain() {
    std::vector<EdgeId> open;
    for (EdgeId edge = 0; edge < graph_.commands.size(); ++edge) {
      const Command& command = graph_.commands[edge];
      if (command.kind == Command::Kind::check && !final_states_.is_proved[command.index]) {
        open.push_back(edge);
      }
      compare_with_best(edge);
    }
    if (open.empty()) return;
    for (Node node = 0; node < graph_.shape.size(); ++node) compare_with_union(node);
    for (const EdgeId edge : open) explain_open(edge);
  }

 private:
  const State& before(EdgeId edge) const {
    return final_states_.states[graph_.shape.edges()[edge].from];
  }
  State after(EdgeId edge) const {
    State state = before(edge);
    const Command& command = graph_.commands[edge];
    forward_.transfer ? forward_.transfer(command, state) : apply(graph_, command, state);
    return state;
  }

  bool can_lose(const Command& command) const {
    if (command.writes()) return !command.takes_input() && command.target.sort() != Sort::array;
    // An overflow check loses nothing, since the assignment after it restores the range.
    return !command.value.is_true() && (command.kind != Command::Kind::check ||
                                        graph_.checks[command.index].kind != CheckKind::overflow);
  }

  void compare_with_best(EdgeId edge) {
    const Command& command = graph_.commands[edge];
    if (!can_lose(command) || before(edge).is_bottom()) return;
    std::vector<Var> vars = semantics_.scalars_of(formula_with({command.target, command.value}));
    std::erase_if(vars,
                  [&](Var var) { return std::ranges::count(liveness_.dying[edge], var) > 0; });
    PrecisionQuestion question{semantics_.transition(command, before(edge)), forward_.top,
                               after(edge), vars, semantics_.universe(vars)};
    question.result.forget(liveness_.dying[edge]);
    const Precision precision = find_better_value(oracle_, question);
    if (!precision.better) return;
    log_.add(Grade::imprecise,
             fmt::format("Precision lost by the transfer at {}\n    command  {}\n    before   {}\n"
                         "    after    {}\n    better   {}\n    no run reaches {} here",
                         semantics_.place_of_edge(edge), semantics_.text_of(command),
                         semantics_.text_of(before(edge)), semantics_.text_of(question.result),
                         semantics_.text_of(*precision.better),
                         semantics_.text_of(vars, precision.spurious)));
  }

  void compare_with_union(Node node) {
    const std::vector<EdgeId> edges = graph_.shape.edges_into(node);
    if (edges.size() < 2) return;
    std::vector<Expr> arriving;
    for (const EdgeId edge : edges) {
      State state = after(edge);
      state.forget(liveness_.dying[edge]);
      arriving.push_back(semantics_.formula(state));
    }
    const State& state = final_states_.states[node];
    const auto added =
        semantics_.escape(oracle_, {semantics_.formula(state)}, any_of(arriving), Effort::brief);
    if (added.answer != Answer::sat) return;
    log_.add(Grade::imprecise,
             fmt::format("Precision lost by the {} before {}\n    after    {}\n"
                         "    no way in brings {}",
                         std::ranges::count(heads_, node) > 0 ? "join and widening" : "join",
                         semantics_.place_of_node(node), semantics_.text_of(state), added.text));
  }

  void explain_open(EdgeId edge) {
    const Command& command = graph_.commands[edge];
    const auto failure = semantics_.escape(oracle_, {semantics_.failing(command, before(edge))},
                                           Expr::truth(false), Effort::brief);
    std::string why = "Z3 could not tell whether that state implies the check";
    if (failure.answer == Answer::sat) {
      why = "that admits " + failure.text +
            ", which fails: either a run gets there, or a loss above does";
    } else if (failure.answer == Answer::unsat) {
      why = "that implies the check, but the domain's own test cannot see it";
    }
    log_.say(fmt::format("Open: the {} check at {}\n    before   {}\n    {}",
                         name_of(graph_.checks[command.index].kind), semantics_.place_of_edge(edge),
                         semantics_.text_of(before(edge)), why));
  }

  const GraphSemantics& semantics_;
  const Graph& graph_;
  const Forward& forward_;
  const FinalStates& final_states_;
  Oracle& oracle_;
  Log& log_;
  const Liveness liveness_;
  const std::vector<Node> heads_ = loop_heads(graph_.shape.weak_topological_order());
};

}  // namespace

void explain_precision_loss(const GraphSemantics& semantics, const Forward& forward,
                            const FinalStates& final_states, Oracle& oracle, Log& log) {
  PrecisionLossReporter(semantics, forward, final_states, oracle, log).explain();
}

}  // namespace polycert::audit
