polycert_test(checker certcheck_solver)
add_dependencies(test_checker verify)
polycert_subfolders()
