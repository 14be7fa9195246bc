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
    date.tm_year = (int)__polycert_approximation(INT_MIN, INT_MAX);
  } else {
    date.tm_year = (int)__polycert_approximation(INT_MIN, INT_MAX - 1900);
  }
  date.tm_sec = (int)__polycert_approximation(0, 60);
  date.tm_min = (int)__polycert_approximation(0, 59);
  date.tm_hour = (int)__polycert_approximation(0, 23);
  date.tm_mday = (int)__polycert_approximation(1, 31);
  date.tm_mon = (int)__polycert_approximation(0, 11);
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

static void require_within(int field, int lo, int hi) {
  if (field < lo || field > hi) __polycert_fail(POLYCERT_BOUNDS);
}

char* asctime(const struct tm* date) {
  require_within(date->tm_sec, 0, 60);
  require_within(date->tm_min, 0, 59);
  require_within(date->tm_hour, 0, 23);
  require_within(date->tm_mday, 1, 31);
  require_within(date->tm_mon, 0, 11);
  require_within(date->tm_wday, 0, 6);
  if (date->tm_year <= INT_MAX - 1900) return any_text();
  spoil_errno();
  return NULL;
}

static int is_modifier(int c) {
  return c == 'E' || c == 'O' || c == '_' || c == '^' || (c < 'A' && c != '%');
}

// To pass a field is to read it.
static void use_field(int field) {}
static void use_fields(int first, int second, int third) {}

static void read_fields(const struct tm* date, int conversion) {
  switch (conversion) {
    case 'S': use_field(date->tm_sec); break;
    case 'M': use_field(date->tm_min); break;
    case 'H':
    case 'I':
    case 'k':
    case 'l':
    case 'p':
    case 'P': use_field(date->tm_hour); break;
    case 'd':
    case 'e': use_field(date->tm_mday); break;
    case 'b':
    case 'B':
    case 'h':
    case 'm': use_field(date->tm_mon); break;
    case 'C':
    case 'y':
    case 'Y': use_field(date->tm_year); break;
    case 'a':
    case 'A':
    case 'u':
    case 'w': use_field(date->tm_wday); break;
    case 'j': use_field(date->tm_yday); break;
    case 'z':
    case 'Z': use_field(date->tm_isdst); break;
    case 'R':
      use_field(date->tm_hour);
      use_field(date->tm_min);
      break;
    case 'r':
    case 'T':
    case 'X': use_fields(date->tm_hour, date->tm_min, date->tm_sec); break;
    case 'D':
    case 'F':
    case 'x': use_fields(date->tm_year, date->tm_mon, date->tm_mday); break;
    case 'g':
    case 'G':
    case 'U':
    case 'V':
    case 'W': use_fields(date->tm_year, date->tm_wday, date->tm_yday); break;
    case 'c':
    case 's':
      use_fields(date->tm_hour, date->tm_min, date->tm_sec);
      use_fields(date->tm_year, date->tm_mon, date->tm_mday);
      use_field(conversion == 'c' ? date->tm_wday : date->tm_isdst);
      break;
  }
}

size_t strftime(char* s, size_t size, const char* format, const struct tm* date) {
  require_bytes(date, offsetof(struct tm, tm_isdst) + sizeof date->tm_isdst);
  const size_t end = length_of(format);
  int is_in_conversion = 0;
  for (size_t i = 0; i < end; i++) {
    if (!is_in_conversion) {
      is_in_conversion = format[i] == '%';
    } else if (!is_modifier(format[i])) {
      read_fields(date, format[i]);
      is_in_conversion = 0;
    }
  }
  if (size == 0) return 0;
  const size_t length = (size_t)__polycert_approximation(0, PTRDIFF_MAX);
  for (size_t i = 0; i < length && i < size; i++) s[i] = (char)__polycert_approximation(1, 255);
  if (length >= size) return 0;
  s[length] = 0;
  return length;
}
