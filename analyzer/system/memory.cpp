#include "analyzer/system/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>

#include "analyzer/system/process.hpp"

namespace polycert {

// The limit lives in RLIMIT_RSS, which children inherit and Linux leaves to us to enforce. Unlike
// a limit on the address space, it does not count stacks and sanitizers' shadows that lie unused.
void limit_memory_of_children(std::uint64_t bytes) {
  rlimit limit{};
  if (getrlimit(RLIMIT_RSS, &limit) != 0) return;
  limit.rlim_cur = std::min<rlim_t>(bytes, limit.rlim_max);
  setrlimit(RLIMIT_RSS, &limit);
}

std::optional<std::uint64_t> memory_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_RSS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return limit.rlim_cur;
}

std::uint64_t resident_bytes(pid_t process) {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> mapped >> resident;
  return resident * sysconf(_SC_PAGESIZE);
}

std::uint64_t proportional_bytes(pid_t process) {
  std::ifstream summary("/proc/" + std::to_string(process) + "/smaps_rollup");
  for (std::string word; summary >> word;) {
    std::uint64_t kibibytes = 0;
    if (word == "Pss:" && summary >> kibibytes) return kibibytes << 10;
  }
  return resident_bytes(process);
}

}  // namespace polycert
