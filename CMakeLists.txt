cmake_minimum_required(VERSION 3.25)
project(polycert VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Verifier for integer programs, C and Horn clauses, with checked certificates")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

option(POLYCERT_WERROR "Treat warnings as errors" OFF)
option(POLYCERT_ASSERTIONS "Keep assertions on in an optimised build" OFF)
option(POLYCERT_SANITIZE "Build with ASan, UBSan and assertions" OFF)
option(POLYCERT_TESTS "Build the tests and benchmarks, where their libraries are installed" ON)
option(POLYCERT_FUZZ "Build the libFuzzer targets, with Clang and both sanitizers" OFF)

include(GNUInstallDirs)
include(cmake/Flags.cmake)
include(cmake/Rooms.cmake)

add_subdirectory(checker)
add_subdirectory(analyzer)

# `verify` starts these programs.
add_dependencies(verify certcheck)
if(TARGET polycert-lower-c)
  add_dependencies(verify polycert-lower-c)
endif()

if(POLYCERT_ASSERTIONS)
  polycert_log_assertions(verify certcheck)
endif()
if(POLYCERT_SANITIZE)
  polycert_log_sanitizers(verify certcheck)
  # The tests spend most of their time here.
  foreach(target polycert_numeric polycert_polyhedra certcheck_core)
    target_compile_options(${target} PRIVATE -O1)
  endforeach()
endif()

include(cmake/Install.cmake)
include(cmake/Package.cmake)

if(POLYCERT_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
