// string.h and strings.h.

static void* copy_bytes(void* target, const void* source, size_t n) {
  require_pointer(target);
  require_pointer(source);
  require_apart(target, n, source, n);
  __builtin_memmove(target, source, n);
  return target;
}

static void* move_bytes(void* target, const void* source, size_t n) {
  require_pointer(target);
  require_pointer(source);
  __builtin_memmove(target, source, n);
  return target;
}

static void* set_bytes(void* target, int c, size_t n) {
  require_pointer(target);
  __builtin_memset(target, c, n);
  return target;
}

void* memcpy(void* target, const void* source, size_t n) { return copy_bytes(target, source, n); }
void* memmove(void* target, const void* source, size_t n) { return move_bytes(target, source, n); }
void* memset(void* target, int c, size_t n) { return set_bytes(target, c, n); }
void bcopy(const void* source, void* target, size_t n) { move_bytes(target, source, n); }
void bzero(void* target, size_t n) { set_bytes(target, 0, n); }
void explicit_bzero(void* target, size_t n) { set_bytes(target, 0, n); }

void* mempcpy(void* target, const void* source, size_t n) {
  return (char*)copy_bytes(target, source, n) + n;
}

// The comparisons give the difference of the first bytes that differ, as glibc's do, so that a
// program which takes their results for -1 and 1 is found out.
static int compare_bytes(const unsigned char* a, const unsigned char* b, size_t n) {
  require_bytes(a, n);
  require_bytes(b, n);
  for (size_t i = 0; i < n; i++) {
    if (a[i] != b[i]) return a[i] - b[i];
  }
  return 0;
}

static int compare_strings(const char* a, const char* b, size_t limit, int ignores_case) {
  require_pointer(a);
  require_pointer(b);
  for (size_t i = 0; i < limit; i++) {
    const int x = (unsigned char)a[i], y = (unsigned char)b[i];
    const int difference = ignores_case ? lowered(x) - lowered(y) : x - y;
    if (difference != 0 || x == 0 || y == 0) return difference;
  }
  return 0;
}

int memcmp(const void* a, const void* b, size_t n) { return compare_bytes(a, b, n); }
int bcmp(const void* a, const void* b, size_t n) { return compare_bytes(a, b, n); }
int strcmp(const char* a, const char* b) { return compare_strings(a, b, SIZE_MAX, 0); }
int strcoll(const char* a, const char* b) { return compare_strings(a, b, SIZE_MAX, 0); }
int strncmp(const char* a, const char* b, size_t n) { return compare_strings(a, b, n, 0); }
int strcasecmp(const char* a, const char* b) { return compare_strings(a, b, SIZE_MAX, 1); }
int strncasecmp(const char* a, const char* b, size_t n) { return compare_strings(a, b, n, 1); }

size_t strlen(const char* s) { return length_of(s); }
size_t strnlen(const char* s, size_t limit) { return length_within(s, limit); }

// Copies `length` characters to `target + start`, and ends the string there.
static char* append(char* target, size_t start, const char* source, size_t length) {
  require_apart(target, start + length + 1, source, length);
  __builtin_memmove(target + start, source, length);
  target[start + length] = 0;
  return target;
}

char* strcpy(char* target, const char* source) {
  return copy_bytes(target, source, length_of(source) + 1);
}

char* stpcpy(char* target, const char* source) {
  const size_t length = length_of(source);
  return (char*)copy_bytes(target, source, length + 1) + length;
}

char* strncpy(char* target, const char* source, size_t n) {
  const size_t length = length_within(source, n);
  require_pointer(target);
  require_apart(target, n, source, length < n ? length + 1 : n);
  __builtin_memmove(target, source, length);
  __builtin_memset(target + length, 0, n - length);
  return target;
}

char* strcat(char* target, const char* source) {
  return append(target, length_of(target), source, length_of(source));
}

char* strncat(char* target, const char* source, size_t n) {
  return append(target, length_of(target), source, length_within(source, n));
}

static size_t append_within(char* target, size_t start, const char* source, size_t size) {
  const size_t length = length_of(source);
  if (start < size)
    append(target, start, source, length < size - start ? length : size - start - 1);
  return start + length;
}

size_t strlcpy(char* target, const char* source, size_t size) {
  return append_within(target, 0, source, size);
}

size_t strlcat(char* target, const char* source, size_t size) {
  return append_within(target, length_within(target, size), source, size);
}

size_t strxfrm(char* target, const char* source, size_t size) {
  const size_t length = length_of(source);
  if (size != 0) copy_bytes(target, source, length < size ? length + 1 : size);
  return length;
}

static char* duplicate(const char* s, size_t length) {
  char* copy = allocate(length + 1);
  return copy == NULL ? NULL : append(copy, 0, s, length);
}

char* strdup(const char* s) { return duplicate(s, length_of(s)); }
char* strndup(const char* s, size_t limit) { return duplicate(s, length_within(s, limit)); }

void* memchr(const void* p, int c, size_t n) {
  require_pointer(p);
  const char* s = p;
  for (size_t i = 0; i < n; i++) {
    if (s[i] == (char)c) return (char*)s + i;
  }
  return NULL;
}

static char* find_first(const char* s, int c) {
  for (size_t i = 0;; i++) {
    if (s[i] == (char)c) return (char*)s + i;
    if (s[i] == 0) return NULL;
  }
}

static char* find_last(const char* s, int c) {
  for (size_t i = length_of(s) + 1; i > 0; i--) {
    if (s[i - 1] == (char)c) return (char*)s + (i - 1);
  }
  return NULL;
}

char* strchr(const char* s, int c) { return find_first(s, c); }
char* index(const char* s, int c) { return find_first(s, c); }
char* strrchr(const char* s, int c) { return find_last(s, c); }
char* rindex(const char* s, int c) { return find_last(s, c); }

char* strstr(const char* s, const char* part) {
  const size_t length = length_of(s), part_length = length_of(part);
  for (size_t i = 0; i + part_length <= length; i++) {
    size_t same = 0;
    while (same < part_length && s[i + same] == part[same]) same++;
    if (same == part_length) return (char*)s + i;
  }
  return NULL;
}

// The first index from `i` at which the string ends or membership of the set is not `is_member`.
static size_t span(const char* s, size_t i, const char* set, int is_member) {
  length_of(set);
  while (s[i] != 0 && (find_first(set, s[i]) != NULL) == is_member) i++;
  return i;
}

size_t strspn(const char* s, const char* set) { return span(s, 0, set, 1); }
size_t strcspn(const char* s, const char* set) { return span(s, 0, set, 0); }

char* strpbrk(const char* s, const char* set) {
  const size_t i = span(s, 0, set, 0);
  return s[i] == 0 ? NULL : (char*)s + i;
}

static char* next_token(char* s, const char* separators, char** rest) {
  if (s == NULL) s = *rest;
  const size_t start = span(s, 0, separators, 1);
  size_t end = span(s, start, separators, 0);
  if (s[end] != 0) s[end++] = 0;
  *rest = s + end;
  return start == end ? NULL : s + start;
}

char* strtok_r(char* s, const char* separators, char** rest) {
  return next_token(s, separators, rest);
}

char* strtok(char* s, const char* separators) {
  static char* rest;
  return next_token(s, separators, &rest);
}

char* strsep(char** rest, const char* separators) {
  char* s = *rest;
  if (s == NULL) return NULL;
  const size_t end = span(s, 0, separators, 0);
  *rest = NULL;
  if (s[end] != 0) {
    s[end] = 0;
    *rest = s + end + 1;
  }
  return s;
}

// A string that the library owns, and that a later call may overwrite.
static char* any_text(void) {
  static char text[1024];
  __polycert_havoc(text);
  text[__polycert_approximation(0, sizeof text - 1)] = 0;
  text[sizeof text - 1] = 0;
  return text;
}

char* strerror(int number) { return any_text(); }
