#include "analyzer/report/c_harness_library.hpp"

#include <algorithm>
#include <array>

namespace polycert {

namespace {

constexpr std::array<StandIn, 6> allocators{{
    {"malloc", "void *", "size_t n", "  return POLYCERT_FAILS ? 0 : POLYCERT_REAL(malloc)(n);\n"},
    {"calloc", "void *", "size_t count, size_t n",
     "  return POLYCERT_FAILS ? 0 : POLYCERT_REAL(calloc)(count, n);\n"},
    {"realloc", "void *", "void *p, size_t n",
     "  return POLYCERT_FAILS ? 0 : POLYCERT_REAL(realloc)(p, n);\n"},
    {"aligned_alloc", "void *", "size_t alignment, size_t n",
     "  return POLYCERT_FAILS ? 0 : POLYCERT_REAL(memalign)(alignment, n);\n"},
    {"strdup", "char *", "const char *s",
     "  return POLYCERT_FAILS ? 0 : polycert_copy(s, (size_t)-1);\n"},
    {"strndup", "char *", "const char *s, size_t n",
     "  return POLYCERT_FAILS ? 0 : polycert_copy(s, n);\n"},
}};

constexpr std::string_view next = "  return POLYCERT_NEXT;\n";

constexpr std::string_view scan = R"(  __builtin_va_list targets;
  int result;
  __builtin_va_start(targets, format);
  result = polycert_scan(format, targets, values, sizeof values / sizeof *values, &next);
  __builtin_va_end(targets);
  return result;
)";

constexpr std::array<StandIn, 16> others{{
    {"rand", "int", "void", next},
    {"random", "long", "void", next},
    {"clock", "long", "void", next},
    {"getchar", "int", "void", next},
    {"getc", "int", "FILE *stream", next},
    {"fgetc", "int", "FILE *stream", next},
    {"scanf", "int", "const char *format, ...", scan},
    {"fscanf", "int", "FILE *stream, const char *format, ...", scan},
    {"time", "long", "long *copy",
     "  long now = POLYCERT_NEXT;\n  if (copy) *copy = now;\n  return now;\n"},
    {"fopen", "FILE *", "const char *path, const char *mode",
     "  return POLYCERT_NEXT ? 0 : tmpfile();\n"},
    {"fgets", "char *", "char *s, int size, FILE *stream", R"(  int i = 0, c = 0;
  while (i < size - 1 && c != '\n' && (c = POLYCERT_NEXT) != EOF) s[i++] = c;
  if (size <= 0 || (c == EOF && i == 0)) return 0;
  s[i] = 0;
  return s;
)"},
    {"gets", "char *", "char *s", R"(  int i = 0, c;
  while ((c = POLYCERT_NEXT) != EOF && c != '\n') s[i++] = c;
  if (c == EOF && i == 0) return 0;
  s[i] = 0;
  return s;
)"},
    {"Frama_C_nondet", "int", "int a, int b", "  return POLYCERT_NEXT ? b : a;\n"},
    {"Frama_C_nondet_ptr", "void *", "void *a, void *b", "  return POLYCERT_NEXT ? b : a;\n"},
    {"Frama_C_float_interval", "float", "float low, float high",
     "  union { unsigned bits; float value; } u;\n  u.bits = POLYCERT_NEXT;\n  return u.value;\n"},
    {"Frama_C_double_interval", "double", "double low, double high",
     "  union { long long bits; double value; } u;\n  u.bits = POLYCERT_NEXT;\n"
     "  return u.value;\n"},
}};

template <std::size_t count>
const StandIn* find_in(const std::array<StandIn, count>& table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &StandIn::name);
  return found == table.end() ? nullptr : &*found;
}

}  // namespace

const StandIn* stand_in_for(std::string_view function) {
  return is_allocator(function) ? find_in(allocators, function) : find_in(others, function);
}

bool is_allocator(std::string_view function) { return find_in(allocators, function) != nullptr; }

const std::string_view allocation_support = R"(
/* Allocation goes to the sanitizer if there is one. Only the program's own calls can fail. */
extern char __executable_start[], __etext[];
#define POLYCERT_DECLARE(name, parameters) \
  void *__interceptor_##name parameters __attribute__((weak)), *__libc_##name parameters
POLYCERT_DECLARE(malloc, (size_t));
POLYCERT_DECLARE(calloc, (size_t, size_t));
POLYCERT_DECLARE(realloc, (void *, size_t));
POLYCERT_DECLARE(memalign, (size_t, size_t));
#define POLYCERT_REAL(name) (__interceptor_##name ? __interceptor_##name : __libc_##name)
#define POLYCERT_FAILS \
  ((char *)__builtin_return_address(0) >= __executable_start && \
   (char *)__builtin_return_address(0) < __etext && \
   next < sizeof values / sizeof *values && values[next++])
/* The loader allocates before a sanitizer has started. */
#ifdef __clang__
#define POLYCERT_EARLY __attribute__((disable_sanitizer_instrumentation, no_sanitize("undefined")))
#else
#define POLYCERT_EARLY __attribute__((no_sanitize_address, no_sanitize_undefined))
#endif

__attribute__((unused)) static char *polycert_copy(const char *s, size_t limit) {
  size_t n = 0;
  char *copy;
  while (n < limit && s[n]) n++;
  copy = POLYCERT_REAL(calloc)(n + 1, 1);
  while (copy && n-- > 0) copy[n] = s[n];
  return copy;
}
)";

const std::string_view scanning_support = R"(
/* Each conversion takes whether it succeeds, then its value. */
static int polycert_scan(const char *f, __builtin_va_list targets, const long long *values,
                         unsigned long count, unsigned long *next) {
#define POLYCERT_SCANNED (polycert_expect(*next < count), values[(*next)++])
  int assigned = 0;
  while (*f) {
    long width = 0, i;
    int is_skipped, shorts = 0, longs = 0;
    char conversion, *p;
    if (*f++ != '%') continue;
    f += is_skipped = *f == '*';
    while (*f >= '0' && *f <= '9') width = 10 * width + *f++ - '0';
    for (; *f && __builtin_strchr("hlLjzt", *f); f++) {
      shorts += *f == 'h';
      longs += *f == 'h' ? 0 : *f == 'L' || *f == 'j' ? 2 : 1;
    }
    if (!(conversion = *f++)) break;
    if (conversion == '[') f = __builtin_strchr(f + (*f == '^') + 1, ']') + 1;
    if (is_skipped || conversion == '%') continue;
    p = __builtin_va_arg(targets, char *);
    if (conversion == 'n') continue;
    if (!POLYCERT_SCANNED) return assigned ? assigned : POLYCERT_SCANNED;
    assigned++;
    if (conversion == 'c') {
      for (i = 0; i < (width ? width : 1); i++) p[i] = POLYCERT_SCANNED;
    } else if (conversion == 's' || conversion == '[') {
      for (i = 0; (!width || i < width) && (p[i] = POLYCERT_SCANNED); i++) continue;
      p[i] = 0;
    } else if (longs > 1 || (longs && __builtin_strchr("aefgAEFG", conversion))) {
      *(long long *)p = POLYCERT_SCANNED;
    } else if (longs || conversion == 'p') {
      *(long *)p = POLYCERT_SCANNED;
    } else if (shorts > 1) {
      *p = POLYCERT_SCANNED;
    } else if (shorts) {
      *(short *)p = POLYCERT_SCANNED;
    } else {
      *(int *)p = POLYCERT_SCANNED;
    }
  }
  return assigned;
}
)";

}  // namespace polycert
