// A run's inputs as C text.
#pragma once

#include "analyzer/report/c_run.hpp"

namespace polycert {

using TakenInputs = std::vector<const CRun::Taken*>;

// As a constant of the symbol's type.
std::string literal_of(const Integer& value, const c::Symbol& scalar);

// Declares `values`, which holds the inputs in the order in which the compiler at hand asks for
// them, and `next`.
std::string table_of(const TakenInputs& inputs, const c::Symbol& scalar);

// The statement that puts an input in its place, counted from the pointer `base`. The input must
// have an address.
std::string assignment_of(const CRun::Taken& taken, const std::string& base);

}  // namespace polycert
