#include "search/witness.hpp"

#include <fmt/core.h>

#include "trusted/base/text.hpp"

namespace certcheck::search {

namespace {

constexpr size_t kWitnessBudget = 64;

Term value_at_end(Path path, Term variable) {
  for (Path step = path; step != nullptr; step = step->before) {
    if (step->variable == variable) return step->value;
  }
  return variable;
}

// The symbols that a selection mentions, other than the variables of quantifiers.
std::vector<Term> free_atoms(const Selection& selection, const Goal& goal) {
  std::unordered_set<Term> free;
  const auto add_symbols_of = [&](Term formula) {
    for (const Term symbol : free_symbols(formula)) free.insert(symbol);
  };
  add_symbols_of(goal.formula);
  for (const Path step : selection.slice.facts) add_symbols_of(step->fact);

  std::vector<Term> symbols = selection.atoms;
  std::erase_if(symbols, [&](Term atom) { return !free.contains(atom); });
  sort_by_id(symbols);
  return symbols;
}

}  // namespace

std::string witness(Prover& prover, Slicer& slicer, Path path, const Goal& goal) {
  const auto equation = [&](Term symbol, Term value) {
    return fmt::format("{} = {}", symbol->text, prover.value_in_model(value));
  };
  std::vector<std::string> at_end;
  std::unordered_set<Term> shown;
  for (const Term variable : goal.shown) {
    const Term value = value_at_end(path, variable);
    at_end.push_back(equation(variable, value));
    shown.insert(value);
  }
  std::vector<std::string> at_start;
  const Selection nearby = slicer.select(path, {goal.formula}, kWitnessBudget, Detail::Bounds);
  for (const Term symbol : free_atoms(nearby, goal)) {
    if (!symbol->text.empty() && !shown.contains(symbol)) {
      at_start.push_back(equation(symbol, symbol));
    }
  }

  std::string text;
  if (!at_end.empty()) text += "; with " + joined(at_end, ", ");
  if (!at_start.empty()) text += "; from " + joined(at_start, ", ");
  return text;
}

}  // namespace certcheck::search
