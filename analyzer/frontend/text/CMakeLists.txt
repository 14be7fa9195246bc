polycert_room(text polycert_ir)
