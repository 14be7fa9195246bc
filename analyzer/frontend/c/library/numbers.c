// Reading numbers from strings: strtol, strtod and their kin.

// The part of a string that a number may take. Past its limit it reads as 0.
struct text {
  const char* characters;
  size_t limit;
};

static int at(const struct text* text, size_t i) {
  return i < text->limit ? (unsigned char)text->characters[i] : 0;
}

static size_t skip_spaces(const char* s, size_t i) {
  while (is_space(s[i])) i++;
  return i;
}

static size_t skip_sign(const struct text* text, size_t i) {
  return at(text, i) == '-' || at(text, i) == '+' ? i + 1 : i;
}

static int has_hex_prefix(const struct text* text, size_t i) {
  return at(text, i) == '0' && lowered(at(text, i + 1)) == 'x';
}

struct integer {
  unsigned long long magnitude;
  int is_negative;
  int is_huge;  // The magnitude did not fit.
  size_t end;   // 0 if there is no number.
};

static void parse_integer(const struct text* text, size_t start, int base, struct integer* number) {
  size_t i = skip_sign(text, start);
  if ((base == 0 || base == 16) && has_hex_prefix(text, i) && digit_value(at(text, i + 2)) < 16) {
    base = 16;
    i += 2;
  } else if (base == 0) {
    base = at(text, i) == '0' ? 8 : 10;
  }
  number->magnitude = 0;
  number->is_negative = at(text, start) == '-';
  number->is_huge = 0;
  number->end = 0;
  for (int digit; (digit = digit_value(at(text, i))) < base; number->end = ++i) {
    if (number->magnitude > (ULLONG_MAX - digit) / base) number->is_huge = 1;
    number->magnitude = number->magnitude * base + digit;
  }
}

static unsigned long long wrapped(const struct integer* number) {
  return number->is_negative ? -number->magnitude : number->magnitude;
}

static int fits_signed(const struct integer* number, long long max) {
  return !number->is_huge && number->magnitude <= (unsigned long long)max + number->is_negative;
}

static void read_integer(const char* s, char** end, int base, struct integer* number) {
  if (base < 0 || base == 1 || base > 36) __polycert_give_up();
  const struct text text = {s, SIZE_MAX};
  const size_t start = skip_spaces(s, 0), first = skip_sign(&text, start);
  // A prefix from C23 on, and not before.
  if ((base == 0 || base == 2) && s[first] == '0' && lowered(s[first + 1]) == 'b') {
    __polycert_give_up();
  }
  parse_integer(&text, start, base, number);
  if (end != NULL) *end = (char*)s + number->end;
}

static long long to_signed(const char* s, char** end, int base, long long max) {
  struct integer number;
  read_integer(s, end, base, &number);
  if (fits_signed(&number, max)) return (long long)wrapped(&number);
  set_errno(ERANGE);
  return number.is_negative ? -max - 1 : max;
}

static unsigned long long to_unsigned(const char* s, char** end, int base, unsigned long long max) {
  struct integer number;
  read_integer(s, end, base, &number);
  if (!number.is_huge && number.magnitude <= max) return wrapped(&number);
  set_errno(ERANGE);
  return max;
}

// Libraries differ on a number that does not fit.
static long long any_integer(void) {
  spoil_errno();
  return __polycert_approximation(LLONG_MIN, LLONG_MAX);
}

static long long to_decimal(const char* s, long long max) {
  struct integer number;
  read_integer(s, NULL, 10, &number);
  return fits_signed(&number, max) ? (long long)wrapped(&number) : any_integer();
}

int atoi(const char* s) { return (int)to_decimal(s, INT_MAX); }
long atol(const char* s) { return (long)to_decimal(s, LONG_MAX); }
long long atoll(const char* s) { return to_decimal(s, LLONG_MAX); }
long strtol(const char* s, char** end, int base) { return (long)to_signed(s, end, base, LONG_MAX); }
long long strtoll(const char* s, char** end, int base) {
  return to_signed(s, end, base, LLONG_MAX);
}

intmax_t strtoimax(const char* s, char** end, int base) {
  return to_signed(s, end, base, INTMAX_MAX);
}

unsigned long strtoul(const char* s, char** end, int base) {
  return (unsigned long)to_unsigned(s, end, base, ULONG_MAX);
}

unsigned long long strtoull(const char* s, char** end, int base) {
  return to_unsigned(s, end, base, ULLONG_MAX);
}

uintmax_t strtoumax(const char* s, char** end, int base) {
  return to_unsigned(s, end, base, UINTMAX_MAX);
}

// A short decimal's value is digits * 10^exponent.
struct real {
  enum { SHORT_DECIMAL, OTHER_NUMBER, INFINITE, NOT_A_NUMBER } form;
  unsigned long long digits;
  int exponent;
  int is_negative;
  size_t end;  // 0 if there is no number.
};

enum { LARGEST_SHORT_EXPONENT = 100 };

static int has_word(const struct text* text, size_t start, const char* word, size_t length) {
  for (size_t i = 0; i < length; i++) {
    if (lowered(at(text, start + i)) != word[i]) return 0;
  }
  return 1;
}

static void parse_digits(const struct text* text, size_t i, int base, struct real* number) {
  for (int has_point = 0;; i++) {
    const int c = at(text, i);
    if (c == '.' && !has_point) {
      has_point = 1;
      if (number->end != 0) number->end = i + 1;
      continue;
    }
    if (digit_value(c) >= base) return;
    number->end = i + 1;
    if (base == 10 && number->digits < 1ULL << 60 && number->exponent > -LARGEST_SHORT_EXPONENT) {
      number->digits = number->digits * 10 + digit_value(c);
      number->exponent -= has_point;
    } else {
      number->form = OTHER_NUMBER;
    }
  }
}

static void parse_exponent(const struct text* text, int letter, struct real* number) {
  if (number->end == 0 || lowered(at(text, number->end)) != letter) return;
  struct integer power;
  parse_integer(text, number->end + 1, 10, &power);
  if (power.end == 0) return;
  number->end = power.end;
  if (fits_signed(&power, LARGEST_SHORT_EXPONENT)) {
    number->exponent += (int)wrapped(&power);
  } else {
    number->form = OTHER_NUMBER;
  }
}

static void parse_real(const struct text* text, size_t start, struct real* number) {
  const size_t i = skip_sign(text, start);
  number->form = SHORT_DECIMAL;
  number->digits = 0;
  number->exponent = 0;
  number->end = 0;
  if (has_word(text, i, "inf", 3)) {
    number->form = INFINITE;
    number->end = i + (has_word(text, i + 3, "inity", 5) ? 8 : 3);
  } else if (has_word(text, i, "nan", 3)) {
    if (at(text, i + 3) == '(') __polycert_give_up();
    number->form = NOT_A_NUMBER;
    number->end = i + 3;
  } else {
    if (has_hex_prefix(text, i)) parse_digits(text, i + 2, 16, number);
    const int is_hex = number->end != 0;
    if (!is_hex) parse_digits(text, i, 10, number);
    parse_exponent(text, is_hex ? 'p' : 'e', number);
  }
  number->is_negative = number->end != 0 && at(text, start) == '-';
}

// Where the digits and the power of ten are both exact, one operation rounds correctly. Any format
// holds integers below 2^24 and powers up to 10^10, and one of 53 bits holds 2^53 and 10^22.
#define DEFINE_VALUE(REAL, SUFFIX, MANT_DIG)                                                \
  static REAL real_value##SUFFIX(const struct real* number) {                               \
    const REAL sign = number->is_negative ? -1 : 1;                                         \
    if (number->form == INFINITE) return sign * INFINITY;                                   \
    if (number->form == NOT_A_NUMBER) return number->is_negative ? -NAN : NAN;              \
    const int places = number->exponent < 0 ? -number->exponent : number->exponent;         \
    if (number->form == OTHER_NUMBER || places > (MANT_DIG < 53 ? 10 : 22) ||               \
        number->digits >= 1ULL << (MANT_DIG < 53 ? 24 : 53)) {                              \
      return any_number##SUFFIX();                                                          \
    }                                                                                       \
    REAL power = 1;                                                                         \
    for (int i = 0; i < places; i++) power *= 10;                                           \
    return sign * (number->exponent < 0 ? number->digits / power : number->digits * power); \
  }

DEFINE_VALUE(float, f, FLT_MANT_DIG)
DEFINE_VALUE(double, , DBL_MANT_DIG)
DEFINE_VALUE(long double, l, LDBL_MANT_DIG)

static const struct real* read_real(const char* s, char** end, struct real* number) {
  const struct text text = {s, SIZE_MAX};
  parse_real(&text, skip_spaces(s, 0), number);
  if (end != NULL) *end = (char*)s + number->end;
  return number;
}

double atof(const char* s) {
  struct real number;
  return real_value(read_real(s, NULL, &number));
}

float strtof(const char* s, char** end) {
  struct real number;
  return real_valuef(read_real(s, end, &number));
}

double strtod(const char* s, char** end) {
  struct real number;
  return real_value(read_real(s, end, &number));
}

long double strtold(const char* s, char** end) {
  struct real number;
  return real_valuel(read_real(s, end, &number));
}
