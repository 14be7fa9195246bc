// Running a program on the inputs of a counterexample, which must lead it to a failed check.
#pragma once

#include <map>

#include "program.hpp"

namespace certcheck {

inline void replay(const Program& program, const vector<Integer>& inputs, Task& task) {
  Report& report = task.report;
  vector<Value> values = task.terms.constants();
  const auto value = [&](Term term) -> Value& { return values[term->id]; };
  for (const auto& [variable, start] : program.start_values) value(variable) = start->value;
  std::unordered_map<Term, std::map<Value, Value>> arrays;
  const auto cell = [&](Term of) -> Value& { return arrays[of->args[0]][value(of->args[1])]; };
  for (size_t next = 0, used = 0, steps = 0; next < program.code.size();) {
    const auto& [action, begins_step, index, line, guard, term, variable] = program.code[next++];
    if ((steps += begins_step) > 300'000'000) {
      return report->conclude(Unknown, "the run is past the limit of 300000000 steps");
    }
    if (guard != task.terms.truth && value(guard) == 0) continue;
    Value* unwritten = nullptr;
    if (action == Action::Compute) {
      value(term) = term->op == Select ? cell(term) : evaluate(term, values);
      if (term->op == Select && !value(term)) unwritten = &cell(term);
    } else if (action == Action::Input || (action == Action::Read && !value(term))) {
      unwritten = &value(term);
    } else if (action == Action::Assign && term->sort == Array) {
      term->op == Store ? void(cell(term) = value(term->args[2])) : arrays[variable].clear();
    } else if (action == Action::Assign) {
      value(variable) = value(term);
    } else if (action == Action::Jump) {
      next = *program.places[index].start;
    } else if (action == Action::Check && value(term) == 0) {
      const Check& check = program.checks[index];
      report.note(task.source.locate(check.at, format("this {} check fails", check.kind)));
      report->checks[index].status = "failed";
      return report->conclude(Unsafe, "the counterexample replays");
    }
    if (!unwritten) continue;
    const Value input = used++ < inputs.size() ? inputs[used - 1] : Value();
    const Term least = program.least, greatest = program.greatest;
    if (!input || (least && (input < least->value || greatest->value < input))) {
      const string_view fault = input ? "out of range" : "missing";
      return report->conclude(Invalid, format("input {}, for line {}, is {}", used, line, fault));
    }
    value(term) = *unwritten = input;
  }
  report->conclude(Invalid, "the run ends without a failed check");
}

}  // namespace certcheck
