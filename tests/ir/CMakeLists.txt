polycert_test(ir polycert_logic)
