find_library(GMP_LIBRARY gmp REQUIRED)
polycert_room(numeric ${GMP_LIBRARY})
