find_package(nlohmann_json 3 REQUIRED)
polycert_room(report polycert_engine fmt::fmt nlohmann_json::nlohmann_json)
