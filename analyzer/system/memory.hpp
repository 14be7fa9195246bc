// The memory that processes hold, and the limit on it.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <optional>

namespace polycert {

// What `limit_memory_of_children` set, in this process or an ancestor.
std::optional<std::uint64_t> memory_limit();

// Quick to read, but a page that several processes share counts in each.
std::uint64_t resident_bytes(pid_t process);
// A shared page counts in equal parts, so these add up. It is slow for a large process.
std::uint64_t proportional_bytes(pid_t process);

}  // namespace polycert
