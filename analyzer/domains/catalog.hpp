// The domains by name. Each function gives the top value.
#pragma once

#include <optional>

#include "analyzer/domains/reduced_product.hpp"

namespace polycert {

// `word` is the range of the program's values, if it has one.
std::optional<State> make_domain(const std::string& name, const Interval& word = {});
std::vector<std::string> domain_names();

// Polyhedra with intervals and congruences.
State default_domain(const Interval& word = {});

}  // namespace polycert
