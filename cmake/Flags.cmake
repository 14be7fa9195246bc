if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports overlaps inside std::string's own operator+ (GCC bug 105329).
  add_compile_options(-Wno-restrict)
endif()
if(POLYCERT_WERROR)
  add_compile_options(-Werror)
endif()

if(POLYCERT_SANITIZE OR POLYCERT_FUZZ)
  set(POLYCERT_ASSERTIONS ON)
endif()
if(POLYCERT_ASSERTIONS)
  foreach(type RELEASE RELWITHDEBINFO MINSIZEREL)
    string(REPLACE "-DNDEBUG" "" CMAKE_CXX_FLAGS_${type} "${CMAKE_CXX_FLAGS_${type}}")
  endforeach()
endif()

if(POLYCERT_SANITIZE OR POLYCERT_FUZZ)
  # No more optimisation than pays for itself in one run of the tests.
  set(CMAKE_CXX_FLAGS_RELEASE -Og)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC's manual says that instrumented code makes this warning unreliable.
    add_compile_options(-Wno-maybe-uninitialized)
    # Beside a shared ASan, a shared UBSan ignores log_path.
    add_link_options(-static-libasan -static-libubsan)
  endif()
endif()
if(POLYCERT_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# polycert_log_sanitizers(PROGRAM...): their sanitizers' reports go to files in the build folder,
# since nobody sees the standard error of a child process.
function(polycert_log_sanitizers)
  file(CONFIGURE OUTPUT sanitizer_options.cpp CONTENT [[
    extern "C" const char* __asan_default_options() {
      return "log_path='@PROJECT_BINARY_DIR@/sanitizer-report':print_stacktrace=1";
    }
    extern "C" const char* __ubsan_default_options() { return __asan_default_options(); }
  ]] @ONLY)
  foreach(program ${ARGN})
    target_sources(${program} PRIVATE ${PROJECT_BINARY_DIR}/sanitizer_options.cpp)
  endforeach()
endfunction()

# polycert_log_assertions(PROGRAM...): their failed assertions go to files in the build folder too.
# A stage that aborts only loses its findings, so a test might pass and the failure go unseen.
function(polycert_log_assertions)
  file(CONFIGURE OUTPUT assertion_log.cpp CONTENT [[
    #include <unistd.h>
    #include <cstdio>
    #include <cstdlib>
    #include <string>
    // Replaces the function that the C library's `assert` calls.
    extern "C" void __assert_fail(const char* test, const char* file, unsigned line,
                                  const char* function) noexcept {
      const std::string path = "@PROJECT_BINARY_DIR@/assertion-report." + std::to_string(getpid());
      for (std::FILE* out : {stderr, std::fopen(path.c_str(), "a")}) {
        if (!out) continue;
        std::fprintf(out, "%s:%u: %s: assertion failed: %s\n", file, line, function, test);
        std::fflush(out);
      }
      std::abort();
    }
  ]] @ONLY)
  foreach(program ${ARGN})
    target_sources(${program} PRIVATE ${PROJECT_BINARY_DIR}/assertion_log.cpp)
  endforeach()
endfunction()

# A file with options of its own may do without the precompiled headers.
set(CMAKE_PCH_WARN_INVALID OFF)
# A compiler cache does more for the build than precompiled headers, and cannot use them.
if(CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()
