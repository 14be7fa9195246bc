if(NOT POLYCERT_FUZZ)
  return()
endif()

# fuzz_target(NAME LIBRARY...): NAME.cpp as the program fuzz_NAME.
function(fuzz_target name)
  add_executable(fuzz_${name} ${name}.cpp)
  target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endfunction()

fuzz_target(program polycert_transforms)
fuzz_target(smtlib polycert_horn polycert_certificate)
fuzz_target(checker_program certcheck_core)
fuzz_target(checker_smtlib certcheck_core)
