// Telling that a program of ours lacked memory, which it often cannot say itself.
#pragma once

#include <string>

#include "analyzer/system/process.hpp"

namespace polycert {

// Of a program that gave no answer: it was killed for its size, could not be loaded into the
// address space, or died of a failed allocation.
bool lacked_memory(const ProcessResult& result);

// Whether `ulimit -v` or `ulimit -d` is in force.
bool has_address_limit();

// The limits that the user can raise.
std::string memory_advice();

}  // namespace polycert
