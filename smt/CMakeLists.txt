find_library(Z3_LIBRARY z3 REQUIRED)
find_package(Threads REQUIRED)
polycert_room(smt ${Z3_LIBRARY} Threads::Threads)
