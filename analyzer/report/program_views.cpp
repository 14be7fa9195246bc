#include "analyzer/report/program_views.hpp"

#include <numeric>

#include "analyzer/domains/conditions.hpp"
#include "analyzer/frontend/while/machine.hpp"

namespace polycert {

namespace {

using Kind = w::Statement::Kind;

constexpr std::size_t cells_kept = 16;
constexpr std::size_t values_kept = 200;

std::string cell_name(const w::Program& program, Var array, const Integer& index) {
  return program.names[array].text + "[" + index.str() + "]";
}

std::string input_name(const w::Program& program, const w::Statement& statement,
                       const w::InputRequest& request) {
  const w::Term& term = program.terms[request.site];
  if (term.kind == w::Term::Kind::cell) return cell_name(program, term.name, request.index);
  if (term.kind == w::Term::Kind::scalar) return program.names[term.name].text;
  const bool is_assigned = statement.kind == Kind::assign && statement.value == request.site;
  return is_assigned ? program.names[statement.name].text : "?";
}

std::vector<Binding> values_of(const w::Program& program, const w::Memory& memory) {
  std::vector<Binding> values;
  for (Var var = 0; var < program.names.size() && values.size() < values_kept; ++var) {
    if (memory.scalars[var])
      values.push_back({program.names[var].text, memory.scalars[var]->str()});
    if (!program.names[var].is_array) continue;
    values.push_back({program.names[var].text + ".len", memory.arrays[var].length.str()});
    if (memory.arrays[var].cells.size() > cells_kept) continue;
    for (const auto& [index, value] : memory.arrays[var].cells) {
      values.push_back({cell_name(program, var, index), value.str()});
    }
  }
  return values;
}

// What holds of a statement, given what holds in each expansion of it.
std::string any_of_texts(std::vector<std::string> texts) {
  std::erase(texts, "false");
  std::ranges::sort(texts);
  texts.erase(std::unique(texts.begin(), texts.end()), texts.end());
  if (texts.empty()) return "false";
  if (texts.size() == 1) return texts[0];
  if (std::ranges::binary_search(texts, "true")) return "true";
  std::string joined;
  for (const std::string& text : texts) joined += (joined.empty() ? "(" : " | (") + text + ")";
  return joined;
}

}  // namespace

const w::Statement& statement_at(const w::Program& program, const Cut& cut) {
  return program.statements[cut.name.starts_with("join_") ? cut.node - 1 : cut.node];
}

std::vector<Invariant> describe_invariants(const w::Program& program, const Graph& graph,
                                           const Interpretation& invariants) {
  std::vector<Invariant> described;
  described.reserve(graph.cuts.size());
  for (std::size_t i = 0; i < graph.cuts.size(); ++i) {
    const Cut& cut = graph.cuts[i];
    const Names names = [&](Var position) {
      return name_of(graph, position < bound_variables ? cut.live[position] : position);
    };
    described.push_back({cut.name, statement_at(program, cut).at, to_infix(invariants[i], names)});
  }
  return described;
}

std::vector<Point> points_of(const w::Program& source, const w::Program& program,
                             const std::vector<std::string>& texts) {
  std::vector<std::vector<std::string>> of_copies(source.statements.size());
  for (w::StatementId id = 0; id < program.statements.size(); ++id) {
    const w::StatementId origin = program.is_expansion() ? program.statements[id].origin : id;
    if (origin != w::no_statement) of_copies[origin].push_back(texts[id]);
  }
  std::vector<Point> points;
  for (std::size_t i = 0; i < source.statements.size(); ++i) {
    const w::Statement& statement = source.statements[i];
    points.push_back({statement.at, statement.depth, source.text_of(statement),
                      any_of_texts(std::move(of_copies[i]))});
  }
  points.push_back({.invariant = texts.back()});
  return points;
}

std::vector<Point> annotate(const w::Program& source, const w::Program& program, const Graph& graph,
                            Forward forward, const Deadline& deadline) {
  const Vocabulary vocabulary = vocabulary_of(graph);
  std::vector<Expr> known(graph.finish + 1);
  for (std::size_t i = 0; i < forward.known.size(); ++i) {
    known[graph.cuts[i].node] = to_variables(graph, graph.cuts[i], forward.known[i]);
  }
  std::vector<std::string> texts(known.size(), "true");
  // A procedure's variables end with its call.
  forward.restrict = [&](Node node, State& state) {
    if (node >= graph.finish || program.statements[node].kind != Kind::after) return;
    const w::Procedure& callee = source.callee_of(program.statements[node]);
    std::vector<Var> locals(callee.variables);
    std::iota(locals.begin(), locals.end(), callee.first);
    state.forget(locals);
  };
  forward.visit = [&](Node node, const State& state) {
    if (node > graph.finish) return;
    State shown = state;
    shown.reduce();
    std::string& text = texts[node] = shown.describe(vocabulary);
    for (const Expr& part : conjuncts_of(known[node])) {
      if (entails(shown, part)) continue;
      const std::string more = to_infix(part, vocabulary.names);
      const bool is_loose = part.op() == Op::disjunction || part.is_quantifier();
      text = text == "true" && !is_loose ? more
             : is_loose                  ? (text == "true" ? "(" : text + " & (") + more + ")"
                                         : text + " & " + more;
    }
  };
  analyze_forward(graph, forward, deadline);
  return points_of(source, program, texts);
}

Counterexample describe_run(const w::Program& program, const std::vector<Integer>& inputs,
                            const Deadline& deadline) {
  Counterexample result;
  std::size_t taken = 0;
  w::RunHooks hooks;
  hooks.input = [&](const w::InputRequest& request) -> std::optional<Integer> {
    if (taken == inputs.size()) return std::nullopt;
    if (taken < Counterexample::most_inputs) {
      result.inputs.push_back({input_name(program, program.statements[request.statement], request),
                               inputs[taken].str(), program.terms[request.site].at});
    }
    return inputs[taken++];
  };
  hooks.before = [&](w::StatementId index, const w::Memory& memory) {
    if (index == program.statements.size()) return;
    const w::Statement& statement = program.statements[index];
    if (statement.only_closes_a_block()) return;
    result.steps.push_back({statement.at, program.text_of(statement), values_of(program, memory)});
  };
  const w::RunResult run =
      w::replay_tail(program, inputs, hooks, Counterexample::most_steps, deadline);
  result.step_count = run.shown_steps;
  result.input_count = run.inputs.size();
  return result;
}

}  // namespace polycert
