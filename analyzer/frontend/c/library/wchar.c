// The string functions of wchar.h.

static size_t wide_bytes(size_t count) { return bytes_of(count, sizeof(wchar_t)); }

wchar_t* wmemcpy(wchar_t* target, const wchar_t* source, size_t n) {
  return copy_bytes(target, source, wide_bytes(n));
}

wchar_t* wmemmove(wchar_t* target, const wchar_t* source, size_t n) {
  return move_bytes(target, source, wide_bytes(n));
}

wchar_t* wmemset(wchar_t* target, wchar_t c, size_t n) {
  require_pointer(target);
  for (size_t i = 0; i < n; i++) target[i] = c;
  return target;
}

static int compare_wide(const wchar_t* a, const wchar_t* b, size_t limit, int stops_at_null) {
  require_pointer(a);
  require_pointer(b);
  for (size_t i = 0; i < limit; i++) {
    if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
    if (stops_at_null && a[i] == 0) break;
  }
  return 0;
}

int wmemcmp(const wchar_t* a, const wchar_t* b, size_t n) {
  require_bytes(a, wide_bytes(n));
  require_bytes(b, wide_bytes(n));
  return compare_wide(a, b, n, 0);
}

int wcscmp(const wchar_t* a, const wchar_t* b) { return compare_wide(a, b, SIZE_MAX, 1); }
int wcsncmp(const wchar_t* a, const wchar_t* b, size_t n) { return compare_wide(a, b, n, 1); }
size_t wcslen(const wchar_t* s) { return wide_length_of(s); }
size_t wcsnlen(const wchar_t* s, size_t limit) { return wide_length_within(s, limit); }

static wchar_t* append_wide(wchar_t* target, size_t start, const wchar_t* source, size_t length) {
  require_apart(target, (start + length + 1) * sizeof(wchar_t), source, length * sizeof(wchar_t));
  __builtin_memmove(target + start, source, length * sizeof(wchar_t));
  target[start + length] = 0;
  return target;
}

wchar_t* wcscpy(wchar_t* target, const wchar_t* source) {
  return copy_bytes(target, source, (wide_length_of(source) + 1) * sizeof(wchar_t));
}

wchar_t* wcsncpy(wchar_t* target, const wchar_t* source, size_t n) {
  const size_t length = wide_length_within(source, n);
  require_pointer(target);
  require_apart(target, wide_bytes(n), source, (length < n ? length + 1 : n) * sizeof(wchar_t));
  __builtin_memmove(target, source, length * sizeof(wchar_t));
  __builtin_memset(target + length, 0, (n - length) * sizeof(wchar_t));
  return target;
}

wchar_t* wcscat(wchar_t* target, const wchar_t* source) {
  return append_wide(target, wide_length_of(target), source, wide_length_of(source));
}

wchar_t* wcsncat(wchar_t* target, const wchar_t* source, size_t n) {
  return append_wide(target, wide_length_of(target), source, wide_length_within(source, n));
}

wchar_t* wcsdup(const wchar_t* s) {
  const size_t length = wide_length_of(s);
  wchar_t* copy = allocate((length + 1) * sizeof(wchar_t));
  return copy == NULL ? NULL : append_wide(copy, 0, s, length);
}

wchar_t* wmemchr(const wchar_t* s, wchar_t c, size_t n) {
  require_pointer(s);
  for (size_t i = 0; i < n; i++) {
    if (s[i] == c) return (wchar_t*)s + i;
  }
  return NULL;
}

wchar_t* wcschr(const wchar_t* s, wchar_t c) {
  for (size_t i = 0;; i++) {
    if (s[i] == c) return (wchar_t*)s + i;
    if (s[i] == 0) return NULL;
  }
}

wchar_t* wcsrchr(const wchar_t* s, wchar_t c) {
  for (size_t i = wide_length_of(s) + 1; i > 0; i--) {
    if (s[i - 1] == c) return (wchar_t*)s + (i - 1);
  }
  return NULL;
}

wchar_t* wcsstr(const wchar_t* s, const wchar_t* part) {
  const size_t length = wide_length_of(s), part_length = wide_length_of(part);
  for (size_t i = 0; i + part_length <= length; i++) {
    if (compare_wide(s + i, part, part_length, 0) == 0) return (wchar_t*)s + i;
  }
  return NULL;
}
