polycert_room(engine polycert_domains polycert_while polycert_smt)
file(GLOB parts CONFIGURE_DEPENDS guided/*.cpp search/*.cpp simplify/*.cpp)
target_sources(polycert_engine PRIVATE ${parts})
