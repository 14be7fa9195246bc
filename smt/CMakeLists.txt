find_library(Z3_LIBRARY z3 REQUIRED)
find_package(Threads REQUIRED)
polycert_room(smt ${Z3_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS})

# library.cpp loads Z3 when it is first called, so the linker must not record it as needed.
file(REAL_PATH ${Z3_LIBRARY} z3_file)
set_source_files_properties(library.cpp PROPERTIES
  COMPILE_DEFINITIONS POLYCERT_Z3_LIBRARY="${z3_file}")
target_link_options(polycert_smt INTERFACE LINKER:--as-needed)
