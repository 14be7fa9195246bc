find_package(Boost 1.74 REQUIRED)
polycert_room(transforms polycert_logic polycert_while)
target_include_directories(polycert_transforms SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})
