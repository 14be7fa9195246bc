// Lowers a Program to its control-flow graph. Inputs and checks become commands in the order of
// evaluation, and the places that need an invariant become cuts.
#pragma once

#include "analyzer/frontend/while/cuts.hpp"
#include "analyzer/ir/graph.hpp"

namespace polycert::w {

// Node i is the point before statement i, the program's names keep their numbers as variables,
// and the site of an input is its term. The program must have no procedure.
Graph lower(const Program& program);
// Nothing if the variables' live ranges have more nodes in all than the budget.
std::optional<Graph> lower_within(const Program& program, std::size_t budget);

// The conditions in `text`, separated by ";", with the variables that `lookup` gives for their
// names. They may hold no input and no array. Throws InputError.
std::vector<Expr> read_conditions(
    const std::string& text, const std::function<std::optional<Var>(const std::string&)>& lookup);

}  // namespace polycert::w
