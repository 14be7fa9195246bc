// The properties that every result of `verify` or `certcheck` must have.
#pragma once

#include "analyzer/audit/recorder.hpp"
#include "analyzer/audit/test_program.hpp"
#include "analyzer/audit/toolchain.hpp"

namespace polycert::audit {

// Reports a refusal of the file, a rejection of our own certificate, and a crash.
bool is_accepted(const ToolResult& result, Recorder& recorder);

// Reports a check that is proved, though a run fails it. `evidence` ends the report.
void compare_with_runs(const ToolResult& result, const TestProgram& test_program,
                       Recorder& recorder, const std::string& evidence = "");

void tally_verdict(const std::string& property, const ToolResult& result, Recorder& recorder);

}  // namespace polycert::audit
