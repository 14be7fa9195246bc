find_library(Z3_LIBRARY z3 REQUIRED)
find_path(Z3_INCLUDE_DIR z3.h PATH_SUFFIXES z3 REQUIRED)
find_package(Threads REQUIRED)
polycert_room(logic polycert_ir ${Z3_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS})
target_include_directories(polycert_logic SYSTEM PUBLIC ${Z3_INCLUDE_DIR})

# z3_api.cpp loads Z3 when it is first called, so the linker must not record it as needed.
file(REAL_PATH ${Z3_LIBRARY} z3_file)
set_source_files_properties(z3_api.cpp PROPERTIES
  COMPILE_DEFINITIONS POLYCERT_Z3_LIBRARY="${z3_file}")
target_link_options(polycert_logic INTERFACE LINKER:--as-needed)
