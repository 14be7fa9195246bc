// Runs of the interpreter within a deadline and a budget.
#pragma once

#include "analyzer/frontend/while/interpreter.hpp"
#include "analyzer/system/deadline.hpp"

namespace polycert::search {

// Throws OutOfTime.
w::RunResult run_until(const Deadline& deadline, const w::Program& program, w::RunHooks hooks,
                       std::uint64_t step_limit);

// In statements, with the setting up.
std::uint64_t cost_of(const w::Program& program, const w::RunResult& result);

}  // namespace polycert::search
