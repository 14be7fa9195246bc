# `cpack -G DEB`.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VENDOR "The Polycert project")
set(CPACK_PACKAGE_CONTACT "The Polycert project")
set(CPACK_PACKAGE_DESCRIPTION
  "verify infers loop invariants or finds a failing run, and writes a certificate.
certcheck, a small separate program, checks the certificate against the source.
The polyhedra kernel and the abstract domains come as a C++ library too.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(TARGET polycert-lower-c)
  # Clang's libraries, and the headers that C programs include, which no library brings.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libclang-cpp19, libllvm19, libclang-common-19-dev, libc6-dev")
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, parallel")
include(CPack)
