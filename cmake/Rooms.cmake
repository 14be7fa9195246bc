# polycert_room(NAME DEPENDENCY...): the current folder's sources, except main.cpp, as the static
# library polycert_NAME.
function(polycert_room name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(polycert_${name} STATIC ${sources})
  target_include_directories(polycert_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_features(polycert_${name} PUBLIC cxx_std_20)
  target_link_libraries(polycert_${name} PUBLIC ${ARGN})
endfunction()

# polycert_subfolders(): every folder below the current one that has a CMakeLists.txt.
function(polycert_subfolders)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list ${lists})
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()
