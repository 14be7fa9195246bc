// The obligations of a program: from the start and from each cut, to the checks and the next cuts.
#include "obligations.hpp"
#include "program.hpp"

namespace certcheck {

// Makes a cut of each place that has a definition, and gives each place's invariant. Gives nothing
// if a definition names no place.
static std::optional<vector<Term>> bind_invariants(Task& task, Program& program,
                                                   const vector<Definition>& definitions) {
  std::unordered_map<string_view, size_t> places;
  for (size_t k = 0; k < program.places.size(); ++k) places[program.places[k].name] = k;
  places.erase("");
  vector<Term> invariants(program.places.size());
  bool valid = true;
  for (const Definition& definition : definitions) {
    const auto& [name, at, parameters, body] = definition;
    if (!places.contains(name)) {
      task.report.note(
          task.certificate.locate(at, format("'{}' is no place in the program", name)));
      valid = false;
      continue;
    }
    if (body->sort != Sort::Bool) task.certificate.refuse(at, "an invariant must have sort Bool");
    vector<Term> variables;
    for (const Term parameter : parameters) {
      const Term variable = variables.emplace_back(program.variables[string(parameter->text)]);
      if (variable && variable->sort == parameter->sort) continue;
      const string_view fault = variable ? "has the wrong sort" : "is no variable of the program";
      task.certificate.refuse(at, format("the parameter '{}' {}", parameter->text, fault));
    }
    invariants[places[name]] = definition.apply(variables, task.terms);
    program.places[places[name]].is_cut = true;
  }
  return valid ? std::optional(invariants) : std::nullopt;
}

// Every jump backward goes to a cut, so one pass in the order of the text meets every path.
static std::deque<Obligation> derive(const Program& program, const vector<Term>& invariants,
                                     Terms& terms, Paths& paths) {
  std::deque<Obligation> obligations;
  vector<vector<Path>> arrivals(program.places.size());
  vector<Term> results(terms.size());
  const auto value = [&](Term term) {
    return results[term->id] ? results[term->id] : paths.value(term);
  };
  const auto leave_for = [&](unsigned index, string_view failure, unsigned line) {
    const Place& place = program.places[index];
    if (!place.is_cut) return arrivals[index].push_back(paths.here());
    if (!invariants[index]) return;
    Substitution values;
    for (const Term variable : free_symbols(invariants[index])) values[variable] = value(variable);
    Obligation obligation{
        paths.here(), {}, place.at, format(fmt::runtime(failure), place.name, line)};
    for (const Term conjunct : conjuncts(invariants[index])) {
      obligation.goals.push_back({conjunct, terms.substitute(conjunct, values)});
    }
    if (!obligation.goals.empty()) obligations.push_back(std::move(obligation));
  };

  for (const auto& [variable, start] : program.start_values) paths.assign(variable, start);
  bool reachable = true;
  for (const auto& [action, begins_step, index, line, guard, term, variable] : program.code) {
    if (action == Action::Arrive && index != Program::kExit) {
      if (reachable) leave_for(index, "{} does not hold on entry", line);
      const vector<Path> ways = std::move(arrivals[index]);
      reachable = program.places[index].is_cut || !ways.empty();
      paths.go(ways.empty() ? paths.root() : ways.back());
      for (size_t k = ways.size(); k > 1; --k) paths.merge(ways[k - 2]);
      if (invariants[index]) paths.assume(invariants[index]);
    } else if (reachable && action == Action::Compute) {
      vector<Term> args;
      for (const Term arg : term->args) args.push_back(value(arg));
      results[term->id] = paths.make(term->op, args);
    } else if (reachable && action == Action::Assign) {
      paths.assign(variable, value(term));
    } else if (reachable && action == Action::Check) {
      const Term passes = terms.implies(value(guard), value(term));
      const Check& check = program.checks[index];
      const string failure = format("the invariants do not prove this {} check", check.kind);
      obligations.push_back({paths.here(), {{term, passes}}, check.at, failure, index});
      paths.assume(passes);
    } else if (reachable && action == Action::Jump) {
      const Path before = paths.here();
      reachable = guard != terms.truth;
      if (reachable) paths.assume(value(guard));
      leave_for(index, "{} does not hold when reached from line {}", line);
      paths.go(before);
      if (reachable) paths.assume(terms.negate(value(guard)));
    }
    // Input and Read need nothing: a symbol already stands for any value.
  }
  return obligations;
}

void check_program(Task& task) {
  Program program = parse_program(task.source, task.terms);
  task.report.update([&](Findings& found) { found.checks = program.checks; });
  vector<Integer> inputs;
  const auto definitions = read_certificate(task, false, [&](SmtReader& reader) {
    while (!reader.accept(")")) inputs.push_back(reader.integer());
  });
  if (!definitions) return replay(program, inputs, task);
  const auto invariants = bind_invariants(task, program, *definitions);
  if (!invariants) return task.report.conclude(Verdict::Invalid, "a definition names no place");
  Paths paths(task.terms);
  discharge(task, paths, derive(program, *invariants, task.terms, paths));
}

}  // namespace certcheck
