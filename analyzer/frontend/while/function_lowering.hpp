// The built-in functions in a graph.
#pragma once

#include "analyzer/frontend/while/graph_builder.hpp"
#include "analyzer/frontend/while/program.hpp"

namespace polycert::w {

// The value of the term at `site`, given its operands'. It may add commands, but no check.
Expr lower_function(const Term& term, TermId site, const Expr& a, const Expr& b,
                    GraphBuilder& graph);

}  // namespace polycert::w
