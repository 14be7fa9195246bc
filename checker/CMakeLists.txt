# The checker. It builds alone, and shares no file with the rest of the project.
cmake_minimum_required(VERSION 3.25)
project(certcheck VERSION 0.1.0 LANGUAGES CXX)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
endif()

include(GNUInstallDirs)
find_package(fmt 9 REQUIRED)
find_package(Threads REQUIRED)
find_path(GMP_INCLUDE_DIR gmpxx.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_path(Z3_INCLUDE_DIR z3++.h PATH_SUFFIXES z3 REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)

# Readers, replay, obligations and the ledger: everything that needs no solver.
file(GLOB core_sources CONFIGURE_DEPENDS
  trusted/base/*.cpp trusted/proof/*.cpp trusted/smtlib/*.cpp trusted/w/*.cpp trusted/horn/*.cpp)
add_library(certcheck_core STATIC ${core_sources})
target_compile_features(certcheck_core PUBLIC cxx_std_20)
target_include_directories(certcheck_core PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(certcheck_core SYSTEM PUBLIC ${GMP_INCLUDE_DIR})
target_link_libraries(certcheck_core PUBLIC fmt::fmt ${GMP_LIBRARY} Threads::Threads)

# Deciding obligations with Z3.
file(GLOB solver_sources CONFIGURE_DEPENDS trusted/z3/*.cpp search/*.cpp)
add_library(certcheck_solver STATIC ${solver_sources})
target_include_directories(certcheck_solver SYSTEM PRIVATE ${Z3_INCLUDE_DIR})
target_link_libraries(certcheck_solver PUBLIC certcheck_core PRIVATE ${Z3_LIBRARY})
# A Z3 from elsewhere may need a newer C++ library than the linker's, and brings it at run time.
target_link_options(certcheck_solver INTERFACE LINKER:--allow-shlib-undefined)

file(GLOB cli_sources CONFIGURE_DEPENDS trusted/cli/*.cpp)
add_executable(certcheck ${cli_sources})
target_compile_definitions(certcheck PRIVATE CERTCHECK_VERSION="${PROJECT_VERSION}")
target_link_libraries(certcheck PRIVATE certcheck_solver)
install(TARGETS certcheck)
