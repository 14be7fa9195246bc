polycert_room(portfolio polycert_engines)
file(GLOB parts CONFIGURE_DEPENDS */*.cpp)
target_sources(polycert_portfolio PRIVATE ${parts})
