// Model-based projection over the integers.
#pragma once

#include "analyzer/engine/search/cube.hpp"

namespace polycert::search {

// A set of values that `forms` take on solutions of `facts`; variable i is the value of forms[i].
// It may leave some out, but holds those at `model`, which is a solution.
Facts image_around(Facts facts, const Forms& forms, Point model);

}  // namespace polycert::search
