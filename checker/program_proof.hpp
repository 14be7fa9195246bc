// Judging a certificate for a .w program. The obligations run from the start and from each cut, to
// the checks on the way and the next cuts.
#pragma once

#include "certificate.hpp"
#include "obligations.hpp"
#include "parser.hpp"
#include "replay.hpp"

namespace certcheck {

// Every jump backward goes to a cut, so one pass in the order of the text meets every path.
// `invariants` has an entry for each place, null where the certificate has no definition.
inline auto derive(const Program& program, vector<Term>& invariants, Terms& terms, Paths& paths) {
  std::deque<Obligation> obligations;
  vector<vector<Path>> arrivals(program.places.size());
  vector<Term> computed(terms.size());
  const auto value = [&](Term e) { return computed[e->id] ? computed[e->id] : paths.value(e); };
  // The current path ends at a cut, or waits at another place until the pass gets there.
  const auto leave_for = [&](unsigned index, const string& how) {
    const Place& place = program.places[index];
    if (!place.is_cut) arrivals[index].push_back(paths.here());
    const Term invariant = invariants[index];
    if (!invariant) return;
    Substitution values;
    for (const Term variable : free_symbols(invariant)) values[variable] = value(variable);
    vector<Goal> goals;
    for (const Term e : conjuncts(invariant)) goals.push_back({e, terms.substitute(e, values)});
    const string failure = format("{} fails {}: ", place.name, how);
    if (!goals.empty()) obligations.push_back({paths.here(), goals, place.at, failure});
  };

  for (const auto& [variable, start] : program.start_values) paths.assign(variable, start);
  bool reachable = true;
  for (const auto& [action, begins_step, index, line, guard, term, variable] : program.code) {
    if (action == Action::Arrive && index != kExit) {
      if (reachable) leave_for(index, "on entry");
      const vector<Path>& ways = arrivals[index];
      reachable = program.places[index].is_cut || !ways.empty();
      paths.go(ways.empty() ? paths.root() : ways.back());
      for (size_t k = ways.size(); k > 1; --k) paths.merge(ways[k - 2]);
      if (invariants[index]) paths.assume(invariants[index]);
    } else if (reachable && action == Action::Compute) {
      vector<Term> args;
      for (const Term arg : term->args) args.push_back(value(arg));
      computed[term->id] = paths.make(term->op, args);
    } else if (reachable && action == Action::Assign) {
      paths.assign(variable, value(term));
    } else if (reachable && action == Action::Check) {
      Term passes = value(term);
      if (guard != terms.truth) passes = terms.make(Or, {terms.negate(value(guard)), passes});
      const Check& check = program.checks[index];
      const string failure = format("the invariants allow this {} check to fail", check.kind);
      obligations.push_back({paths.here(), {{term, passes}}, check.at, failure, index});
      paths.assume(passes);
    } else if (reachable && action == Action::Jump) {
      const Path before = paths.here();
      reachable = guard != terms.truth;
      if (reachable) paths.assume(value(guard));
      leave_for(index, format("when reached from line {}", line));
      paths.go(before);
      if (reachable) paths.assume(terms.negate(value(guard)));
    }
    // Input and Read need nothing: a symbol already stands for any value.
  }
  return obligations;
}

inline void check_program(Task& task) {
  Program program = Parser(task.source, task.terms).parse();
  task.report->checks = program.checks;
  std::unordered_map<string_view, size_t> places;
  for (size_t k = 0; k < program.places.size(); ++k) places[program.places[k].name] = k;
  places.erase("");
  vector<Integer> inputs;
  const auto definitions = read_certificate(task, false, places, [&](SmtReader& reader) {
    while (!reader.accept(")")) inputs.push_back(reader.integer());
  });
  if (!definitions) return replay(program, inputs, task);

  vector<Term> invariants(program.places.size());
  for (const Definition& definition : *definitions) {
    vector<Term> variables;
    for (const Term parameter : definition.parameters) {
      const Term variable = variables.emplace_back(program.variables[string(parameter->text)]);
      const auto fault = variable ? "'{}' has the wrong sort" : "the program has no variable '{}'";
      const bool fits = variable && variable->sort == parameter->sort;
      task.certificate.require(fits, definition.name.at, fault, parameter->text);
    }
    invariants[places[definition.name.text]] = definition.apply(variables, task.terms);
    program.places[places[definition.name.text]].is_cut = true;
  }
  Paths paths(task.terms);
  Prover(task, paths).discharge(derive(program, invariants, task.terms, paths));
}

}  // namespace certcheck
