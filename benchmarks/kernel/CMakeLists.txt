find_library(PPL_LIBRARY ppl)
if(NOT PPL_LIBRARY)
  message(STATUS "PPL is not installed: the kernel's benchmark is left out")
  return()
endif()
find_package(fmt 9 REQUIRED)
add_subdirectory(replay)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(bench_kernel ${sources})
target_link_libraries(bench_kernel PRIVATE kernel_replay polycert_engines fmt::fmt)
target_compile_definitions(bench_kernel PRIVATE POLYCERT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# What is timed lies in kernel_replay; this code only prepares it.
target_compile_options(bench_kernel PRIVATE -O1)
