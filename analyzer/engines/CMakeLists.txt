polycert_room(engines polycert_domains polycert_while polycert_transforms)
file(GLOB parts CONFIGURE_DEPENDS */*.cpp)
target_sources(polycert_engines PRIVATE ${parts})
