// Model-based projection over the integers: a part of a projection that holds a given model, as in
// Komuravelli, Gurfinkel and Chaki, "SMT-based model checking for recursive programs". Bounds are
// paired by the dark shadow of Pugh, "The Omega test".
#pragma once

#include "analyzer/logic/cube.hpp"

namespace polycert {

// A set of values that `forms` take on solutions of `facts`; variable i is the value of forms[i].
// It may leave some out, but holds those at `model`, which is a solution.
Facts image_around(Facts facts, const Forms& forms, Valuation model);

}  // namespace polycert
