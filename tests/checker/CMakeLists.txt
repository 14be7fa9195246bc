polycert_test(checker)
add_dependencies(test_checker certcheck)
polycert_subfolders()
