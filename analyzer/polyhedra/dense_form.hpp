// Linear forms as rows.
#pragma once

#include <cassert>

#include "analyzer/polyhedra/block.hpp"

namespace polycert::polyhedra {

inline Vars vars_of(const LinearForm& form) {
  Vars vars;
  for (const auto& term : form.terms()) vars.push_back(term.var);
  return vars;
}

// The form over sorted variables that include its own.
inline Values dense_form(const LinearForm& form, std::span<const Var> vars) {
  Values row(vars.size() + 1);
  row.set(0, form.constant());
  std::size_t at = 0;
  for (const auto& [var, coefficient] : form.terms()) {
    assert(std::ranges::binary_search(vars, var));
    while (vars[at] != var) ++at;
    row.set(at + 1, coefficient);
  }
  return row;
}

}  // namespace polycert::polyhedra
