// A stack with room for deeply nested input.
#pragma once

#include <functional>

namespace polycert {

// Lets this process recurse as deep as the readers' nesting limits allow. False where a hard limit
// forbids it.
bool enlarge_stack();
// The same for `work`, whatever the limit.
void with_large_stack(std::function<void()> work);

}  // namespace polycert
