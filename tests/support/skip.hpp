// Skipping a test case, which Catch2 v2 cannot do by itself.
#pragma once

#include <string>

namespace polycert::test {

// Says that the current test case cannot run, or not in full; the caller then returns. ctest shows
// the case as skipped, unless one of its assertions fails.
void skip(const std::string& reason);

// Whether `program` is on PATH. Where it is not, the current test case is skipped.
bool has_program(const std::string& program);

}  // namespace polycert::test
