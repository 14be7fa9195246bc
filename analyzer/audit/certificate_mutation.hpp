// Mutation testing of the checker. It changes a program's real invariants slightly and submits
// them. The checker must prove no check that a run fails, and accept no invariant that a run
// violates.
#pragma once

#include "analyzer/audit/result_properties.hpp"

namespace polycert::audit {

void test_mutant_certificates(const TestProgram& test_program, const Toolchain& toolchain,
                              Recorder& recorder);

}  // namespace polycert::audit
