// The scanf family. From a stream each conversion takes inputs; from a string it is exact.

struct field {
  int is_assigned;
  size_t width;  // SIZE_MAX if there is none.
  enum length length;
  int conversion;
  const char* set;  // For %[: its characters, without a leading ^ and the brackets.
  size_t set_size;
  int is_complement;
  int is_after_space;  // From a stream: white space was skipped just before it.
};

static void parse_field(struct format* format, struct field* field) {
  field->is_assigned = !accept(format, '*');
  const int width = parse_count(format);
  field->length = parse_length(format);
  const int c = field->conversion = parse_conversion(format);
  field->width = width != 0 ? (size_t)width : c == 'c' ? 1 : SIZE_MAX;
  const int is_text = c == 'c' || c == 's' || c == '[';
  if (is_text ? field->length != PLAIN
              : base_of(c) == 0 && !is_real_conversion(c) && c != 'n' && c != '%') {
    __polycert_give_up();
  }
  if (c != '[') return;
  field->is_complement = accept(format, '^');
  const size_t start = format->next;
  do {
    if (peek(format) == 0) __polycert_give_up();
    format->next++;
  } while (peek(format) != ']');
  field->set = format->narrow + start;
  field->set_size = format->next++ - start;
}

static int is_in_field(const struct field* field, int c) {
  if (field->conversion == 'c') return 1;
  if (field->conversion == 's') return !is_space(c);
  const unsigned char* set = (const unsigned char*)field->set;
  for (size_t i = 0; i < field->set_size; i++) {
    const int is_range =
        set[i] == '-' && i > 0 && i + 1 < field->set_size && set[i - 1] <= set[i + 1];
    if (is_range ? set[i - 1] <= c && c <= set[i + 1] : set[i] == c) return !field->is_complement;
  }
  return field->is_complement;
}

static int size_of_real(enum length length) {
  if (length == AS_LONG_DOUBLE) return sizeof(long double);
  return length == AS_LONG ? sizeof(double) : sizeof(float);
}

// A scan's state is the number of its assignments, or, once it has stopped, -2 minus its result.
static int next_state(int state) {
  if (state < 0) return state;
  if (has_pushed_back) __polycert_give_up();
  has_any_failed = 1;
  spoil_errno();
  if (__polycert_input(0, 1)) return state + 1;
  return -2 - (state == 0 ? (int)__polycert_input(EOF, 0) : state);
}

static int result_of_scan(int state) {
  if (state != 0) return state > 0 ? state : -2 - state;
  if (has_pushed_back) __polycert_give_up();
  has_any_failed = 1;
  return (int)__polycert_approximation(EOF, 0);
}

// Too few digits cannot give every value. A sign takes a digit's place.
static long long input_integer(int bytes, const struct field* field) {
  long long value = 0;
  if (bytes == 1) value = __polycert_input(INT8_MIN, INT8_MAX);
  if (bytes == 2) value = __polycert_input(INT16_MIN, INT16_MAX);
  if (bytes == 4) value = __polycert_input(INT32_MIN, INT32_MAX);
  if (bytes == 8) value = __polycert_input(INT64_MIN, INT64_MAX);
  if (field->width > 11) return value;  // From there on, %i reaches further in hexadecimal.
  const int base = base_of(field->conversion);
  long long bound = 1;
  for (size_t i = 0; i < field->width; i++) bound *= base;
  const int can_wrap = bound > LLONG_MAX >> (64 - 8 * bytes);
  if (!can_wrap && (value >= bound || value <= -bound / base)) __polycert_stop();
  return value;
}

static void input_real(void* p, int bytes) {
  if (bytes == 4) {
    *(uint32_t*)p = input_32_bits();
  } else if (bytes == 8) {
    *(uint64_t*)p = input_64_bits();
  } else {
    input_64_bits();
    *(long double*)p = any_numberl();
  }
}

// A file may hold null bytes, so the string can be empty.
static void input_string(char* s, const struct field* field) {
  size_t i = 0;
  for (; i < field->width; i++) {
    const int c = (int)__polycert_input(0, UCHAR_MAX);
    if (c == 0 && i > 0) break;
    if (!is_in_field(field, c)) __polycert_stop();
    if (i == 0 && field->is_after_space && is_space(c)) __polycert_stop();
    if (c == 0) break;
    s[i] = (char)c;
  }
  s[i] = 0;
}

static void input_field(char* s, size_t count, int is_after_space) {
  input_characters(s, count);
  if (is_after_space && is_space((unsigned char)s[0])) __polycert_stop();
}

// The front end expands a scanf or fscanf with a literal format into these.
#define DEFINE_SCAN(name, T, input)             \
  int __polycert_scan_##name(int state, T* p) { \
    state = next_state(state);                  \
    if (state > 0) *p = (T)input;               \
    return state;                               \
  }

#define DEFINE_INTEGER_SCAN(bits)                                                               \
  DEFINE_SCAN(integer##bits, int##bits##_t, __polycert_input(INT##bits##_MIN, INT##bits##_MAX)) \
  void __polycert_scan_between##bits(int state, int##bits##_t* p, long long lo, long long hi) { \
    if (state > 0 && (*p <= lo || *p >= hi)) __polycert_stop();                                 \
  }

DEFINE_INTEGER_SCAN(8)
DEFINE_INTEGER_SCAN(16)
DEFINE_INTEGER_SCAN(32)
DEFINE_INTEGER_SCAN(64)
DEFINE_SCAN(float, uint32_t, input_32_bits())
DEFINE_SCAN(double, uint64_t, input_64_bits())

int __polycert_scan_string(int state, char* s, long width) {
  state = next_state(state);
  if (state < 0) return state;
  size_t i = 0;
  for (; width < 0 || i < (size_t)width; i++) {
    const int c = (int)__polycert_input(0, UCHAR_MAX);
    if (c == 0) break;
    if (is_space(c)) __polycert_stop();
    s[i] = (char)c;
  }
  s[i] = 0;
  return state;
}

int __polycert_scan_characters(int state, char* s, long count, int is_after_space) {
  state = next_state(state);
  if (state > 0) input_field(s, (size_t)count, is_after_space);
  return state;
}

int __polycert_scanned(int state) { return result_of_scan(state); }

static int scan_stream(FILE* stream, const char* text, va_list list) {
  require_open(stream);
  va_list arguments;
  va_copy(arguments, list);
  struct format format = {text, NULL, 0};
  int state = 0;
  while (state >= 0 && peek(&format) != 0) {
    if (!accept(&format, '%')) {
      format.next++;
      continue;
    }
    struct field field;
    field.is_after_space = format.next > 1 && is_space((unsigned char)text[format.next - 2]);
    parse_field(&format, &field);
    if (field.conversion == 'n') __polycert_give_up();
    if (!field.is_assigned || field.conversion == '%') continue;
    state = next_state(state);
    if (state < 0) break;
    void* target = va_arg(arguments, void*);
    if (base_of(field.conversion) != 0) {
      const int bytes = size_of_integer(field.length);
      store_integer(target, bytes, (unsigned long long)input_integer(bytes, &field));
    } else if (is_real_conversion(field.conversion)) {
      input_real(target, size_of_real(field.length));
    } else if (field.conversion == 'c') {
      input_field(target, field.width, field.is_after_space);
    } else {
      input_string(target, &field);
    }
  }
  va_end(arguments);
  return result_of_scan(state);
}

// These three give the number of characters that they took, and 0 if the text does not match.
// `target` is null where nothing is assigned. Libraries differ on a number that breaks off, as in
// "0x" and "1e+", and the model gives up there.
static size_t convert_integer(const struct text* text, const struct field* field, void* target) {
  const int c = field->conversion, bytes = size_of_integer(field->length);
  struct integer number;
  parse_integer(text, 0, c == 'i' ? 0 : base_of(c), &number);
  if (number.end == 0) return 0;
  const int next = lowered(at(text, number.end));
  if ((c == 'i' || base_of(c) == 16) && number.magnitude == 0 && (next == 'x' || next == 'b')) {
    __polycert_give_up();
  }
  if (number.is_huge || !fits_signed(&number, LONG_MAX)) spoil_errno();
  const unsigned long long max = ULLONG_MAX >> (64 - 8 * bytes);
  const int fits = c == 'd' || c == 'i' ? fits_signed(&number, (long long)(max / 2))
                                        : !number.is_huge && number.magnitude <= max;
  if (target != NULL) store_integer(target, bytes, fits ? wrapped(&number) : any_integer());
  return number.end;
}

static size_t convert_real(const struct text* text, const struct field* field, void* target) {
  struct real number;
  parse_real(text, 0, &number);
  if (number.end == 0) return 0;
  const int next = lowered(at(text, number.end));
  if (next == 'e' || next == 'p' || next == 'x' || next == 'i') __polycert_give_up();
  if (target == NULL) {
    spoil_errno();
  } else if (field->length == AS_LONG_DOUBLE) {
    *(long double*)target = real_valuel(&number);
  } else if (field->length == AS_LONG) {
    *(double*)target = real_value(&number);
  } else {
    *(float*)target = real_valuef(&number);
  }
  return number.end;
}

static size_t convert_text(const struct text* text, const struct field* field, char* target) {
  size_t count = 0;
  while (at(text, count) != 0 && is_in_field(field, at(text, count))) count++;
  if (count == 0 || target == NULL) return count;
  __builtin_memmove(target, text->characters, count);
  if (field->conversion != 'c') target[count] = 0;
  return count;
}

static size_t convert(const char* s, const struct field* field, void* target) {
  const struct text text = {s, field->width};
  if (field->conversion == '%') return s[0] == '%';
  if (base_of(field->conversion) != 0) return convert_integer(&text, field, target);
  if (is_real_conversion(field->conversion)) return convert_real(&text, field, target);
  return convert_text(&text, field, target);
}

static int scan_fields(const char* s, struct format* format, va_list* arguments) {
  const size_t size = length_of(s) + 1;
  int assigned = 0;
  size_t i = 0;
  while (peek(format) != 0) {
    if (is_space((int)peek(format))) {
      format->next++;
      i = skip_spaces(s, i);
      continue;
    }
    if (!accept(format, '%')) {
      if (s[i] == 0) return assigned == 0 ? EOF : assigned;
      if (!accept(format, (unsigned char)s[i++])) return assigned;
      continue;
    }
    struct field field;
    parse_field(format, &field);
    const int c = field.conversion;
    if (c != 'c' && c != '[' && c != 'n') i = skip_spaces(s, i);
    if (c != 'n' && s[i] == 0) return assigned == 0 ? EOF : assigned;
    void* target = NULL;
    if (field.is_assigned && c != '%') {
      target = va_arg(*arguments, void*);
      require_pointer(target);
    }
    if (c == 'n') {
      if (target != NULL) store_integer(target, size_of_integer(field.length), i);
      continue;
    }
    const size_t taken = convert(s + i, &field, target);
    if (taken == 0) return assigned;
    const size_t stored = c == 'c' ? taken : c == 's' || c == '[' ? taken + 1 : 1;
    if (target != NULL) require_apart(target, stored, s, size);
    i += taken;
    assigned += target != NULL;
  }
  return assigned;
}

static int scan_string(const char* s, const char* text, va_list list) {
  va_list arguments;
  va_copy(arguments, list);
  struct format format = {text, NULL, 0};
  const int result = scan_fields(s, &format, &arguments);
  va_end(arguments);
  return result;
}

int scanf(const char* format, ...) {
  WITH_ARGUMENTS(const int result = scan_stream(stdin, format, arguments));
  return result;
}

int fscanf(FILE* stream, const char* format, ...) {
  WITH_ARGUMENTS(const int result = scan_stream(stream, format, arguments));
  return result;
}

int sscanf(const char* s, const char* format, ...) {
  WITH_ARGUMENTS(const int result = scan_string(s, format, arguments));
  return result;
}

int vscanf(const char* format, va_list list) { return scan_stream(stdin, format, list); }
int vfscanf(FILE* stream, const char* text, va_list list) {
  return scan_stream(stream, text, list);
}
int vsscanf(const char* s, const char* text, va_list list) { return scan_string(s, text, list); }
