// A list of kernel calls on numbered polyhedra, which our kernel and PPL can both run.
#pragma once

#include <optional>
#include <variant>

#include "analyzer/polyhedra/polyhedron.hpp"

namespace polycert::replay {

enum class Call : std::uint8_t {
  universe,
  copy,
  meet_constraints,
  meet,
  join,
  widen,
  assign,
  preimage,
  forget,
  rename,
  tighten,
  // These have answers.
  is_empty,
  includes,
  entails,
  bounds,
  constraints,
};

struct Step {
  Call call;
  std::size_t target = 0;
  std::size_t operand = 0;
  // For `tighten`, the cuts that it makes, since PPL has no such operation.
  std::vector<Constraint> constraints;
  std::vector<Var> vars;
  LinearForm form;
  std::vector<std::pair<Var, Var>> pairs;
  // Nothing reads the operand later, so the step may take it apart rather than copy it.
  bool is_last_use = false;
};

struct Trace {
  std::vector<Step> steps;
  std::size_t registers = 0;
};

using Answer = std::variant<bool, Extent, std::vector<Constraint>>;

struct Run {
  std::vector<Answer> answers;
  double seconds = 0;  // Of processor time.
};

void mark_last_uses(Trace& trace);

// Runs one step; the answer, if it has one, is appended.
void execute(const Step& step, std::vector<Polyhedron>& registers, const Polyhedron& universe,
             std::vector<Answer>& answers);
Run run_on_kernel(const Trace& trace, VectorPath path = best_vector_path());
// Operands and answers are translated off the clock.
Run run_on_ppl(const Trace& trace);
double processor_seconds();

// Two minimal systems describe the same polyhedron just when their canonical forms are equal.
std::vector<Constraint> canonical(const std::vector<Constraint>& system);
// The constraints that tighten() would add.
std::vector<Constraint> tightening_cuts(const Polyhedron& polyhedron);
// The number of the first step that two runs of the trace answer differently.
std::optional<std::size_t> first_disagreement(const Trace& trace, const Run& a, const Run& b);

}  // namespace polycert::replay
