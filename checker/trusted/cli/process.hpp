// Sets up the process's memory. Nothing here bears on a verdict.
#pragma once

namespace certcheck {

// Most of Z3's start-up is page faults on its tables. One heap on huge pages spares them.
void prepare_heap();

// Gives later threads a stack for the deepest input that the limits allow.
void enlarge_thread_stacks();

}  // namespace certcheck
