#include "analyzer/cli/memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <array>

#include "analyzer/frontend/text/source.hpp"

namespace polycert {

namespace {

// In the words of the dynamic loader, the C and C++ libraries, GMP, LLVM and Z3.
constexpr std::array failed_allocations{"cannot allocate", "out of memory", "bad_alloc",
                                        "allocation failed"};
// These have other causes too, such as a file system that is mounted `noexec`.
constexpr std::array failed_mappings{"failed to map segment", "cannot map zero-fill",
                                     "resource temporarily unavailable"};

bool is_limited(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

bool lacked_memory(const ProcessResult& result) {
  const std::string said = lower_case(result.err);
  const auto is_said = [&](const char* words) { return said.find(words) != std::string::npos; };
  return result.end == ProcessResult::End::out_of_memory ||
         std::ranges::any_of(failed_allocations, is_said) ||
         (has_address_limit() && std::ranges::any_of(failed_mappings, is_said));
}

bool has_address_limit() { return is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA); }

std::string memory_advice() {
  return std::string("see --memory-limit") + (is_limited(RLIMIT_AS) ? " and ulimit -v" : "") +
         (is_limited(RLIMIT_DATA) ? " and ulimit -d" : "");
}

}  // namespace polycert
