find_path(LIBCLANG_INCLUDE_DIR clang-c/Index.h PATHS /usr/lib/llvm-19/include NO_DEFAULT_PATH)
find_library(LIBCLANG_LIBRARY NAMES clang-19 HINTS /usr/lib/llvm-19/lib)
if(NOT LIBCLANG_INCLUDE_DIR OR NOT LIBCLANG_LIBRARY)
  message(STATUS "libclang 19 (libclang-19-dev) is not installed: the C front end is left out")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(polycert-lower-c ${sources})
target_link_libraries(polycert-lower-c PRIVATE polycert_while ${LIBCLANG_LIBRARY})
target_include_directories(polycert-lower-c SYSTEM PRIVATE ${LIBCLANG_INCLUDE_DIR})
set_source_files_properties(unit.cpp PROPERTIES COMPILE_DEFINITIONS
  POLYCERT_HOST_HEADERS="/usr/include/${CMAKE_LIBRARY_ARCHITECTURE}")
# Its time goes to libclang: optimising it would only lengthen the build.
target_compile_options(polycert-lower-c PRIVATE -Og)
install(TARGETS polycert-lower-c)
