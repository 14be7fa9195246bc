// The printf family. Integers, characters and strings are exact; the text of a floating-point
// number or of a pointer is approximated.

// Characters past the capacity are only counted. At most one of the strings is not null.
struct sink {
  char* narrow;
  wchar_t* wide;
  size_t capacity;
  size_t count;
  int is_stream;
  size_t first_source;  // The least offset in `narrow` of a string that was printed, or 0.
};

struct directive {
  int is_left, is_zero_padded, is_alternative;
  int sign;  // What stands before a number that is not negative, or 0.
  size_t width;
  int precision;  // Negative if there is none.
  enum length length;
  int conversion;
};

static void store_character(struct sink* sink, size_t i, long c) {
  if (sink->wide != NULL) {
    sink->wide[i] = (wchar_t)c;
  } else {
    sink->narrow[i] = (char)c;
  }
}

static void emit(struct sink* sink, long c) {
  if (sink->count < sink->capacity) store_character(sink, sink->count, c);
  sink->count++;
}

static void emit_copies(struct sink* sink, int c, size_t n) {
  for (size_t i = 0; i < n; i++) emit(sink, c);
}

// Outside ASCII, the locale decides how narrow and wide characters correspond.
static void emit_converted(struct sink* sink, long c, int is_wide) {
  if (!sink->is_stream && is_wide != (sink->wide != NULL) && (c < 0 || c > 127)) {
    __polycert_give_up();
  }
  emit(sink, c);
}

static void pad(struct sink* sink, const struct directive* d, size_t length, int is_after) {
  if (d->is_left == is_after && d->width > length) emit_copies(sink, ' ', d->width - length);
}

static void parse_directive(struct format* format, va_list* arguments, struct directive* d) {
  d->is_left = d->is_zero_padded = d->is_alternative = d->sign = 0;
  for (;;) {
    if (accept(format, '-')) {
      d->is_left = 1;
    } else if (accept(format, '0')) {
      d->is_zero_padded = 1;
    } else if (accept(format, '#')) {
      d->is_alternative = 1;
    } else if (accept(format, '+')) {
      d->sign = '+';
    } else if (accept(format, ' ')) {
      if (d->sign == 0) d->sign = ' ';
    } else {
      break;
    }
  }
  const int width = accept(format, '*') ? va_arg(*arguments, int) : parse_count(format);
  if (width < 0) d->is_left = 1;
  d->width = width < 0 ? -(size_t)width : (size_t)width;
  d->precision = -1;
  if (accept(format, '.')) {
    d->precision = accept(format, '*') ? va_arg(*arguments, int) : parse_count(format);
  }
  d->length = parse_length(format);
  d->conversion = parse_conversion(format);
}

static long long signed_argument(va_list* arguments, enum length length) {
  switch (length) {
    case PLAIN: return va_arg(*arguments, int);
    case AS_CHAR: return (signed char)va_arg(*arguments, int);
    case AS_SHORT: return (short)va_arg(*arguments, int);
    case AS_LONG: return va_arg(*arguments, long);
    case AS_SIZE: return va_arg(*arguments, ptrdiff_t);
    default: return va_arg(*arguments, long long);
  }
}

static unsigned long long unsigned_argument(va_list* arguments, enum length length) {
  switch (length) {
    case PLAIN: return va_arg(*arguments, unsigned);
    case AS_CHAR: return (unsigned char)va_arg(*arguments, unsigned);
    case AS_SHORT: return (unsigned short)va_arg(*arguments, unsigned);
    case AS_LONG: return va_arg(*arguments, unsigned long);
    case AS_SIZE: return va_arg(*arguments, size_t);
    default: return va_arg(*arguments, unsigned long long);
  }
}

static void print_integer(struct sink* sink, const struct directive* d, va_list* arguments) {
  unsigned long long value;
  int sign = 0;
  if (d->conversion == 'd' || d->conversion == 'i') {
    const long long number = signed_argument(arguments, d->length);
    value = number < 0 ? -(unsigned long long)number : (unsigned long long)number;
    sign = number < 0 ? '-' : d->sign;
  } else {
    value = unsigned_argument(arguments, d->length);
  }
  const int base = base_of(d->conversion);
  const int has_prefix = d->is_alternative && base == 16 && value != 0;
  char digits[22] = {0};  // From the right; 64 bits take 22 in octal.
  size_t count = 0;
  for (; count < sizeof digits && value != 0; value /= base) digits[count++] = (char)(value % base);
  const size_t least = d->precision < 0 ? 1 : (size_t)d->precision;
  size_t zeros = least > count ? least - count : 0;
  if (d->is_alternative && base == 8 && zeros == 0) zeros = 1;
  size_t length = (sign != 0) + 2 * has_prefix + zeros + count;
  if (d->is_zero_padded && !d->is_left && d->precision < 0 && d->width > length) {
    zeros += d->width - length;
    length = d->width;
  }
  pad(sink, d, length, 0);
  if (sign != 0) emit(sink, sign);
  if (has_prefix) {
    emit(sink, '0');
    emit(sink, d->conversion);
  }
  emit_copies(sink, '0', zeros);
  const int letters = d->conversion == 'X' ? 'A' : 'a';
  for (; count > 0; count--) {
    const int digit = digits[count - 1];
    emit(sink, digit < 10 ? '0' + digit : letters + digit - 10);
  }
  pad(sink, d, length, 1);
}

// A source that lies further on in the target is judged when the text's length is known.
static void note_source(struct sink* sink, const char* s, size_t n) {
  const size_t reach = sink->capacity < PTRDIFF_MAX ? sink->capacity : PTRDIFF_MAX;
  if (!__polycert_overlap(sink->narrow, reach, s, n)) return;
  if (s <= sink->narrow) __polycert_fail(POLYCERT_POINTER);
  const size_t offset = (size_t)(s - sink->narrow);
  if (offset <= sink->count) __polycert_fail(POLYCERT_POINTER);
  if (sink->first_source == 0 || offset < sink->first_source) sink->first_source = offset;
}

static void print_string(struct sink* sink, const struct directive* d, const char* s) {
  const size_t length = d->precision < 0 ? length_of(s) : length_within(s, (size_t)d->precision);
  const int is_end_read = d->precision < 0 || length < (size_t)d->precision;
  if (sink->narrow != NULL) note_source(sink, s, length + is_end_read);
  pad(sink, d, length, 0);
  for (size_t i = 0; i < length; i++) emit_converted(sink, (unsigned char)s[i], 0);
  pad(sink, d, length, 1);
}

static void print_wide_string(struct sink* sink, const struct directive* d, const wchar_t* s) {
  const size_t length =
      d->precision < 0 ? wide_length_of(s) : wide_length_within(s, (size_t)d->precision);
  pad(sink, d, length, 0);
  for (size_t i = 0; i < length; i++) emit_converted(sink, s[i], 1);
  pad(sink, d, length, 1);
}

static void print_character(struct sink* sink, const struct directive* d, int c) {
  pad(sink, d, 1, 0);
  emit_converted(sink, d->length == AS_LONG ? c : (unsigned char)c, d->length == AS_LONG);
  pad(sink, d, 1, 1);
}

static void print_approximation(struct sink* sink, const struct directive* d, size_t longest) {
  if (sink->is_stream) return;
  size_t length = (size_t)__polycert_approximation(1, PTRDIFF_MAX);
  if (length > longest) length = longest;
  if (length < d->width) length = d->width;
  for (size_t i = 0; i < length; i++) emit(sink, (long)__polycert_approximation(' ', '~'));
}

static void print_real(struct sink* sink, const struct directive* d, va_list* arguments) {
  size_t whole_digits = LDBL_MAX_10_EXP + 1;
  if (d->length == AS_LONG_DOUBLE) {
    (void)va_arg(*arguments, long double);
  } else {
    whole_digits = magnitude(va_arg(*arguments, double)) < 1e9 ? 10 : DBL_MAX_10_EXP + 1;
  }
  const int style = lowered(d->conversion);
  const size_t places = d->precision >= 0 ? (size_t)d->precision : style == 'a' ? 28 : 6;
  // Besides the places, the longest forms are "-0x1.p-16382" and, for %f, "-DIGITS.".
  print_approximation(sink, d, places + (style == 'f' ? whole_digits + 2 : 12));
}

static void print_directive(struct sink* sink, const struct directive* d, va_list* arguments) {
  if (base_of(d->conversion) != 0) {
    print_integer(sink, d, arguments);
  } else if (is_real_conversion(d->conversion)) {
    print_real(sink, d, arguments);
  } else if (d->conversion == 's' && d->length == AS_LONG) {
    print_wide_string(sink, d, va_arg(*arguments, const wchar_t*));
  } else if (d->conversion == 's') {
    print_string(sink, d, va_arg(*arguments, const char*));
  } else if (d->conversion == 'c') {
    print_character(sink, d, va_arg(*arguments, int));
  } else if (d->conversion == 'p' && d->precision < 0) {
    (void)va_arg(*arguments, void*);
    print_approximation(sink, d, 3 + 2 * sizeof(void*));
  } else if (d->conversion == 'n') {
    const size_t count = sink->is_stream ? __polycert_approximation(0, INT_MAX) : sink->count;
    store_integer(va_arg(*arguments, void*), size_of_integer(d->length), count);
  } else if (d->conversion == '%') {
    emit(sink, '%');
  } else {
    __polycert_give_up();
  }
}

static void print(struct sink* sink, struct format* format, va_list list) {
  va_list arguments;
  va_copy(arguments, list);
  while (peek(format) != 0) {
    if (accept(format, '%')) {
      struct directive d;
      parse_directive(format, &arguments, &d);
      print_directive(sink, &d, &arguments);
    } else {
      emit(sink, peek(format));
      format->next++;
    }
  }
  va_end(arguments);
}

static int print_to_buffer(struct sink* sink, struct format* format, va_list arguments) {
  print(sink, format, arguments);
  if (sink->capacity != 0) {
    store_character(sink, sink->count < sink->capacity ? sink->count : sink->capacity - 1, 0);
  }
  if (sink->count > INT_MAX) __polycert_give_up();
  return (int)sink->count;
}

static int print_narrow(char* s, size_t capacity, const char* text, va_list arguments) {
  struct sink sink = {s, NULL, capacity, 0, 0};
  struct format format = {text, NULL, 0};
  const int count = print_to_buffer(&sink, &format, arguments);
  const size_t written = sink.count < capacity ? sink.count + 1 : capacity;
  if (written != 0) require_apart(s, written, text, format.next + 1);
  if (sink.first_source != 0 && written > sink.first_source) __polycert_fail(POLYCERT_POINTER);
  return count;
}

// Libraries differ on what they leave in a buffer that is too small.
static int print_wide(wchar_t* s, size_t capacity, const wchar_t* text, va_list arguments) {
  struct sink sink = {NULL, s, capacity, 0, 0};
  struct format format = {NULL, text, 0};
  const int count = print_to_buffer(&sink, &format, arguments);
  if (sink.count < capacity) return count;
  if (capacity != 0) s[capacity - 1] = (wchar_t)any_integer();
  return -1;
}

static void print_to_stream(FILE* stream, const char* narrow, const wchar_t* wide, va_list list) {
  require_open(stream);
  struct sink sink = {NULL, NULL, 0, 0, 1};
  struct format format = {narrow, wide, 0};
  print(&sink, &format, list);
}

static int printed(void) {
  has_any_failed = 1;
  spoil_errno();
  return (int)__polycert_approximation(INT_MIN, INT_MAX);
}

// The front end expands a printf or fprintf with a literal format into these.
void __polycert_print_string(const char* s, long precision) {
  if (precision < 0) {
    length_of(s);
  } else {
    length_within(s, (size_t)precision);
  }
}

int __polycert_printed(void) { return printed(); }

// The body of a variadic function, whose arguments after `format` are `arguments` in the statement.
#define WITH_ARGUMENTS(statement) \
  va_list arguments;              \
  va_start(arguments, format);    \
  statement;                      \
  va_end(arguments)

// A function that prints to a stream, and its quiet form.
#define DEFINE_VARIADIC(name, parameters, stream, narrow, wide)       \
  void __polycert_quiet_##name parameters {                           \
    WITH_ARGUMENTS(print_to_stream(stream, narrow, wide, arguments)); \
  }                                                                   \
  int name parameters {                                               \
    WITH_ARGUMENTS(print_to_stream(stream, narrow, wide, arguments)); \
    return printed();                                                 \
  }

DEFINE_VARIADIC(printf, (const char* format, ...), stdout, format, NULL)
DEFINE_VARIADIC(fprintf, (FILE * stream, const char* format, ...), stream, format, NULL)
DEFINE_VARIADIC(wprintf, (const wchar_t* format, ...), stdout, NULL, format)
DEFINE_VARIADIC(fwprintf, (FILE * stream, const wchar_t* format, ...), stream, NULL, format)

void __polycert_quiet_vprintf(const char* format, va_list arguments) {
  print_to_stream(stdout, format, NULL, arguments);
}

int vprintf(const char* format, va_list arguments) {
  print_to_stream(stdout, format, NULL, arguments);
  return printed();
}

void __polycert_quiet_vfprintf(FILE* stream, const char* format, va_list arguments) {
  print_to_stream(stream, format, NULL, arguments);
}

int vfprintf(FILE* stream, const char* format, va_list arguments) {
  print_to_stream(stream, format, NULL, arguments);
  return printed();
}

int sprintf(char* s, const char* format, ...) {
  WITH_ARGUMENTS(const int count = print_narrow(s, SIZE_MAX, format, arguments));
  return count;
}

int snprintf(char* s, size_t capacity, const char* format, ...) {
  WITH_ARGUMENTS(const int count = print_narrow(s, capacity, format, arguments));
  return count;
}

int swprintf(wchar_t* s, size_t capacity, const wchar_t* format, ...) {
  WITH_ARGUMENTS(const int count = print_wide(s, capacity, format, arguments));
  return count;
}

int vsprintf(char* s, const char* format, va_list arguments) {
  return print_narrow(s, SIZE_MAX, format, arguments);
}

int vsnprintf(char* s, size_t capacity, const char* format, va_list arguments) {
  return print_narrow(s, capacity, format, arguments);
}

int vswprintf(wchar_t* s, size_t capacity, const wchar_t* format, va_list arguments) {
  return print_wide(s, capacity, format, arguments);
}
