# The trusted base. It builds alone, and shares no file with the rest of the project.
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
find_path(Z3_INCLUDE_DIR z3++.h PATH_SUFFIXES z3 REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)

# The checker is one translation unit: main.cpp, and a header for each part.
add_library(certcheck_parts INTERFACE)
target_compile_features(certcheck_parts INTERFACE cxx_std_20)
target_include_directories(certcheck_parts SYSTEM INTERFACE ${Z3_INCLUDE_DIR})
target_link_libraries(certcheck_parts INTERFACE fmt::fmt ${Z3_LIBRARY} Threads::Threads)

add_executable(certcheck main.cpp)
target_compile_definitions(certcheck PRIVATE CERTCHECK_VERSION="${PROJECT_VERSION}")
target_link_libraries(certcheck PRIVATE certcheck_parts)
install(TARGETS certcheck)
