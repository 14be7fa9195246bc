#include "analyzer/audit/steps.hpp"

#include <fmt/format.h>

#include "analyzer/frontend/text/counted.hpp"

namespace polycert::audit {

namespace {

using Kind = Operation::Kind;

constexpr std::array kind_names{"transfer",  "join", "widening",
                                "reduction", "meet", "inclusion test"};

struct FoundUnsound {};

class Inspector {
 public:
  Inspector(const GraphMeaning& meaning, Oracle& oracle, Log& log)
      : meaning_(meaning), graph_(meaning.graph()), oracle_(oracle), log_(log) {}

  void inspect(const Operation& operation) {
    const auto& [kind, place, first, second, result] = operation;
    if (kind == Kind::join && (first.is_bottom() || second.is_bottom())) return;
    // Partitions meet history by history, and their formulas do not show histories.
    if (kind == Kind::meet && first.is_partitioned()) return;
    ++counts_[static_cast<int>(kind)];
    const auto escape =
        meaning_.escape(oracle_, exact(operation), meaning_.formula(result), Patience::full);
    if (escape.answer == Answer::unsat) return;
    std::string text = fmt::format(
        "the {} at {}", kind_names[static_cast<int>(kind)],
        kind == Kind::flow ? meaning_.place_of_edge(place) : meaning_.place_of_node(place));
    if (kind == Kind::flow) text += "\n    command  " + meaning_.text_of(graph_.commands[place]);
    text += "\n    before   " + meaning_.text_of(first);
    if (&second != &first) text += "\n    and      " + meaning_.text_of(second);
    report(text + "\n    after    " + meaning_.text_of(result), escape);
  }

  void inspect_proof(EdgeId edge, const State& before) {
    const Transition fails{meaning_.failing(graph_.commands[edge], before)};
    const auto escape = meaning_.escape(oracle_, fails, Expr::truth(false), Patience::full);
    if (escape.answer == Answer::unsat) return;
    report(fmt::format("the proof at {}\n    command  {}\n    before   {}",
                       meaning_.place_of_edge(edge), meaning_.text_of(graph_.commands[edge]),
                       meaning_.text_of(before)),
           escape);
  }

  std::string summary() const {
    std::vector<std::string> parts;
    for (std::size_t kind = 0; kind < counts_.size(); ++kind) {
      parts.push_back(counted(counts_[kind], kind_names[kind]));
    }
    return fmt::format("Checked {}.", fmt::join(parts, ", "));
  }

 private:
  Transition exact(const Operation& operation) const {
    if (operation.kind == Kind::flow) {
      return meaning_.transition(graph_.commands[operation.place], operation.first);
    }
    const Expr first = meaning_.formula(operation.first);
    if (&operation.second == &operation.first) return {first};
    const Expr second = meaning_.formula(operation.second);
    return {operation.kind == Kind::meet ? first && second : first || second};
  }

  void report(const std::string& step, const GraphMeaning::Example& escape) {
    if (escape.answer == Answer::unknown) {
      return log_.add(Grade::undecided, "Z3 could not decide " + step);
    }
    log_.add(Grade::unsound, "Unsound: " + step + "\n    escapes  " + escape.text);
    throw FoundUnsound();
  }

  const GraphMeaning& meaning_;
  const Graph& graph_;
  Oracle& oracle_;
  Log& log_;
  std::array<std::size_t, kind_names.size()> counts_{};
};

}  // namespace

std::optional<Replay> replay_steps(const GraphMeaning& meaning, Forward forward, Oracle& oracle,
                                   const Deadline& deadline, Log& log) try {
  const Graph& graph = meaning.graph();
  Inspector inspector(meaning, oracle, log);
  Replay replay{std::vector(graph.shape.size(), forward.top),
                std::vector<bool>(graph.checks.size())};
  forward.iteration.observer = [&](const Operation& operation) { inspector.inspect(operation); };
  forward.visit = [&](Node node, const State& state) { replay.states[node] = state; };
  for (const CheckId check : analyze_forward(graph, forward, deadline).proved) {
    replay.is_proved[check] = true;
  }
  deadline.enforce();
  for (EdgeId edge = 0; edge < graph.commands.size(); ++edge) {
    const Command& command = graph.commands[edge];
    if (command.kind != Command::Kind::check || !replay.is_proved[command.index]) continue;
    inspector.inspect_proof(edge, replay.states[graph.shape.edges()[edge].from]);
  }
  log.add(Grade::sound, inspector.summary());
  return replay;
} catch (const FoundUnsound&) {
  return std::nullopt;
}

}  // namespace polycert::audit
