// The places where a run can fail.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>

namespace polycert {

// From 1; columns count code points.
struct Position {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  auto operator<=>(const Position&) const = default;
};

// Line 0 speaks of the whole file.
struct Message {
  Position at;
  std::string text;
  void fields(auto& wire) { wire(at, text); }
};

// Only C has the last two.
enum class CheckKind : std::uint8_t {
  assertion,
  division,
  bounds,
  overflow,
  uninitialized,
  pointer,
  conversion
};

constexpr std::array<const char*, 7> check_kind_names{
    "assert", "division", "bounds", "overflow", "uninitialized", "pointer", "conversion"};
inline const char* name_of(CheckKind kind) { return check_kind_names[static_cast<int>(kind)]; }

// The way back from `name_of`, given the table of names.
template <class Enum, std::size_t count>
std::optional<Enum> named(const std::array<const char*, count>& names, const std::string& name) {
  for (std::size_t i = 0; i < count; ++i) {
    if (name == names[i]) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

struct Check {
  Position at;
  CheckKind kind = CheckKind::assertion;
  auto operator<=>(const Check&) const = default;
};

using CheckId = std::uint32_t;

}  // namespace polycert
