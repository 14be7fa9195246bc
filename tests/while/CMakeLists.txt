polycert_test(while polycert_while)
add_dependencies(test_while verify)
