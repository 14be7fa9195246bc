find_package(nlohmann_json 3 REQUIRED)
polycert_room(audit polycert_portfolio polycert_horn fmt::fmt-header-only nlohmann_json::nlohmann_json)
