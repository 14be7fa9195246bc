// What the whole model shares: preconditions, errno, lengths and allocation.
//
// The files of this folder are one translation unit, in order of name. A program may define any
// library function for itself, so these call only static helpers, never each other.
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <polycert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <wchar.h>

// A pointer must be valid even where a length of 0 means that it is not used.
static void require_pointer(const void* p) {
  if (p == NULL) __polycert_fail(POLYCERT_POINTER);
}

// The bytes need not be initialised.
static void require_bytes(const void* p, size_t n) {
  require_pointer(p);
  if (n == 0) return;
  if (n > PTRDIFF_MAX) __polycert_fail(POLYCERT_BOUNDS);
  char copy;
  __builtin_memmove(&copy, p, 1);
  __builtin_memmove(&copy, (const char*)p + (n - 1), 1);
}

static void require_apart(const void* a, size_t n, const void* b, size_t m) {
  if (__polycert_overlap(a, n, b, m)) __polycert_fail(POLYCERT_POINTER);
}

// The size of an array, which no object could have if it is too large.
static size_t bytes_of(size_t count, size_t size) {
  if (size != 0 && count > PTRDIFF_MAX / size) __polycert_fail(POLYCERT_BOUNDS);
  return count * size;
}

// Until the program first asks for errno, an arbitrary value is only owed. So a program that never
// does takes no approximation for it.
static int error_number, is_errno_watched, is_errno_owed;

static void set_errno(int value) {
  error_number = value;
  is_errno_owed = 0;
}

static void spoil_errno(void) {
  if (is_errno_watched) {
    error_number = (int)__polycert_approximation(INT_MIN, INT_MAX);
  } else {
    is_errno_owed = 1;
  }
}

static int* watch_errno(void) {
  is_errno_watched = 1;
  if (is_errno_owed) spoil_errno();
  is_errno_owed = 0;
  return &error_number;
}

int* __errno_location(void) { return watch_errno(); }
int* __errno(void) { return watch_errno(); }  // Newlib's name.

static size_t length_of(const char* s) {
  size_t i = 0;
  while (s[i] != 0) i++;
  return i;
}

static size_t length_within(const char* s, size_t limit) {
  require_pointer(s);
  size_t i = 0;
  while (i < limit && s[i] != 0) i++;
  return i;
}

static size_t wide_length_of(const wchar_t* s) {
  size_t i = 0;
  while (s[i] != 0) i++;
  return i;
}

static size_t wide_length_within(const wchar_t* s, size_t limit) {
  require_pointer(s);
  size_t i = 0;
  while (i < limit && s[i] != 0) i++;
  return i;
}

static int allocation_fails(int is_too_large) {
  const int is_chosen = __polycert_allocation_can_fail() && __polycert_input(0, 1);
  if (!is_chosen && !is_too_large) return 0;
  set_errno(ENOMEM);
  return 1;
}

static void* allocate(size_t n) {
  return allocation_fails(n > PTRDIFF_MAX) ? NULL : __polycert_allocate(n, 0);
}

static uint32_t input_32_bits(void) { return (uint32_t)__polycert_input(0, UINT32_MAX); }
static uint64_t input_64_bits(void) { return (uint64_t)__polycert_input(INT64_MIN, INT64_MAX); }
