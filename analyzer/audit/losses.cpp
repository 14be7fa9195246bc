#include "analyzer/audit/losses.hpp"

#include <fmt/format.h>

#include "analyzer/audit/precision.hpp"
#include "analyzer/ir/liveness.hpp"

namespace polycert::audit {

namespace {

class Explainer {
 public:
  Explainer(const GraphMeaning& meaning, const Forward& forward, const Replay& replay,
            Oracle& oracle, Log& log)
      : meaning_(meaning),
        graph_(meaning.graph()),
        forward_(forward),
        replay_(replay),
        oracle_(oracle),
        log_(log),
        liveness_(analyze_liveness(graph_, {})) {}

  void explain() {
    std::vector<EdgeId> open;
    for (EdgeId edge = 0; edge < graph_.commands.size(); ++edge) {
      const Command& command = graph_.commands[edge];
      if (command.kind == Command::Kind::check && !replay_.is_proved[command.index]) {
        open.push_back(edge);
      }
      compare_with_best(edge);
    }
    if (open.empty()) return;
    for (Node node = 0; node < graph_.shape.size(); ++node) compare_with_union(node);
    for (const EdgeId edge : open) explain_open(edge);
  }

 private:
  const State& before(EdgeId edge) const { return replay_.states[graph_.shape.edges()[edge].from]; }
  State after(EdgeId edge) const {
    State state = before(edge);
    const Command& command = graph_.commands[edge];
    forward_.transfer ? forward_.transfer(command, state) : apply(graph_, command, state);
    return state;
  }

  bool can_lose(const Command& command) const {
    if (command.writes()) return !command.takes_input() && command.target.sort() != Sort::array;
    // What an overflow check teaches comes back with the assignment that follows.
    return !command.value.is_true() && (command.kind != Command::Kind::check ||
                                        graph_.checks[command.index].kind != CheckKind::overflow);
  }

  void compare_with_best(EdgeId edge) {
    const Command& command = graph_.commands[edge];
    if (!can_lose(command) || before(edge).is_bottom()) return;
    std::vector<Var> vars =
        meaning_.scalars_of(Expr::make(Op::conjunction, {command.target, command.value}));
    std::erase_if(vars,
                  [&](Var var) { return std::ranges::count(liveness_.dying[edge], var) > 0; });
    PrecisionQuestion question{meaning_.transition(command, before(edge)), forward_.top,
                               after(edge), vars, meaning_.universe(vars)};
    question.result.forget(liveness_.dying[edge]);
    const Precision precision = judge_precision(oracle_, question);
    if (!precision.better) return;
    log_.add(Grade::imprecise,
             fmt::format("Precision lost by the transfer at {}\n    command  {}\n    before   {}\n"
                         "    after    {}\n    better   {}\n    no run reaches {} here",
                         meaning_.place_of_edge(edge), meaning_.text_of(command),
                         meaning_.text_of(before(edge)), meaning_.text_of(question.result),
                         meaning_.text_of(*precision.better),
                         meaning_.text_of(vars, precision.spurious)));
  }

  void compare_with_union(Node node) {
    const std::vector<EdgeId> edges = graph_.shape.edges_into(node);
    if (edges.size() < 2) return;
    std::vector<Expr> arriving;
    for (const EdgeId edge : edges) {
      State state = after(edge);
      state.forget(liveness_.dying[edge]);
      arriving.push_back(meaning_.formula(state));
    }
    const State& state = replay_.states[node];
    const auto added =
        meaning_.escape(oracle_, {meaning_.formula(state)}, any_of(arriving), Patience::brief);
    if (added.answer != Answer::sat) return;
    log_.add(Grade::imprecise,
             fmt::format("Precision lost by the {} before {}\n    after    {}\n"
                         "    no way in brings {}",
                         std::ranges::count(heads_, node) > 0 ? "join and widening" : "join",
                         meaning_.place_of_node(node), meaning_.text_of(state), added.text));
  }

  void explain_open(EdgeId edge) {
    const Command& command = graph_.commands[edge];
    const auto failure = meaning_.escape(oracle_, {meaning_.failing(command, before(edge))},
                                         Expr::truth(false), Patience::brief);
    std::string why = "Z3 could not tell whether that state implies the check";
    if (failure.answer == Answer::sat) {
      why = "that admits " + failure.text +
            ", which fails: either a run gets there, or a loss above does";
    } else if (failure.answer == Answer::unsat) {
      why = "that implies the check, but the domain's own test cannot see it";
    }
    log_.say(fmt::format("Open: the {} check at {}\n    before   {}\n    {}",
                         name_of(graph_.checks[command.index].kind), meaning_.place_of_edge(edge),
                         meaning_.text_of(before(edge)), why));
  }

  const GraphMeaning& meaning_;
  const Graph& graph_;
  const Forward& forward_;
  const Replay& replay_;
  Oracle& oracle_;
  Log& log_;
  const Liveness liveness_;
  const std::vector<Node> heads_ = loop_heads(graph_.shape.weak_topological_order());
};

}  // namespace

void explain_losses(const GraphMeaning& meaning, const Forward& forward, const Replay& replay,
                    Oracle& oracle, Log& log) {
  Explainer(meaning, forward, replay, oracle, log).explain();
}

}  // namespace polycert::audit
