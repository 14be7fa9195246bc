// Random programs with procedures, jumps, tables and built-in functions.
#pragma once

#include <cstdint>
#include <string>

namespace polycert::test {

struct Style {
  bool has_recursion = false;
  bool has_large_numbers = false;  // With floating point.
};

std::string random_program(std::uint64_t seed, Style style);

}  // namespace polycert::test
