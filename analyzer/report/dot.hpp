// A program or a system of clauses with its invariants, as a Graphviz drawing.
#pragma once

#include "analyzer/frontend/while/program.hpp"
#include "analyzer/ir/clauses.hpp"
#include "analyzer/report/report.hpp"

namespace polycert {

// A box for each statement, under what holds before it, coloured by its checks.
std::string to_dot(const w::Program& program, const Report& report);

// A box for each predicate and each query, and arrows for each clause.
std::string to_dot(const ClauseSystem& system, const std::vector<Check>& checks,
                   const Report& report);

}  // namespace polycert
