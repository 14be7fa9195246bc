// Tells a model that is wrong from one that certcheck rejects for its form.
#pragma once

#include "analyzer/audit/toolchain.hpp"
#include "analyzer/frontend/horn/problem.hpp"

namespace polycert::audit {

// Whether certcheck's result shows that `model` violates a clause by what the solver itself wrote.
// certcheck takes a predicate that is left out as `true`, and a division by zero as any value; a
// violation that may rest on either is not the solver's.
bool violates_a_clause(const horn::Problem& problem, const std::string& model,
                       const ToolResult& result);

}  // namespace polycert::audit
