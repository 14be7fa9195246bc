#include "analyzer/audit/test_program.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analyzer/audit/integer_model.hpp"
#include "analyzer/engines/simulation/input_generator.hpp"
#include "analyzer/frontend/while/parser.hpp"
#include "analyzer/numeric/dice.hpp"
#include "analyzer/portfolio/program_model.hpp"

namespace polycert::audit {

namespace {

constexpr std::uint64_t runs_made = 20;
constexpr std::uint64_t longest_run = 120;
constexpr std::size_t states_kept = 12;
// The generator's first runs take small inputs only.
constexpr std::uint64_t first_run = 5;

// Reservoir sampling: keeps a uniform sample of the distinct states that it is given.
void add_to_reservoir(const Valuation& state, std::vector<Valuation>& kept, std::size_t& offered,
                      Dice& dice) {
  if (std::ranges::count(kept, state) > 0) return;
  if (++offered <= states_kept) return kept.push_back(state);
  if (const std::size_t place = dice.below(offered); place < states_kept) kept[place] = state;
}

}  // namespace

TestProgram::TestProgram(const std::string& source) {
  const w::Program parsed = w::parse(source);
  const ProgramModel model(parsed);
  model.require_graph();
  program = model.program();
  graph = model.graph();
  states.resize(graph.finish + 1);
  ending_states.resize(graph.finish + 1);
  std::vector<Integer> constants;
  for (const w::Term& term : program.terms) {
    if (term.kind == w::Term::Kind::number) constants.push_back(term.value);
  }
  search::InputGenerator generator(std::move(constants), program.word);
  const GraphRunner runner(program, graph);
  std::vector<std::size_t> offered(states.size());
  std::vector<std::size_t> offered_ending(states.size());
  Dice dice;
  for (std::uint64_t number = first_run; number < first_run + runs_made; ++number) {
    generator.start_run(number);
    const RecordedRun run = record_run(
        program, [&](const w::InputRequest& request) { return generator.value_at(request.site); },
        longest_run);
    const std::string difference = runner.follow(run, [&](Node node, const Valuation& state) {
      add_to_reservoir(state, states[node], offered[node], dice);
      if (run.result.end != w::RunResult::End::finished) return;
      add_to_reservoir(state, ending_states[node], offered_ending[node], dice);
    });
    if (disagreement.empty() && !difference.empty()) {
      disagreement = "on " + describe_inputs(run.result) + ", " + difference;
    }
    runs.push_back(run.result);
    if (run.result.inputs.empty()) break;
  }
}

const w::RunResult* TestProgram::run_failing(const Check& check) const {
  const auto found = std::ranges::find_if(runs, [&](const w::RunResult& run) {
    return run.end == w::RunResult::End::failed && run.failed == check;
  });
  return found == runs.end() ? nullptr : &*found;
}

std::string TestProgram::describe(const Valuation& state) const {
  std::vector<std::string> names;
  std::vector<Integer> values;
  for (Var var = 0; var < graph.variables.size(); ++var) {
    const Variable& variable = graph.variables[var];
    if (variable.role == Variable::Role::temporary || variable.sort == Sort::array) continue;
    names.push_back(variable.name);
    values.push_back(state[var]);
  }
  return describe_values(names, values);
}

std::string describe_inputs(const w::RunResult& run) {
  std::string text;
  for (const Integer& input : run.inputs) text += (text.empty() ? "" : " ") + input.str();
  return "the inputs (" + text + ")";
}

std::string describe(const Check& check) {
  return fmt::format("the {} check at {}:{}", name_of(check.kind), check.at.line, check.at.column);
}

}  // namespace polycert::audit
