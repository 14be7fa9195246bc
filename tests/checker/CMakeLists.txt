polycert_test(checker)
add_dependencies(test_checker verify)
polycert_subfolders()
