#include "analyzer/audit/step_validation.hpp"

#include <fmt/format.h>

#include "analyzer/frontend/text/counted.hpp"

namespace polycert::audit {

namespace {

using Kind = Operation::Kind;

constexpr std::array kind_names{"transfer",  "join", "widening",
                                "reduction", "meet", "inclusion test"};

struct FoundUnsound {};

class StepValidator {
 public:
  StepValidator(const GraphSemantics& semantics, Oracle& oracle, Log& log)
      : semantics_(semantics), graph_(semantics.graph()), oracle_(oracle), log_(log) {}

  void validate(const Operation& operation) {
    const auto& [kind, place, first, second, result] = operation;
    if (kind == Kind::join && (first.is_bottom() || second.is_bottom())) return;
    // A partitioned meet works on each trace apart, and the formulas do not name the traces.
    if (kind == Kind::meet && first.is_partitioned()) return;
    ++counts_[static_cast<int>(kind)];
    const auto escape =
        semantics_.escape(oracle_, exact(operation), semantics_.formula(result), Effort::full);
    if (escape.answer == Answer::unsat) return;
    std::string text = fmt::format(
        "the {} at {}", kind_names[static_cast<int>(kind)],
        kind == Kind::flow ? semantics_.place_of_edge(place) : semantics_.place_of_node(place));
    if (kind == Kind::flow) text += "\n    command  " + semantics_.text_of(graph_.commands[place]);
    text += "\n    before   " + semantics_.text_of(first);
    if (&second != &first) text += "\n    and      " + semantics_.text_of(second);
    report(text + "\n    after    " + semantics_.text_of(result), escape);
  }

  void validate_proof(EdgeId edge, const State& before) {
    const Transition fails{semantics_.failing(graph_.commands[edge], before)};
    const auto escape = semantics_.escape(oracle_, fails, Expr::truth(false), Effort::full);
    if (escape.answer == Answer::unsat) return;
    report(fmt::format("the proof at {}\n    command  {}\n    before   {}",
                       semantics_.place_of_edge(edge), semantics_.text_of(graph_.commands[edge]),
                       semantics_.text_of(before)),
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
      return semantics_.transition(graph_.commands[operation.place], operation.first);
    }
    const Expr first = semantics_.formula(operation.first);
    if (&operation.second == &operation.first) return {first};
    const Expr second = semantics_.formula(operation.second);
    return {operation.kind == Kind::meet ? first && second : first || second};
  }

  void report(const std::string& step, const GraphSemantics::Example& escape) {
    if (escape.answer == Answer::unknown) {
      return log_.add(Grade::undecided, "Z3 could not decide " + step);
    }
    log_.add(Grade::unsound, "Unsound: " + step + "\n    escapes  " + escape.text);
    throw FoundUnsound();
  }

  const GraphSemantics& semantics_;
  const Graph& graph_;
  Oracle& oracle_;
  Log& log_;
  std::array<std::size_t, kind_names.size()> counts_{};
};

}  // namespace

std::optional<FinalStates> validate_steps(const GraphSemantics& semantics, Forward forward,
                                          Oracle& oracle, const Deadline& deadline, Log& log) try {
  const Graph& graph = semantics.graph();
  StepValidator validator(semantics, oracle, log);
  FinalStates final_states{std::vector(graph.shape.size(), forward.top),
                           std::vector<bool>(graph.checks.size())};
  forward.iteration.observer = [&](const Operation& operation) { validator.validate(operation); };
  forward.visit = [&](Node node, const State& state) { final_states.states[node] = state; };
  for (const CheckId check : analyze_forward(graph, forward, deadline).proved) {
    final_states.is_proved[check] = true;
  }
  deadline.enforce();
  for (EdgeId edge = 0; edge < graph.commands.size(); ++edge) {
    const Command& command = graph.commands[edge];
    if (command.kind != Command::Kind::check || !final_states.is_proved[command.index]) continue;
    validator.validate_proof(edge, final_states.states[graph.shape.edges()[edge].from]);
  }
  log.add(Grade::sound, validator.summary());
  return final_states;
} catch (const FoundUnsound&) {
  return std::nullopt;
}

}  // namespace polycert::audit
