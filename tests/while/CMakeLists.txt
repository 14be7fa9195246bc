polycert_test(while polycert_while)
