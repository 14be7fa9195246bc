polycert_test(engine polycert_engine)
add_dependencies(test_engine verify)
