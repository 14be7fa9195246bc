// time.h. Each reading of a clock is an input, and may be -1 for a failure.

time_t time(time_t* copy) {
  const time_t now = (time_t)__polycert_input(-1, LONG_MAX);
  if (copy != NULL) *copy = now;
  return now;
}

clock_t clock(void) { return (clock_t)__polycert_input(-1, LONG_MAX); }

// The difference is rounded once, and cannot overflow.
double difftime(time_t end, time_t start) {
  if (end >= start) return (double)((unsigned long)end - (unsigned long)start);
  return -(double)((unsigned long)start - (unsigned long)end);
}

// Time zones are not modelled, so a date is any date. A year that overflows `int` has none.
static struct tm* any_date(time_t time) {
  static struct tm date;
  const time_t years = time / (365L * 24 * 60 * 60);
  spoil_errno();
  if (years > INT_MAX / 2 || years < INT_MIN / 2) {
    if (__polycert_approximation(0, 1)) return NULL;
  }
  date.tm_sec = (int)__polycert_approximation(0, 60);
  date.tm_min = (int)__polycert_approximation(0, 59);
  date.tm_hour = (int)__polycert_approximation(0, 23);
  date.tm_mday = (int)__polycert_approximation(1, 31);
  date.tm_mon = (int)__polycert_approximation(0, 11);
  date.tm_year = (int)__polycert_approximation(INT_MIN, INT_MAX);
  date.tm_wday = (int)__polycert_approximation(0, 6);
  date.tm_yday = (int)__polycert_approximation(0, 365);
  date.tm_isdst = (int)__polycert_approximation(-1, 1);
  date.tm_gmtoff = (long)__polycert_approximation(INT32_MIN, INT32_MAX);
  date.tm_zone = any_text();
  return &date;
}

struct tm* gmtime(const time_t* time) {
  return any_date(*time);
}
struct tm* localtime(const time_t* time) {
  return any_date(*time);
}
char* ctime(const time_t* time) { return any_date(*time) == NULL ? NULL : any_text(); }

char* asctime(const struct tm* date) {
  require_pointer(date);
  return any_text();
}

size_t strftime(char* s, size_t size, const char* format, const struct tm* date) {
  length_of(format);
  require_pointer(date);
  if (size == 0) return 0;
  const size_t length = (size_t)__polycert_approximation(0, PTRDIFF_MAX);
  for (size_t i = 0; i < length && i < size; i++) s[i] = (char)__polycert_approximation(1, 255);
  if (length >= size) return 0;
  s[length] = 0;
  return length;
}
