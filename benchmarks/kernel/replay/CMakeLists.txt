# PPL is under the GPL: only the kernel's tests and benchmark link this library.
add_library(kernel_replay STATIC trace.cpp on_kernel.cpp on_ppl.cpp)
target_link_libraries(kernel_replay PUBLIC polycert_polyhedra PRIVATE ${PPL_LIBRARY} gmpxx)
