find_library(GMP_LIBRARY gmp REQUIRED)
polycert_room(numeric $<BUILD_INTERFACE:${GMP_LIBRARY}> $<INSTALL_INTERFACE:Polycert::gmp>)
