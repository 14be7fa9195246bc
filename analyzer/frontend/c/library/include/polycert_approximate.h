// The functions of math.h whose last digits differ between libraries: exact in the special cases
// of the standard's Annex F, and otherwise any value of a range. math.c includes this once for
// each type. No branch depends on an approximation, so a later failure can be a counterexample.

#if LIMIT(MANT_DIG) <= 53

static REAL NAME(from_bits)(long long size, long long is_negative) {
  spoil_errno();
#if LIMIT(MANT_DIG) == 24
  const union {
    uint32_t bits;
    REAL value;
  } number = {(uint32_t)(size + is_negative * 0x80000000)};
#else
  const union {
    uint64_t bits;
    REAL value;
  } number = {(uint64_t)size + (uint64_t)is_negative * 0x8000000000000000};
#endif
  return number.value;
}

// Magnitudes are ordered as their bit patterns are.
#define POWER_OF_TWO(e) ((long long)(LIMIT(MAX_EXP) - 1 + (e)) << (LIMIT(MANT_DIG) - 1))
#define ANY(lo, hi, sign) NAME(from_bits)(__polycert_approximation(lo, hi), sign)

#else

static REAL NAME(any_bits)(void) {
  spoil_errno();
  union {
    uint64_t bits[2];
    REAL value;
  } number;
  number.bits[0] = (uint64_t)__polycert_approximation(LLONG_MIN, LLONG_MAX);
  number.bits[1] = (uint64_t)__polycert_approximation(LLONG_MIN, LLONG_MAX);
  return number.value;
}

#define ANY(lo, hi, sign) NAME(any_bits)()

#endif

#define EITHER_SIGN __polycert_approximation(0, 1)
#define UP_TO(e, sign) ANY(0, POWER_OF_TWO(e), sign)

static REAL NAME(any_number)(void) { return UP_TO(LIMIT(MAX_EXP), EITHER_SIGN); }
static REAL NAME(any_size)(void) { return UP_TO(LIMIT(MAX_EXP), 0); }
static REAL NAME(any_unit)(void) { return UP_TO(0, EITHER_SIGN); }
static int NAME(is_zero_or_nan)(REAL x) { return x == 0 || x != x; }
static int NAME(is_regular)(REAL x) { return x != 0 && NAME(is_finite)(x); }

static REAL NAME(exponential)(REAL x) {
  if (x == 0) return 1;
  if (x == -INFINITY) return 0;
  return NAME(is_finite)(x) ? NAME(any_size)() : x;
}

static REAL NAME(logarithm)(REAL x) {
  if (x < 0) return NAME(domain_error)();
  if (x == 0) return NAME(range_error)(-INFINITY);
  if (x == 1) return 0;
  return NAME(is_finite)(x) ? NAME(any_number)() : x;
}

REAL NAME(sin)(REAL x) {
  if (NAME(is_infinite)(x)) return NAME(domain_error)();
  return NAME(is_zero_or_nan)(x) ? x : NAME(any_unit)();
}

REAL NAME(cos)(REAL x) {
  if (NAME(is_infinite)(x)) return NAME(domain_error)();
  if (x == 0) return 1;
  return x != x ? x : NAME(any_unit)();
}

REAL NAME(tan)(REAL x) {
  if (NAME(is_infinite)(x)) return NAME(domain_error)();
  return NAME(is_zero_or_nan)(x) ? x : NAME(any_number)();
}

REAL NAME(asin)(REAL x) {
  if (x < -1 || x > 1) return NAME(domain_error)();
  return NAME(is_zero_or_nan)(x) ? x : UP_TO(1, x < 0);
}

REAL NAME(acos)(REAL x) {
  if (x < -1 || x > 1) return NAME(domain_error)();
  if (x == 1) return 0;
  return x != x ? x : UP_TO(2, 0);
}

REAL NAME(atan)(REAL x) { return NAME(is_zero_or_nan)(x) ? x : UP_TO(1, x < 0); }

REAL NAME(atan2)(REAL y, REAL x) {
  if (x != x || y != y) return NAN;
  return y == 0 && !signbit(x) ? y : UP_TO(2, signbit(y) != 0);
}

REAL NAME(sinh)(REAL x) { return NAME(is_regular)(x) ? NAME(any_number)() : x; }
REAL NAME(asinh)(REAL x) { return NAME(is_regular)(x) ? NAME(any_number)() : x; }
REAL NAME(cbrt)(REAL x) { return NAME(is_regular)(x) ? NAME(any_number)() : x; }
REAL NAME(cosh)(REAL x) { return NAME(exponential)(NAME(magnitude)(x)); }
REAL NAME(acosh)(REAL x) { return x < 1 ? NAME(domain_error)() : NAME(logarithm)(x); }

REAL NAME(tanh)(REAL x) {
  if (NAME(is_infinite)(x)) return x < 0 ? -1 : 1;
  return NAME(is_zero_or_nan)(x) ? x : NAME(any_unit)();
}

REAL NAME(atanh)(REAL x) {
  if (x < -1 || x > 1) return NAME(domain_error)();
  if (x == -1 || x == 1) return NAME(range_error)(x * INFINITY);
  return NAME(is_zero_or_nan)(x) ? x : NAME(any_number)();
}

REAL NAME(exp)(REAL x) { return NAME(exponential)(x); }
REAL NAME(exp2)(REAL x) { return NAME(exponential)(x); }
REAL NAME(log)(REAL x) { return NAME(logarithm)(x); }
REAL NAME(log2)(REAL x) { return NAME(logarithm)(x); }
REAL NAME(log10)(REAL x) { return NAME(logarithm)(x); }

REAL NAME(expm1)(REAL x) {
  if (x == -INFINITY) return -1;
  return NAME(is_regular)(x) ? NAME(any_number)() : x;
}

REAL NAME(log1p)(REAL x) {
  if (x <= -1) return NAME(logarithm)(x + 1);
  return NAME(is_regular)(x) ? NAME(any_number)() : x;
}

REAL NAME(erf)(REAL x) {
  if (NAME(is_infinite)(x)) return x < 0 ? -1 : 1;
  return NAME(is_zero_or_nan)(x) ? x : NAME(any_unit)();
}

REAL NAME(erfc)(REAL x) {
  if (NAME(is_infinite)(x)) return x < 0 ? 2 : 0;
  return x != x ? x : UP_TO(1, 0);
}

REAL NAME(tgamma)(REAL x) {
  if (x == 0) return NAME(range_error)(NAME(with_sign)(INFINITY, x));
  if (x < 0 && x == NAME(truncated)(x)) return NAME(domain_error)();
  return NAME(is_finite)(x) ? NAME(any_number)() : x;
}

REAL NAME(lgamma)(REAL x) {
  if (!NAME(is_finite)(x)) return NAME(magnitude)(x);
  if (x <= 0 && x == NAME(truncated)(x)) return NAME(range_error)(INFINITY);
  return x == 1 || x == 2 ? 0 : NAME(any_number)();
}

static REAL NAME(hypotenuse)(REAL x, REAL y) {
  if (NAME(is_infinite)(x) || NAME(is_infinite)(y)) return INFINITY;
  if (NAME(is_zero_or_nan)(x) || NAME(is_zero_or_nan)(y)) return NAME(magnitude)(x + y);
  return NAME(any_size)();
}

REAL NAME(hypot)(REAL x, REAL y) { return NAME(hypotenuse)(x, y); }

REAL NAME(fma)(REAL x, REAL y, REAL z) {
  if (NAME(is_regular)(x) && NAME(is_regular)(y))
    return NAME(is_finite)(z) ? NAME(any_number)() : z;
  return x * y + z;
}

REAL NAME(nextafter)(REAL x, REAL y) {
  if (x != x || y != y) return NAN;
  return x == y ? y : NAME(any_number)();
}

REAL NAME(pow)(REAL x, REAL y) {
  if (x == 1 || y == 0) return 1;
  if (x != x || y != y) return NAN;
  const REAL size = NAME(magnitude)(x);
  if (NAME(is_infinite)(y)) return size == 1 ? 1 : (size < 1) == (y < 0) ? INFINITY : 0;
  const int is_negative = signbit(x) && NAME(magnitude)(NAME(__polycert_fmod)(y, 2)) == 1;
  const REAL sign = is_negative ? -1 : 1;
  if (x == 0) return y < 0 ? NAME(range_error)(sign * INFINITY) : sign * 0;
  if (size == INFINITY) return y < 0 ? sign * 0 : sign * INFINITY;
  if (x < 0 && y != NAME(truncated)(y)) return NAME(domain_error)();
#if LIMIT(MANT_DIG) == 53
  // A library whose error is below one unit in the last place gets these right.
  if (size == NAME(truncated)(size) && y == NAME(truncated)(y) && y > 0 && y < 53) {
    REAL power = 1;
    for (int i = 0; i < 53 && i < y; i++) power *= size;
    if (power < 0x1p53) return sign * power;
  }
#endif
  return UP_TO(LIMIT(MAX_EXP), is_negative);
}

#undef POWER_OF_TWO
#undef ANY
#undef EITHER_SIGN
#undef UP_TO
