// The heap. Each allocation takes one input, which says whether it fails.

void* malloc(size_t n) { return allocate(n); }

void* calloc(size_t count, size_t size) {
  if (allocation_fails(size != 0 && count > PTRDIFF_MAX / size)) return NULL;
  return __polycert_allocate(count * size, 1);
}

void* aligned_alloc(size_t alignment, size_t n) {
  if (alignment == 0 || (alignment & (alignment - 1)) != 0) __polycert_give_up();
  return allocate(n);
}

int posix_memalign(void** result, size_t alignment, size_t n) {
  if (alignment < sizeof(void*) || (alignment & (alignment - 1)) != 0) return EINVAL;
  void* p = allocate(n);
  if (p == NULL) return ENOMEM;
  *result = p;
  return 0;
}

void free(void* p) {
  if (p != NULL) __polycert_release(p);
}

// The object always moves, so every use of the old pointer is found.
static void* reallocate(void* p, size_t n) {
  if (p == NULL) return allocate(n);
  const size_t old_size = __polycert_size(p);
  if (allocation_fails(n > PTRDIFF_MAX)) return NULL;
  void* moved = NULL;
  if (n != 0) {
    moved = __polycert_allocate(n, 0);
    __builtin_memmove(moved, p, n < old_size ? n : old_size);
  }
  __polycert_release(p);
  return moved;
}

void* realloc(void* p, size_t n) { return reallocate(p, n); }

void* reallocarray(void* p, size_t count, size_t size) {
  return reallocate(p, size != 0 && count > PTRDIFF_MAX / size ? SIZE_MAX : count * size);
}
