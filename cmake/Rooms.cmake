# polycert_precompile(TARGET HEADER...): a target that holds nothing but these headers, precompiled,
# for others to reuse.
function(polycert_precompile target)
  file(CONFIGURE OUTPUT ${target}.cpp CONTENT "")
  add_library(${target} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${target}.cpp)
  target_precompile_headers(${target} PRIVATE ${ARGN})
endfunction()

set(standard_headers <algorithm> <array> <chrono> <functional> <map> <memory> <optional> <set>
  <span> <string> <unordered_map> <unordered_set> <variant> <vector>)
polycert_precompile(standard_library ${standard_headers})

# polycert_room(NAME DEPENDENCY...): the current folder's sources, except main.cpp, as the static
# library polycert_NAME.
function(polycert_room name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(polycert_${name} STATIC ${sources})
  target_include_directories(polycert_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_features(polycert_${name} PUBLIC cxx_std_20)
  target_link_libraries(polycert_${name} PUBLIC ${ARGN})
  target_precompile_headers(polycert_${name} REUSE_FROM standard_library)
endfunction()

# polycert_subfolders(): every folder below the current one that has a CMakeLists.txt.
function(polycert_subfolders)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list ${lists})
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()
