polycert_test(cli)
add_dependencies(test_cli verify)
