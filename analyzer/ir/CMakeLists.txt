find_package(Boost 1.74 REQUIRED)
polycert_room(ir polycert_numeric polycert_system)
target_include_directories(polycert_ir SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})
