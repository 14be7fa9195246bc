polycert_test(domains polycert_engines)
add_dependencies(test_domains verify)
# The concrete side of the property tests evaluates millions of expressions.
set_source_files_properties(samples.cpp PROPERTIES COMPILE_OPTIONS -O1)
