#include "benchmarks/kernel/replay/trace.hpp"

#include <algorithm>
#include <ctime>

namespace polycert::replay {

namespace {

LinearForm primitive(LinearForm form) {
  const Integer divisor = gcd(form.content(), form.constant());
  if (divisor > 1) form.divide(divisor);
  return form;
}

// Clears the last variable of `equality`, whose coefficient is positive.
LinearForm reduced(const LinearForm& form, const LinearForm& equality) {
  const auto& [var, coefficient] = equality.terms().back();
  const Integer weight = form.coefficient(var);
  return weight.is_zero() ? form : primitive(form * coefficient - equality * weight);
}

bool agree(const Answer& a, const Answer& b) {
  using System = std::vector<Constraint>;
  if (!std::holds_alternative<System>(a)) return a == b;
  return canonical(std::get<System>(a)) == canonical(std::get<System>(b));
}

}  // namespace

void mark_last_uses(Trace& trace) {
  std::vector<bool> live(trace.registers);
  for (auto step = trace.steps.rbegin(); step != trace.steps.rend(); ++step) {
    const Call call = step->call;
    const bool has_operand = call == Call::copy || call == Call::meet || call == Call::join ||
                             call == Call::widen || call == Call::includes;
    step->is_last_use = has_operand && !live[step->operand] && step->operand != step->target;
    live[step->target] = call > Call::copy;
    if (has_operand) live[step->operand] = true;
  }
}

double processor_seconds() {
  std::timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

std::vector<Constraint> canonical(const std::vector<Constraint>& system) {
  if (std::ranges::any_of(system, &Constraint::is_false)) return {{-1, false}};
  std::vector<Constraint> rows;
  rows.reserve(system.size());
  for (const Constraint& row : system) rows.push_back({primitive(row.form), row.is_equality});
  for (Constraint& pivot : rows) {
    if (!pivot.is_equality || pivot.form.is_constant()) continue;
    if (pivot.form.terms().back().coefficient < 0) pivot.form = -pivot.form;
    for (Constraint& row : rows) {
      if (&row != &pivot) row.form = reduced(row.form, pivot.form);
    }
  }
  std::erase_if(rows, [](const Constraint& row) { return !row.is_equality && row.is_true(); });
  std::ranges::sort(rows);
  return rows;
}

std::vector<Constraint> tightening_cuts(const Polyhedron& polyhedron) {
  std::vector<Constraint> cuts;
  for (const Constraint& constraint : canonical(polyhedron.constraints())) {
    if (constraint.form.content() > 1) cuts.push_back(constraint.tightened());
  }
  return cuts;
}

std::optional<std::size_t> first_disagreement(const Trace& trace, const Run& a, const Run& b) {
  std::size_t answer = 0;
  for (std::size_t i = 0; i < trace.steps.size(); ++i) {
    if (trace.steps[i].call < Call::is_empty) continue;
    if (!agree(a.answers.at(answer), b.answers.at(answer))) return i;
    ++answer;
  }
  return std::nullopt;
}

}  // namespace polycert::replay
