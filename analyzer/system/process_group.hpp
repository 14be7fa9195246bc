// Running a program so that whatever it starts ends with it.
#pragma once

#include "analyzer/system/process.hpp"

namespace polycert {

// As `run_program`, in a process group of its own. The group is killed when the program ends, when
// the deadline passes, and when this process dies, even by SIGKILL.
ProcessResult run_in_process_group(const std::vector<std::string>& command,
                                   const Deadline& deadline);

}  // namespace polycert
