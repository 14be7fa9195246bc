polycert_room(system)
