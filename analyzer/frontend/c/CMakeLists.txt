set(llvm /usr/lib/llvm-19)
find_path(CLANG_INCLUDE_DIR clang/AST/AST.h PATHS ${llvm}/include NO_DEFAULT_PATH)
find_path(LLVM_INCLUDE_DIR llvm/IR/Module.h PATHS ${llvm}/include NO_DEFAULT_PATH)
find_library(CLANG_CPP_LIBRARY NAMES libclang-cpp.so.19.1 PATHS ${llvm}/lib NO_DEFAULT_PATH)
find_library(LLVM_LIBRARY NAMES LLVM-19 PATHS ${llvm}/lib NO_DEFAULT_PATH)
if(NOT CLANG_INCLUDE_DIR OR NOT LLVM_INCLUDE_DIR OR NOT CLANG_CPP_LIBRARY OR NOT LLVM_LIBRARY)
  message(STATUS "Clang 19's libraries (libclang-19-dev, libclang-cpp19 and llvm-19-dev) are not "
                 "installed: the C front end is left out")
  return()
endif()

# The model of the C library, as string literals.
file(GLOB model CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/library
  library/*.c library/include/*.h)
set(rows "")
foreach(name ${model})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS library/${name})
  file(READ library/${name} text)
  string(APPEND rows "{\"${name}\", R\"model(${text})model\"},\n")
endforeach()
file(CONFIGURE OUTPUT embedded.cpp CONTENT [[
#include "analyzer/frontend/c/library/embedded.hpp"
std::span<const polycert::c::EmbeddedFile> polycert::c::library_files() {
  static constexpr EmbeddedFile files[] = {@rows@};
  return files;
}
]] @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(polycert-lower-c ${sources} ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_link_libraries(polycert-lower-c PRIVATE polycert_text fmt::fmt-header-only
  ${CLANG_CPP_LIBRARY} ${LLVM_LIBRARY})
target_include_directories(polycert-lower-c SYSTEM PRIVATE ${CLANG_INCLUDE_DIR} ${LLVM_INCLUDE_DIR})
target_compile_definitions(polycert-lower-c PRIVATE
  POLYCERT_CLANG_RESOURCES="${llvm}/lib/clang/19"
  POLYCERT_HOST_HEADERS="/usr/include/${CMAKE_LIBRARY_ARCHITECTURE}")
# Most of its time goes to Clang: more optimisation would only lengthen the build. LLVM's inline
# allocators do not mix with a library that was built without ASan. GCC warns of LLVM's inline code.
target_compile_options(polycert-lower-c PRIVATE -Og -fno-sanitize=all -Wno-nonnull
  -Wno-maybe-uninitialized)
target_precompile_headers(polycert-lower-c PRIVATE <clang/AST/ASTContext.h> <clang/AST/Attr.h>
  <clang/AST/Expr.h> <llvm/IR/IRBuilder.h> <llvm/IR/IntrinsicInst.h> <llvm/IR/Module.h>
  <llvm/IR/DebugInfo.h> <fmt/format.h>)
install(TARGETS polycert-lower-c)
