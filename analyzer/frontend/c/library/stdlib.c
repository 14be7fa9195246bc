// The rest of stdlib.h: arithmetic, sorting, the environment and the end of a run.

int abs(int x) { return x < 0 ? -x : x; }
long labs(long x) { return x < 0 ? -x : x; }
long long llabs(long long x) { return x < 0 ? -x : x; }
intmax_t imaxabs(intmax_t x) { return x < 0 ? -x : x; }
div_t div(int x, int y) { return (div_t){x / y, x % y}; }
ldiv_t ldiv(long x, long y) { return (ldiv_t){x / y, x % y}; }
lldiv_t lldiv(long long x, long long y) { return (lldiv_t){x / y, x % y}; }
imaxdiv_t imaxdiv(intmax_t x, intmax_t y) { return (imaxdiv_t){x / y, x % y}; }

int rand(void) { return (int)__polycert_input(0, RAND_MAX); }
long random(void) { return (long)__polycert_input(0, INT32_MAX); }
void srand(unsigned seed) {}
void srandom(unsigned seed) {}

// By insertion, which keeps equal elements in their order. `order` compares `left` and `right`.
#define SORT(order)                                                                          \
  require_pointer(base);                                                                     \
  bytes_of(count, size);                                                                     \
  char* cells = base;                                                                        \
  void* moved = __polycert_allocate(size, 0);                                                \
  for (size_t i = 1; i < count; i++) {                                                       \
    size_t place = i;                                                                        \
    for (; place > 0; place--) {                                                             \
      const char *left = cells + (place - 1) * size, *right = cells + i * size;              \
      if ((order) <= 0) break;                                                               \
    }                                                                                        \
    __builtin_memmove(moved, cells + i * size, size);                                        \
    __builtin_memmove(cells + (place + 1) * size, cells + place * size, (i - place) * size); \
    __builtin_memmove(cells + place * size, moved, size);                                    \
  }                                                                                          \
  __polycert_release(moved)

void qsort(void* base, size_t count, size_t size, int (*compare)(const void*, const void*)) {
  SORT(compare(left, right));
}

void qsort_r(void* base, size_t count, size_t size, int (*compare)(const void*, const void*, void*),
             void* argument) {
  SORT(compare(left, right, argument));
}

void* bsearch(const void* key, const void* base, size_t count, size_t size,
              int (*compare)(const void*, const void*)) {
  require_pointer(base);
  size_t low = 0, high = count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    const char* cell = (const char*)base + middle * size;
    const int order = compare(key, cell);
    if (order == 0) return (void*)cell;
    if (order < 0) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return NULL;
}

// A string that the library owns. It does not start its object, so freeing it fails.
static char* any_string(size_t length) {
  char* object = __polycert_allocate(length + 2, 2);
  object[length + 1] = 0;
  return object + 1;
}

// Short enough that the strings of many calls fit in the front end's memory.
#if PTRDIFF_MAX > 1LL << 48
#define LONGEST_VARIABLE (1LL << 48)
#else
#define LONGEST_VARIABLE (PTRDIFF_MAX - 2)
#endif

// A later call may repeat an earlier one's name, so only the first call's answer is a free input.
char* getenv(const char* name) {
  static int was_called;
  length_of(name);
  const long long length = was_called ? __polycert_approximation(-1, LONGEST_VARIABLE)
                                      : __polycert_input(-1, LONGEST_VARIABLE);
  was_called = 1;
  return length < 0 ? NULL : any_string((size_t)length);
}

enum { MOST_EXIT_HANDLERS = 32 };  // As many as the standard promises.
static void (*exit_handlers[MOST_EXIT_HANDLERS])(void);
static int exit_handler_count;

// The front end runs it as the first destructor of a program that uses atexit.
void __polycert_at_exit(void) {
  while (exit_handler_count > 0) exit_handlers[--exit_handler_count]();
}

int atexit(void (*handler)(void)) {
  if (exit_handler_count >= MOST_EXIT_HANDLERS) __polycert_give_up();
  exit_handlers[exit_handler_count++] = handler;
  return 0;
}

void exit(int status) {
  __polycert_run_destructors();
  __polycert_exit();
}

void abort(void) { __polycert_exit(); }
void _Exit(int status) { __polycert_exit(); }
_Noreturn void _exit(int status) { __polycert_exit(); }
_Noreturn void quick_exit(int status) { __polycert_exit(); }
