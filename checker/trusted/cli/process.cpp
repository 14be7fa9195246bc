#include "trusted/cli/process.hpp"

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>

namespace certcheck {

namespace {

constexpr int kMebibyte = 1 << 20;
constexpr int kHeapIncrement = 32 * kMebibyte;
constexpr size_t kStackSize = 128 * kMebibyte;

}  // namespace

void prepare_heap() {
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, kHeapIncrement);
  mallopt(M_TOP_PAD, kHeapIncrement);
  char* const start = static_cast<char*>(sbrk(0));
  // This makes the heap grow once.
  void* volatile block = std::malloc(kMebibyte);
  std::free(block);
  madvise(start, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
}

void enlarge_thread_stacks() {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackSize);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
}

}  // namespace certcheck
