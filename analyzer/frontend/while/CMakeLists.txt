polycert_room(while polycert_text)
