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

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(certcheck_core STATIC ${sources})
target_compile_features(certcheck_core PUBLIC cxx_std_20)
target_include_directories(certcheck_core SYSTEM PUBLIC ${Z3_INCLUDE_DIR})
target_link_libraries(certcheck_core PUBLIC fmt::fmt ${Z3_LIBRARY} Threads::Threads)

add_executable(certcheck main.cpp)
target_compile_definitions(certcheck PRIVATE CERTCHECK_VERSION="${PROJECT_VERSION}")
target_link_libraries(certcheck PRIVATE certcheck_core)
install(TARGETS certcheck)
