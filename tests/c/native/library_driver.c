// Runs the model of the C library, whose names have the prefix `model_`, beside the real one.
// Usage: driver strings|numbers|printing|scanning|mathematics TRIALS
#define _GNU_SOURCE
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "primitives.h"

#define MODEL(f)                    \
  ({                                \
    extern __typeof__(f) model_##f; \
    model_##f;                      \
  })
#define COUNT(list) (sizeof list / sizeof *list)
#define PICK(...)                                     \
  ({                                                  \
    static const char* const words[] = {__VA_ARGS__}; \
    words[below(COUNT(words))];                       \
  })

int* model___errno_location(void);

static char trial[300];
static long compared, differences;

static unsigned below(unsigned n) { return (unsigned)random() % n; }

static uint64_t random_bits(void) {
  return (uint64_t)random() << 42 ^ (uint64_t)random() << 21 ^ (uint64_t)random();
}

static void expect(int holds, const char* what) {
  compared++;
  if (!holds && differences++ < 20) printf("%s differs on %s\n", what, trial);
}

static void reset(void) {
  errno = *model___errno_location() = 0;
  approximations = 0;
}

static int same_errno(void) { return errno == *model___errno_location(); }
static int sign_of(long n) { return (n > 0) - (n < 0); }

static void random_text(char* s, unsigned longest, const char* alphabet) {
  const unsigned length = below(longest + 1);
  for (unsigned i = 0; i < length; i++) s[i] = alphabet[below(strlen(alphabet))];
  s[length] = 0;
}

#define SAME(f, ...) expect(f(__VA_ARGS__) == MODEL(f)(__VA_ARGS__), #f)
#define SAME_SIGN(f, ...) expect(sign_of(f(__VA_ARGS__)) == sign_of(MODEL(f)(__VA_ARGS__)), #f)
// The function writes to a copy of `start`.
#define SAME_EFFECT(start, f, ...)                                         \
  {                                                                        \
    __typeof__(start) real, model;                                         \
    memcpy(real, start, sizeof real);                                      \
    memcpy(model, start, sizeof model);                                    \
    const long offset = (char*)f(real, __VA_ARGS__) - (char*)real;         \
    expect((char*)MODEL(f)(model, __VA_ARGS__) - (char*)model == offset && \
               memcmp(real, model, sizeof real) == 0,                      \
           #f);                                                            \
  }

static int by_first_byte(const void* a, const void* b) { return *(char*)a - *(char*)b; }

static void tokens(const char* text, const char* separators) {
  char real[32] = "", model[32] = "", *a = strcpy(real, text), *b = strcpy(model, text);
  do {
    a = strtok(a, separators);
    b = MODEL(strtok)(b, separators);
    expect(a == NULL ? b == NULL : a - real == b - model && !memcmp(real, model, 32), "strtok");
  } while (a != NULL && (a = b = NULL, 1));
  char *real_rest = strcpy(real, text), *model_rest = strcpy(model, text);
  while (real_rest != NULL) {
    expect(!strcmp(strsep(&real_rest, separators), MODEL(strsep)(&model_rest, separators)) &&
               !real_rest == !model_rest,
           "strsep");
  }
}

static void strings(void) {
  char a[32], b[32];
  wchar_t u[32], v[32];
  memset(a, 'x', sizeof a);
  memset(b, 'y', sizeof b);
  random_text(a, 10, "aAb, \xe9");
  random_text(b, 3, "aAb, \xe9");
  for (int i = 0; i < 32; i++) u[i] = a[i], v[i] = b[i];
  const size_t n = below(12);
  const int c = "ab,\xe9"[below(5)], k = (int)below(257) - 1;
  snprintf(trial, sizeof trial, "'%s' '%s' %zu %d %d", a, b, n, c, k);
  SAME(strlen, a), SAME(strnlen, a, n), SAME(strchr, a, c), SAME(strrchr, a, c);
  SAME(memchr, a, c, n), SAME(strstr, a, b), SAME(strspn, a, b), SAME(strcspn, a, b);
  SAME(strpbrk, a, b), SAME(wcslen, u), SAME(wcsnlen, u, n), SAME(wcschr, u, c);
  SAME(wcsrchr, u, c), SAME(wmemchr, u, c, n), SAME(wcsstr, u, v);
  SAME_SIGN(strcmp, a, b), SAME_SIGN(strncmp, a, b, n), SAME_SIGN(memcmp, a, b, n);
  SAME_SIGN(strcasecmp, a, b), SAME_SIGN(strncasecmp, a, b, n), SAME_SIGN(wcscmp, u, v);
  SAME_SIGN(wcsncmp, u, v, n), SAME_SIGN(wmemcmp, u, v, n);
  SAME_EFFECT(a, strcpy, b) SAME_EFFECT(a, stpcpy, b) SAME_EFFECT(a, strncpy, b, n);
  SAME_EFFECT(a, strcat, b) SAME_EFFECT(a, strncat, b, n) SAME_EFFECT(a, mempcpy, b, n);
  SAME_EFFECT(u, wcscpy, v) SAME_EFFECT(u, wcsncpy, v, n) SAME_EFFECT(u, wcscat, v);
  SAME_EFFECT(u, wcsncat, v, n) SAME_EFFECT(u, wmemset, c, n) SAME_EFFECT(u, wmemcpy, v, n);
  SAME(isalnum, k), SAME(isalpha, k), SAME(isblank, k), SAME(iscntrl, k), SAME(isdigit, k);
  SAME(isgraph, k), SAME(islower, k), SAME(isprint, k), SAME(ispunct, k), SAME(isspace, k);
  SAME(isupper, k), SAME(isxdigit, k), SAME(tolower, k), SAME(toupper, k), SAME(ffs, k);
  tokens(a, b);
  char sorted[32];
  memcpy(sorted, a, sizeof a);
  qsort(a, n, 2, by_first_byte);
  MODEL(qsort)(sorted, n, 2, by_first_byte);
  for (size_t i = 0; i < n; i++) expect(a[2 * i] == sorted[2 * i], "qsort");
  SAME(bsearch, b, a, n, 2, by_first_byte);
}

static void random_number(char* s) {
  char digits[32];
  random_text(digits, below(4) ? 4 : 22, below(4) ? "0123456789" : "0019afZ");
  sprintf(s, "%s%s%s%s%s", PICK("", "", " \t"), PICK("", "", "-", "+"),
          PICK("", "", "", "", "", "0", "0x", ".", "inf", "INFINITY", "nan", "9223372036854775808",
               "18446744073709551615", "2147483648"),
          digits, PICK("", "", "", ".", ".25", ".1e3", "e-7", "e", "e+", "p2", "e400", " 7", ","));
}

#define SAME_NUMBER(f, ...)                                                       \
  {                                                                               \
    char *real_end, *model_end;                                                   \
    reset();                                                                      \
    const __auto_type model = MODEL(f)(s, &model_end __VA_OPT__(, ) __VA_ARGS__); \
    const __auto_type real = f(s, &real_end __VA_OPT__(, ) __VA_ARGS__);          \
    expect(real_end == model_end, #f);                                            \
    if (!approximations) expect(same_real(real, model) && same_errno(), #f);      \
  }

// A long double holds every integer of 64 bits.
static int same_real(long double a, long double b) {
  return a != a ? b != b : a == b && !signbit(a) == !signbit(b);
}

static void numbers(void) {
  char s[100];
  random_number(s);
  const int base = (int[]){0, 0, 10, 10, 16, 8, 2, 36}[below(8)];
  snprintf(trial, sizeof trial, "'%s' in base %d", s, base);
  SAME_NUMBER(strtol, base) SAME_NUMBER(strtoul, base) SAME_NUMBER(strtoll, base);
  SAME_NUMBER(strtoull, base) SAME_NUMBER(strtof) SAME_NUMBER(strtod) SAME_NUMBER(strtold);
  reset();
  expect(MODEL(atoi)(s) == atoi(s) || approximations, "atoi");
}

// An approximation takes its largest value, so its text must be at least as long as the real one.
#define SAME_TEXT(...)                                                         \
  {                                                                            \
    char real[64] = {[0 ... 63] = '~'}, model[64] = {[0 ... 63] = '~'};        \
    reset();                                                                   \
    const int length = MODEL(snprintf)(model, capacity, format, __VA_ARGS__);  \
    const int real_length = snprintf(real, capacity, format, __VA_ARGS__);     \
    expect(approximations ? length >= real_length                              \
                          : length == real_length && !memcmp(real, model, 64), \
           "snprintf");                                                        \
  }

static long double random_real(void) {
  static const long double edges[] = {0,
                                      0.5,
                                      1,
                                      1.5,
                                      2,
                                      2.5,
                                      3,
                                      10,
                                      0x1p23,
                                      0x1p52,
                                      0x1p63,
                                      INFINITY,
                                      NAN,
                                      FLT_MAX,
                                      FLT_MIN,
                                      DBL_MAX,
                                      DBL_MIN,
                                      LDBL_MIN,
                                      LDBL_MAX,
                                      FLT_TRUE_MIN,
                                      DBL_TRUE_MIN,
                                      0.49999999999999994,
                                      999999999.9999999};
  const long double sign = below(2) ? -1 : 1;
  switch (below(4)) {
    case 0: return sign * edges[below(COUNT(edges))];
    case 1: return sign * below(60) / 4;
    case 2: return sign * ldexpl(random_bits(), (int)below(80) - 70);
    default: return sign * ldexpl(random_bits(), (int)below(2300) - 1200);
  }
}

static void printing(void) {
  const char conversion = "diuoxXcsfegap"[below(13)];
  const int is_integer = strchr("diuoxX", conversion) != NULL;
  const char* size = is_integer ? PICK("", "", "hh", "h", "l", "ll", "j", "z", "t") : "";
  char flags[4], format[40];
  random_text(flags, 3, strchr("csp", conversion) ? "-" : "-+ #0");
  sprintf(format, "%%%%<%%%s*%s%s%c>", flags,
          strchr("cp", conversion) ? "" : PICK("", "", ".", ".0", ".3", ".21"), size, conversion);
  const int width = below(2) ? 0 : (int)below(50) - 25;
  const size_t capacity = below(3) ? 64 : below(12);
  const long n = below(4) ? (long)random_bits() >> below(64) : below(2) ? 0 : LONG_MIN;
  const double x = (double)random_real();
  snprintf(trial, sizeof trial, "'%s' %d %zu %ld %a", format, width, capacity, n, x);
  takes_largest = 1;
  if (conversion == 's') {
    SAME_TEXT(width, "a text \xe9" + (n & 7));
  } else if (conversion == 'p') {
    SAME_TEXT(width, (void*)n);
  } else if (strchr("fega", conversion)) {
    SAME_TEXT(width, x);
  } else if (*size == 0 || *size == 'h') {
    SAME_TEXT(width, (int)n);
  } else {
    SAME_TEXT(width, n);
  }
}

static void scanning(void) {
  char s[300], format[100] = "";
  random_number(s);
  strcat(s, PICK("", " ", ",", "%", " ab-c]"));
  if (below(2)) random_number(s + strlen(s));
  for (int i = 0; i < 3; i++) {
    sprintf(format + strlen(format), "%s%%%s%s", PICK("", "", "", " ", ",", "%%"),
            PICK("", "", "", "*", "1", "3"),
            PICK("d", "d", "hhd", "ld", "i", "u", "hu", "x", "llo", "f", "lf", "s", "c", "n",
                 "[0-9]", "[^,]", "[]a-c-]"));
  }
  snprintf(trial, sizeof trial, "'%s' '%s'", s, format);
  _Alignas(16) char real[3][304] = {0}, model[3][304] = {0};
  reset();
  const int count = MODEL(sscanf)(s, format, model[0], model[1], model[2]);
  expect(count == sscanf(s, format, real[0], real[1], real[2]), "the result of sscanf");
  if (!approximations) expect(memcmp(real, model, sizeof real) == 0, "sscanf");
}

// An approximation is a sign and a magnitude, so its two ends show its range.
#define WITHIN(f, ...)                                                                  \
  {                                                                                     \
    reset();                                                                            \
    takes_largest = 0;                                                                  \
    const long double low = MODEL(f)(__VA_ARGS__), real = f(__VA_ARGS__);               \
    if (!approximations) {                                                              \
      expect(same_real(real, low) && same_errno(), #f);                                 \
    } else if (sizeof f(__VA_ARGS__) <= sizeof(double) &&                               \
               _Generic(f(__VA_ARGS__), float : 1, double : 1, default : 0)) {          \
      takes_largest = 1;                                                                \
      const long double high = MODEL(f)(__VA_ARGS__);                                   \
      expect(fabsl(real) <= fabsl(high) &&                                              \
                 (!signbit(real) == !signbit(low) || !signbit(real) == !signbit(high)), \
             #f);                                                                       \
    }                                                                                   \
  }

// glibc departs from the standard in the sign of a zero remainder by a tiny number, and in powl of
// minus infinity and a huge exponent.
#define MATHEMATICS(T, S)                                                                      \
  {                                                                                            \
    const T x = (T)random_real(), y = (T)random_real(), z = (T)random_real();                  \
    const int n = (int)below(4400) - 2200 >> below(8);                                         \
    snprintf(trial, sizeof trial, "%La %La %La %d", 1.0L * x, 1.0L * y, 1.0L * z, n);          \
    WITHIN(fabs##S, x) WITHIN(floor##S, x) WITHIN(ceil##S, x) WITHIN(trunc##S, x);             \
    WITHIN(round##S, x) WITHIN(rint##S, x) WITHIN(lround##S, x) WITHIN(llrint##S, x);          \
    WITHIN(sqrt##S, x) WITHIN(logb##S, x) WITHIN(ilogb##S, x) WITHIN(ldexp##S, x, n);          \
    WITHIN(copysign##S, x, y) WITHIN(fmin##S, x, y) WITHIN(fmax##S, x, y);                     \
    WITHIN(fdim##S, x, y) WITHIN(fmod##S, x, y);                                               \
    if (fabsl(y) > 0x1p-1000) WITHIN(remainder##S, x, y);                                      \
    WITHIN(sin##S, x) WITHIN(cos##S, x) WITHIN(tan##S, x) WITHIN(asin##S, x);                  \
    WITHIN(acos##S, x) WITHIN(atan##S, x) WITHIN(sinh##S, x) WITHIN(cosh##S, x);               \
    WITHIN(tanh##S, x) WITHIN(asinh##S, x) WITHIN(acosh##S, x) WITHIN(atanh##S, x);            \
    WITHIN(exp##S, x) WITHIN(exp2##S, x) WITHIN(expm1##S, x) WITHIN(log##S, x);                \
    WITHIN(log2##S, x) WITHIN(log10##S, x) WITHIN(log1p##S, x) WITHIN(cbrt##S, x);             \
    WITHIN(erf##S, x) WITHIN(erfc##S, x) WITHIN(tgamma##S, x) WITHIN(lgamma##S, x);            \
    WITHIN(atan2##S, x, y);                                                                    \
    if (x != -INFINITY || fabsl(y) < 0x1p63) WITHIN(pow##S, x, y);                             \
    WITHIN(hypot##S, x, y);                                                                    \
    WITHIN(nextafter##S, x, y) WITHIN(fma##S, x, y, z);                                        \
    int e, model_e;                                                                            \
    T whole, model_whole;                                                                      \
    expect(same_real(frexp##S(x, &e), MODEL(frexp##S)(x, &model_e)) && e == model_e, "frexp"); \
    expect(same_real(modf##S(x, &whole), MODEL(modf##S)(x, &model_whole)) &&                   \
               same_real(whole, model_whole),                                                  \
           "modf");                                                                            \
  }

static void mathematics(void) {
  MATHEMATICS(float, f) MATHEMATICS(double, ) MATHEMATICS(long double, l)
}

int main(int count, char** arguments) {
  static const struct {
    const char* name;
    void (*run)(void);
  } groups[] = {{"strings", strings},
                {"numbers", numbers},
                {"printing", printing},
                {"scanning", scanning},
                {"mathematics", mathematics}};
  static long i, given_up;
  static size_t group;
  while (strcmp(groups[group].name, arguments[1]) != 0) group++;
  const long trials = atol(arguments[2]);
  srandom(1);
  for (; i < trials; i++) {
    if (setjmp(giving_up) == 0) {
      groups[group].run();
    } else {
      given_up++;
    }
  }
  printf("%ld comparisons, %ld differences, %ld trials given up\n", compared, differences,
         given_up);
  return differences != 0 || given_up > trials / 5;
}
