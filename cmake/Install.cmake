# The manual, and the kernel and the domains as a library. Each program installs itself.

file(GLOB man_pages CONFIGURE_DEPENDS docs/man/*.1)
install(FILES ${man_pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR}
  PATTERN man EXCLUDE PATTERN *.cert EXCLUDE)

foreach(room numeric system ir polyhedra domains)
  set_target_properties(polycert_${room} PROPERTIES EXPORT_NAME ${room})
  install(TARGETS polycert_${room} EXPORT PolycertTargets INCLUDES DESTINATION
    ${CMAKE_INSTALL_INCLUDEDIR}/polycert ${CMAKE_INSTALL_INCLUDEDIR}/polycert/detail)
endforeach()

# The table in docs/library.md is the list of public headers.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS docs/library.md)
file(READ docs/library.md manual)
string(REGEX MATCHALL "analyzer/[a-z_/]+\\.hpp" pending "${manual}")
set(public_headers ${pending})
set(seen)
while(pending)
  list(POP_FRONT pending header)
  if(header IN_LIST seen)
    continue()
  endif()
  list(APPEND seen ${header})
  # What only the private members of a public class need goes apart.
  set(root ${CMAKE_INSTALL_INCLUDEDIR}/polycert)
  if(NOT header IN_LIST public_headers)
    string(APPEND root /detail)
  endif()
  get_filename_component(folder ${header} DIRECTORY)
  install(FILES ${header} DESTINATION ${root}/${folder})
  file(STRINGS ${header} includes REGEX "^#include \"")
  list(TRANSFORM includes REPLACE "^#include \"(.*)\".*" "\\1")
  list(APPEND pending ${includes})
endwhile()

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Polycert)
install(EXPORT PolycertTargets NAMESPACE Polycert:: DESTINATION ${package_folder})
write_basic_package_version_file(PolycertConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/PolycertConfig.cmake ${PROJECT_BINARY_DIR}/PolycertConfigVersion.cmake
  DESTINATION ${package_folder})
