find_package(Catch2 2.13 QUIET)
if(NOT Catch2_FOUND)
  message(STATUS "Catch2 is not installed: the tests are left out")
  return()
endif()
find_package(fmt 9 REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support OBJECT ${support})
target_link_libraries(test_support PUBLIC Catch2::Catch2 fmt::fmt)
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(test_support PRIVATE
  POLYCERT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" POLYCERT_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
# Optimising the tests' own code costs more build time than it saves.
target_compile_options(test_support PUBLIC -O0)
polycert_precompile(test_headers ${standard_headers} <filesystem> <catch2/catch.hpp>)
target_link_libraries(test_headers PRIVATE Catch2::Catch2)
target_compile_options(test_headers PRIVATE -O0)

# polycert_test(NAME LIBRARY...): the current folder's sources as one Catch2 program. Each of its
# test cases is a test of ctest's, named "NAME: CASE" and labelled NAME.
function(polycert_test name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE test_support ${ARGN})
  target_precompile_headers(test_${name} REUSE_FROM test_headers)
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  set(cases ${CMAKE_CURRENT_BINARY_DIR}/${name}_cases.cmake)
  add_custom_command(TARGET test_${name} POST_BUILD BYPRODUCTS ${cases}
    COMMAND test_${name} --ctest-script ${name} > ${cases} VERBATIM)
  file(CONFIGURE OUTPUT ${name}_tests.cmake @ONLY CONTENT [[
    if(EXISTS "@cases@")
      include("@cases@")
    else()
      add_test("@name@: not built" test_@name@_is_not_built)
    endif()
  ]])
  set_property(DIRECTORY APPEND PROPERTY
    TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}_tests.cmake)
endfunction()

# polycert_skipped_test(NAME REASON): stands for tests that cannot be built or run here.
function(polycert_skipped_test name reason)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "skipped: ${reason}")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "skipped: ")
endfunction()

polycert_subfolders()
