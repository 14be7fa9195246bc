polycert_subfolders()
