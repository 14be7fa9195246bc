add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installs ${PROJECT_BINARY_DIR})
if(POLYCERT_SANITIZE)
  set_tests_properties(install PROPERTIES ENVIRONMENT LDFLAGS=-fsanitize=address,undefined)
endif()
