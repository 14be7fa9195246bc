#include "analyzer/system/stack.hpp"

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>

namespace polycert {

namespace {

// Linux leaves 128 MiB free below the stack, whatever the limit was at the start.
constexpr std::size_t large_stack = std::size_t{120} << 20;

}  // namespace

bool enlarge_stack() {
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0) return false;
  if (limit.rlim_cur >= large_stack) return true;
  limit.rlim_cur = std::min<rlim_t>(large_stack, limit.rlim_max);
  return setrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur == large_stack;
}

void with_large_stack(std::function<void()> work) {
  // A thread makes the allocator and shared pointers slower, so it is the second choice.
  if (enlarge_stack()) return work();
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, large_stack);
  const auto start = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_t thread{};
  const bool has_started = pthread_create(&thread, &attributes, start, &work) == 0;
  pthread_attr_destroy(&attributes);
  if (!has_started) return work();
  pthread_join(thread, nullptr);
}

}  // namespace polycert
