// Running a program on the inputs of a counterexample.
#include <map>

#include "program.hpp"

namespace certcheck {

constexpr size_t kMaxSteps = 200'000'000;

void replay(const Program& program, const vector<Integer>& inputs, Task& task) {
  vector<Value> values = task.terms.constants();
  for (const auto& [variable, start] : program.start_values) values[variable->id] = start->value;
  std::unordered_map<Term, std::map<Integer, Value>> arrays;
  const auto cell = [&](Term access) -> Value& {
    return arrays[access->args[0]][*values[access->args[1]->id]];
  };
  size_t used = 0, steps = 0;
  for (size_t next = 0; next < program.code.size();) {
    const auto& [action, begins_step, index, line, guard, term, variable] = program.code[next++];
    if ((steps += begins_step) > kMaxSteps) {
      return task.report.conclude(Verdict::Unknown,
                                  format("the run is past the limit of {} steps", kMaxSteps));
    }
    if (*values[guard->id] == 0) continue;
    Value* unwritten = nullptr;
    if (action == Action::Compute && term->op == Op::Select) {
      if (!(values[term->id] = cell(term))) unwritten = &cell(term);
    } else if (action == Action::Compute) {
      values[term->id] = evaluate(term, values);
    } else if (action == Action::Input || (action == Action::Read && !values[term->id])) {
      unwritten = &values[term->id];
    } else if (action == Action::Assign && term->sort == Sort::Array) {
      term->op == Op::Store ? void(cell(term) = values[term->args[2]->id])
                            : arrays[variable].clear();
    } else if (action == Action::Assign) {
      values[variable->id] = values[term->id];
    } else if (action == Action::Jump) {
      next = *program.places[index].start;
    } else if (action == Action::Check && *values[term->id] == 0) {
      const Check& check = program.checks[index];
      task.report.note(task.source.locate(check.at, format("this {} check fails", check.kind)));
      task.report.update(
          [failed = index](Findings& found) { found.checks[failed].status = "failed"; });
      return task.report.conclude(Verdict::Unsafe, "the counterexample replays");
    }
    if (!unwritten) continue;
    const auto& range = program.range;
    if (used == inputs.size() ||
        (range && (inputs[used] < range->first->value || range->second->value < inputs[used]))) {
      const string_view fault = used == inputs.size() ? "missing" : "out of range";
      return task.report.conclude(Verdict::Invalid,
                                  format("input {}, for line {}, is {}", used + 1, line, fault));
    }
    values[term->id] = *unwritten = inputs[used++];
  }
  task.report.conclude(Verdict::Invalid, "the run ends without a failed check");
}

}  // namespace certcheck
