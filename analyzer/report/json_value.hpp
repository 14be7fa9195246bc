// The JSON library, for the formats that are written with it.
#pragma once

#include <nlohmann/json.hpp>

namespace polycert {

using Json = nlohmann::ordered_json;

// In ASCII, so that no name can drive a terminal. Bytes that are not UTF-8 become U+FFFD.
inline std::string written(const Json& value, int indent = -1) {
  return value.dump(indent, ' ', true, Json::error_handler_t::replace);
}

}  // namespace polycert
