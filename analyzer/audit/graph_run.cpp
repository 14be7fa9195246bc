#include "analyzer/audit/graph_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "analyzer/ir/evaluate.hpp"

namespace polycert::audit {

namespace {

using End = w::RunResult::End;

// Past this size a run is slow, and shows nothing new.
constexpr std::size_t most_bits = 600;

struct Difference {
  std::string text;
};

// The graph's variables and cells, and the inputs that are left.
class Store {
 public:
  Store(const w::Program& program, const Graph& graph, const RecordedRun& run)
      : values(graph.variables.size()),
        program_(program),
        forgotten_(run.forgotten.begin(), run.forgotten.end()) {
    for (std::size_t i = 0; i < run.result.inputs.size(); ++i) {
      if (!run.sites[i]) continue;
      const w::Term& term = program.terms[*run.sites[i]];
      // The interpreter takes an initial value at its first read; the graph needs it at the start.
      if (term.kind == w::Term::Kind::scalar) {
        values[term.name] = run.result.inputs[i];
      } else {
        inputs_.emplace_back(*run.sites[i], run.result.inputs[i]);
      }
    }
  }

  Integer value(const Expr& e) const {
    if (e.is_constant()) return e.value();
    const std::optional<Integer> result = Evaluator(values).value(e);
    if (!result) throw Difference{"the graph divides by zero"};
    return *result;
  }

  bool is_exact(const Command& command) const {
    if (command.kind != Command::Kind::havoc || command.has_definition()) return true;
    if (command.target.sort() == Sort::array) return !program_.statements[command.statement].table;
    return program_.terms[command.index].kind == w::Term::Kind::input;
  }

  void write(const Command& command) {
    const Var target = command.target.var();
    const Expr& e = command.value;
    if (command.target.sort() == Sort::array) {
      if (e.op() == Op::store) {
        cells_[target][value(e[1])] = value(e[2]);
      } else {
        cells_[target].clear();
        is_zeroed_[target] = e.op() == Op::constant_array;
      }
    } else if (is_forget(command)) {
      values[target] = forgotten_.front();
      forgotten_.pop_front();
    } else if (command.kind == Command::Kind::havoc && !command.has_definition()) {
      values[target] = input(command.index);
    } else if (e.op() == Op::select) {
      const auto [cell, is_new] = cells_[e[0].var()].try_emplace(value(e[1]));
      if (is_new && !is_zeroed_[e[0].var()]) cell->second = input(command.index);
      values[target] = cell->second;
    } else {
      values[target] = value(e);
    }
  }

  Valuation values;

 private:
  bool is_forget(const Command& command) const {
    return command.kind == Command::Kind::havoc &&
           program_.statements[command.statement].kind == w::Statement::Kind::forget;
  }

  Integer input(w::TermId site) {
    if (inputs_.empty() || inputs_.front().first != site) {
      throw Difference{"the graph takes an input where the interpreter does not"};
    }
    Integer next = inputs_.front().second;
    inputs_.pop_front();
    return next;
  }

  const w::Program& program_;
  std::deque<Integer> forgotten_;
  std::map<Var, bool> is_zeroed_;
  std::deque<std::pair<w::TermId, Integer>> inputs_;
  std::map<Var, std::map<Integer, Integer>> cells_;
};

void compare(const w::Program& program, const RecordedRun::Step& step, Node node,
             const Valuation& values) {
  if (step.statement != node) throw Difference{"the graph goes another way than the interpreter"};
  for (Var var = 0; var < step.scalars.size(); ++var) {
    if (!step.scalars[var] || *step.scalars[var] == values[var]) continue;
    throw Difference{fmt::format("{} is {} in the interpreter and {} in the graph",
                                 program.names[var].text, step.scalars[var]->str(),
                                 values[var].str())};
  }
}

}  // namespace

RecordedRun record_run(const w::Program& program,
                       const std::function<Integer(const w::InputRequest&)>& input,
                       std::uint64_t step_limit) {
  RecordedRun run;
  w::RunHooks hooks;
  std::map<Var, std::size_t> latest_forget;
  hooks.input = [&](const w::InputRequest& request) -> std::optional<Integer> {
    const w::Term& term = program.terms[request.site];
    if (term.is_choice) return std::nullopt;
    const Integer value = request.clamped(input(request));
    const bool is_forgotten =
        term.kind == w::Term::Kind::scalar && request.unwritten_by != w::no_statement;
    if (is_forgotten) run.forgotten[latest_forget[term.name]] = value;
    run.sites.push_back(is_forgotten ? std::nullopt : std::optional(request.site));
    return value;
  };
  hooks.before = [&](std::uint32_t statement, const w::Memory& memory) {
    run.steps.push_back({statement, memory.scalars});
    if (statement == program.statements.size()) return;
    const w::Statement& s = program.statements[statement];
    if (s.kind != w::Statement::Kind::forget) return;
    const Interval* range = program.range_of(s.value);
    latest_forget[s.name] = run.forgotten.size();
    run.forgotten.push_back(range != nullptr ? *range->lower : 0);
  };
  run.result = w::run(program, hooks, step_limit);
  return run;
}

GraphRunner::GraphRunner(const w::Program& program, const Graph& graph)
    : program_(program), graph_(graph) {
  for (Node node = 0; node < graph.shape.size(); ++node) {
    exits_.push_back(graph.shape.edges_from(node));
  }
}

std::string GraphRunner::follow(const RecordedRun& run, const Visit& visit) const {
  const End end = run.result.end;
  const bool is_cut_short = end != End::assumed_away && end != End::failed;
  Store store(program_, graph_, run);
  std::size_t steps = 0;
  try {
    for (Node node = graph_.start.node;;) {
      if (node <= graph_.finish) {
        if (steps == run.steps.size()) throw Difference{"only the interpreter stops"};
        compare(program_, run.steps[steps], node, store.values);
        const auto is_huge = [](const Integer& value) { return value.bits() > most_bits; };
        if (std::ranges::any_of(store.values, is_huge)) return {};
        visit(node, store.values);
        if (++steps == run.steps.size() && is_cut_short) return {};
      }
      const auto is_open = [&](EdgeId edge) {
        const Command& command = graph_.commands[edge];
        return command.writes() || !store.value(command.value).is_zero();
      };
      const std::vector<EdgeId>& exits = exits_[node];
      const auto exit = std::ranges::find_if(exits, is_open);
      if (exit == exits.end()) {
        const bool fails = !exits.empty() && graph_.commands[exits[0]].kind == Command::Kind::check;
        if (steps < run.steps.size()) throw Difference{"only the graph stops"};
        if (fails == (end == End::failed) &&
            (!fails || graph_.checks[graph_.commands[exits[0]].index] == run.result.failed)) {
          return {};
        }
        throw Difference{"the graph and the interpreter do not fail the same check"};
      }
      if (std::any_of(exit + 1, exits.end(), is_open))
        throw Difference{"the graph can go two ways"};
      if (!store.is_exact(graph_.commands[*exit])) return {};
      if (graph_.commands[*exit].writes()) store.write(graph_.commands[*exit]);
      node = graph_.shape.edges()[*exit].to;
    }
  } catch (const Difference& difference) {
    const std::uint32_t last = run.steps[std::max<std::size_t>(steps, 1) - 1].statement;
    const std::uint32_t line = last < graph_.finish ? program_.statements[last].at.line : 1;
    return fmt::format("after line {}, {}", line, difference.text);
  }
}

}  // namespace polycert::audit
