# find_package(Polycert) gives the targets Polycert::polyhedra and Polycert::domains.

# No public header includes GMP's, so its run-time package is enough.
find_library(POLYCERT_GMP_LIBRARY NAMES gmp libgmp.so.10)
if(NOT POLYCERT_GMP_LIBRARY)
  set(Polycert_FOUND FALSE)
  set(Polycert_NOT_FOUND_MESSAGE "Polycert needs the GMP library")
  return()
endif()
if(NOT TARGET Polycert::gmp)
  add_library(Polycert::gmp UNKNOWN IMPORTED)
  set_target_properties(Polycert::gmp PROPERTIES IMPORTED_LOCATION ${POLYCERT_GMP_LIBRARY})
endif()

include(${CMAKE_CURRENT_LIST_DIR}/PolycertTargets.cmake)
