// Random C programs of integer arithmetic, arrays and control flow.
#pragma once

#include <cstdint>
#include <string>

namespace polycert::test {

// Defines `void run(void)`, whose first input chooses one of `cases` functions. Inputs come from
// `long input(void)`, and each statement passes what it computed to `void show(long long)`.
// Every run ends.
std::string random_c_program(std::uint32_t seed, int cases);

}  // namespace polycert::test
