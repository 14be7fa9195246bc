// What can be said of a file, and of a check.
#pragma once

#include <array>
#include <cstdint>

namespace polycert {

// In the order of the exit statuses.
enum class Verdict : std::uint8_t { safe, unsafe, unknown, error, invalid };
enum class Status : std::uint8_t { proved, failed, open };
enum class Language : std::uint8_t { w, horn, c };

constexpr std::array<const char*, 5> verdict_names{"safe", "unsafe", "unknown", "error", "invalid"};
constexpr std::array<const char*, 3> status_names{"proved", "failed", "open"};
inline const char* name_of(Verdict verdict) { return verdict_names[static_cast<int>(verdict)]; }
inline const char* name_of(Status status) { return status_names[static_cast<int>(status)]; }

// A failure outweighs a doubt, and a doubt a proof.
inline Status worse(Status a, Status b) {
  return a == Status::proved || b == Status::failed ? b : a;
}

}  // namespace polycert
