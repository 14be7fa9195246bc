// A run's inputs as C text.
#pragma once

#include <span>

#include "analyzer/report/c_run.hpp"

namespace polycert {

using TakenInputs = std::vector<const CRun::Taken*>;

// As a constant of the member's type.
std::string literal_of(const Integer& value, const c::Member& scalar);

// Declares `values`, which holds the inputs in the order in which the compiler at hand asks for
// them, and `next`.
std::string table_of(const TakenInputs& inputs, const c::Member& scalar);

// The statement that puts an input in its place in an object, which starts at the address `base`.
// Nothing if the input is no part of that object.
std::optional<std::string> assignment_of(const CRun::Taken& taken, const c::Symbol& object,
                                         const std::string& base);

}  // namespace polycert
