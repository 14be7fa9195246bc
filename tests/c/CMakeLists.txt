if(TARGET polycert-lower-c)
  polycert_test(c polycert_while)
  add_dependencies(test_c verify polycert-lower-c)
endif()
