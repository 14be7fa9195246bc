#include "benchmarks/kernel/replay/trace.hpp"

namespace polycert::replay {

void execute(const Step& step, std::vector<Polyhedron>& registers, const Polyhedron& universe,
             std::vector<Answer>& answers) {
  Polyhedron& target = registers[step.target];
  Polyhedron& operand = registers[step.operand];
  switch (step.call) {
    case Call::universe: target = universe; break;
    case Call::copy: step.is_last_use ? target = std::move(operand) : target = operand; break;
    case Call::meet_constraints: target.meet(step.constraints); break;
    case Call::meet: target.meet(operand); break;
    case Call::join: target.join(operand); break;
    case Call::widen: target.widen(operand, step.constraints); break;
    case Call::assign: target.assign(step.vars[0], step.form); break;
    case Call::preimage: target.preimage(step.vars[0], step.form); break;
    case Call::forget: target.forget(step.vars); break;
    case Call::rename: target.rename(step.pairs); break;
    case Call::tighten: target.tighten(); break;
    case Call::is_empty: answers.emplace_back(target.is_empty()); break;
    case Call::includes: answers.emplace_back(target.includes(operand)); break;
    case Call::entails: answers.emplace_back(target.entails(step.constraints[0])); break;
    case Call::bounds: answers.emplace_back(target.bounds(step.form)); break;
    case Call::constraints: answers.emplace_back(target.constraints()); break;
  }
}

Run run_on_kernel(const Trace& trace, VectorPath path) {
  const Polyhedron universe(Polyhedron::unlimited, path);
  std::vector<Polyhedron> registers(trace.registers, universe);
  Run run;
  run.answers.reserve(trace.steps.size());
  const double start = processor_seconds();
  for (const Step& step : trace.steps) execute(step, registers, universe, run.answers);
  run.seconds = processor_seconds() - start;
  return run;
}

}  // namespace polycert::replay
