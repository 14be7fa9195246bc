#include "analyzer/engines/thresholds.hpp"

#include <algorithm>
#include <set>

#include "analyzer/ir/linear_expr.hpp"

namespace polycert {

namespace {

constexpr std::ptrdiff_t reach_in_each_direction = 16;

LinearForm oriented(const LinearForm& form) {
  return form.terms().front().coefficient.sign() > 0 ? form : -form - 1;
}

Thresholds thresholds_at(const std::vector<Integer>& numbers, const std::vector<Var>& vars) {
  Thresholds thresholds;
  for (const Var var : vars) {
    for (const Integer& number : numbers) {
      thresholds.constraints.push_back(Constraint::equal(LinearForm::variable(var), number));
    }
  }
  return thresholds;
}

}  // namespace

std::vector<LinearForm> boundaries_of(const Expr& formula) {
  std::vector<LinearForm> boundaries;
  for_each_node(formula, [&](const Expr& e) {
    const std::optional<Constraint> atom = e.is_comparison() ? constraint_of(e) : std::nullopt;
    if (!atom || atom->form.is_constant()) return;
    boundaries.push_back(oriented(atom->form));
    if (atom->is_equality) boundaries.push_back(oriented(-atom->form));
  });
  return boundaries;
}

Thresholds thresholds_around(const std::vector<LinearForm>& boundaries) {
  std::set<LinearForm> forms;
  for (const LinearForm& form : boundaries) forms.insert({form, form + 1, -form - 1, -form});
  Thresholds thresholds;
  for (const LinearForm& form : forms) thresholds.constraints.push_back({form});
  return thresholds;
}

ThresholdIndex::ThresholdIndex(const Graph& graph, std::vector<Integer> given)
    : graph_(graph), given_(std::move(given)), by_first_variable_(graph.variables.size()) {
  for (const Command& command : graph.commands) {
    if (command.writes() || command.value.is_constant() || graph.checks_overflow(command)) continue;
    for (LinearForm& boundary : boundaries_of(command.value)) {
      std::vector<Entry>& entries = by_first_variable_[boundary.terms().front().var];
      if (entries.empty() || entries.back().boundary != boundary) {
        entries.push_back({command.statement, std::move(boundary)});
      }
    }
  }
}

Thresholds ThresholdIndex::near(Node head, const std::vector<Var>& live) const {
  if (!given_.empty()) return thresholds_at(given_, live);
  const std::uint32_t statement = graph_.commands[graph_.shape.edges_from(head).front()].statement;
  std::vector<LinearForm> boundaries;
  for (const Var var : live) {
    const std::vector<Entry>& entries = by_first_variable_[var];
    const auto here = std::ranges::lower_bound(entries, statement, {}, &Entry::statement);
    const auto first = here - std::min(reach_in_each_direction, here - entries.begin());
    const auto last = here + std::min(reach_in_each_direction, entries.end() - here);
    for (const Entry& entry : std::span(first, last)) {
      const auto is_live = [&](const LinearForm::Term& term) {
        return std::ranges::binary_search(live, term.var);
      };
      if (std::ranges::all_of(entry.boundary.terms(), is_live)) {
        boundaries.push_back(entry.boundary);
      }
    }
  }
  return thresholds_around(boundaries);
}

}  // namespace polycert
