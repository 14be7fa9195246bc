// The places of a program at which its certificate states invariants.
#pragma once

#include "analyzer/frontend/while/program.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert::w {

// By statement: whether a later `goto` leads to it.
std::vector<bool> targets_of_backward_jumps(const Program& program);

// Gives the program's graph its cuts, and them and its start their live variables. False if the
// live ranges have more nodes in all than the budget.
bool place_cuts(const Program& program, Graph& graph, std::size_t budget);

// What a certificate calls the place of a `while`, a label, a `fi`, or a call's entry or end.
std::string place_name(const Program& program, const Statement& statement);

}  // namespace polycert::w
