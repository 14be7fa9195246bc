polycert_room(search polycert_engine)
