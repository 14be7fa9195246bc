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
  # With assertions, and no more optimisation than pays for itself in one run of the tests.
  set(CMAKE_CXX_FLAGS_RELEASE -O1)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC's manual says that instrumented code makes this warning unreliable.
    add_compile_options(-Wno-maybe-uninitialized)
  endif()
endif()
if(POLYCERT_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# A file with options of its own may do without the precompiled headers.
set(CMAKE_PCH_WARN_INVALID OFF)
# A compiler cache does more for the build than precompiled headers, and cannot use them.
if(CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()
