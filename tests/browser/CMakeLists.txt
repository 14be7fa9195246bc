find_program(CHROMIUM chromium)
find_program(PYTHON python3)
if(NOT CHROMIUM OR NOT PYTHON)
  message(STATUS "Chromium or Python is not installed: the HTML report's tests are left out")
  return()
endif()
add_test(NAME browser COMMAND ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_page.py)
set_tests_properties(browser PROPERTIES
  ENVIRONMENT "CHROMIUM=${CHROMIUM};VERIFY=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/verify")
