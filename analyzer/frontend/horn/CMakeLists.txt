polycert_room(horn polycert_text)
