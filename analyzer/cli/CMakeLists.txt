find_package(CLI11 2 REQUIRED)
find_package(ZLIB REQUIRED)
# SHA-256. This library is small, so that it loads quickly.
find_library(LIBMD_LIBRARY md REQUIRED)
find_path(LIBMD_INCLUDE_DIR sha2.h REQUIRED)
polycert_room(cli polycert_portfolio polycert_audit polycert_report polycert_certificate polycert_horn CLI11::CLI11 ZLIB::ZLIB
              ${LIBMD_LIBRARY})
target_include_directories(polycert_cli SYSTEM PRIVATE ${LIBMD_INCLUDE_DIR})
target_compile_definitions(polycert_cli PRIVATE POLYCERT_VERSION="${PROJECT_VERSION}")
set_source_files_properties(compile_command.cpp PROPERTIES COMPILE_DEFINITIONS
  POLYCERT_HOST_TRIPLE="${CMAKE_LIBRARY_ARCHITECTURE}")
add_executable(verify main.cpp)
target_link_libraries(verify PRIVATE polycert_cli)
# Loading the C++ library takes about as long as proving a small program. For the same reason verify
# takes fmt from its headers: the shared fmt would load that library.
if(NOT POLYCERT_SANITIZE AND NOT POLYCERT_FUZZ)
  # Z3 brings the shared library when it is loaded. If ours exported its symbols, the two would mix,
  # and Z3's streams would print no numbers, not even in the names that it makes up.
  target_link_options(verify PRIVATE -static-libstdc++ LINKER:--exclude-libs,ALL)
endif()
install(TARGETS verify)
