// The functions of math.h whose results IEEE 754 fixes. math.c includes this once for each type.

static REAL NAME(magnitude)(REAL x) { return signbit(x) ? -x : x; }
static REAL NAME(with_sign)(REAL x, REAL sign) { return !signbit(x) == !signbit(sign) ? x : -x; }
static int NAME(is_infinite)(REAL x) { return x == INFINITY || x == -INFINITY; }
static int NAME(is_finite)(REAL x) { return -INFINITY < x && x < INFINITY; }

static REAL NAME(domain_error)(void) {
  set_errno(EDOM);
  return NAN;
}

static REAL NAME(range_error)(REAL result) {
  set_errno(ERANGE);
  return result;
}

// From 1 / EPSILON up every number is whole, so adding that rounds the fraction off.
static REAL NAME(nearest)(REAL x) {
  const REAL whole = 1 / LIMIT(EPSILON), size = NAME(magnitude)(x);
  return size < whole ? NAME(with_sign)(size + whole - whole, x) : x;
}

static REAL NAME(truncated)(REAL x) {
  const REAL size = NAME(magnitude)(x), near = NAME(nearest)(size);
  return NAME(with_sign)(near > size ? near - 1 : near, x);
}

// Halves go away from zero.
static REAL NAME(rounded)(REAL x) {
  const REAL whole = NAME(truncated)(x);
  return NAME(magnitude)(x - whole) >= (REAL)0.5 ? whole + NAME(with_sign)(1, x) : whole;
}

// A value that does not fit gives an unspecified result.
static long long NAME(as_integer)(REAL whole, long long min) {
  if (whole >= (REAL)min && whole < -(REAL)min) return (long long)whole;
  spoil_errno();
  return __polycert_approximation(LLONG_MIN, LLONG_MAX);
}

static REAL NAME(fraction)(REAL x, int* exponent) {
  int e = 0;
  if (x != 0 && NAME(is_finite)(x)) {
    for (; e < LIMIT(MAX_EXP) && NAME(magnitude)(x) >= 1; e++) x /= 2;
    for (; e > LIMIT(MIN_EXP) - LIMIT(MANT_DIG) && NAME(magnitude)(x) < (REAL)0.5; e--) x *= 2;
  }
  *exponent = e;
  return x;
}

// Only the last product can be subnormal, so the result is rounded once.
static REAL NAME(scaled)(REAL x, int n) {
  if (x == 0 || !NAME(is_finite)(x)) return x;
  int exponent;
  REAL result = NAME(fraction)(x, &exponent), last_factor = 1;
  const long long e = (long long)exponent + n;
  if (e > LIMIT(MAX_EXP)) return NAME(range_error)(NAME(with_sign)(INFINITY, x));
  if (e < LIMIT(MIN_EXP) - LIMIT(MANT_DIG)) return NAME(range_error)(NAME(with_sign)(0, x));
  for (int i = 0; i < e; i++) result *= 2;
  for (int i = 0; i > e; i--) {
    if (i > LIMIT(MIN_EXP)) {
      result /= 2;
    } else {
      last_factor /= 2;
    }
  }
  result *= last_factor;
  return result == 0 ? NAME(range_error)(result) : result;
}

static REAL NAME(lesser)(REAL x, REAL y) {
  if (x != x) return y;
  if (x == y && !signbit(x) != !signbit(y)) return __polycert_approximation(0, 1) ? x : y;
  return y < x ? y : x;
}

REAL NAME(fabs)(REAL x) { return NAME(magnitude)(x); }
REAL NAME(copysign)(REAL x, REAL y) { return NAME(with_sign)(x, y); }
REAL NAME(trunc)(REAL x) { return NAME(truncated)(x); }
REAL NAME(round)(REAL x) { return NAME(rounded)(x); }
REAL NAME(rint)(REAL x) { return NAME(nearest)(x); }
REAL NAME(nearbyint)(REAL x) { return NAME(nearest)(x); }
long NAME(lround)(REAL x) { return (long)NAME(as_integer)(NAME(rounded)(x), LONG_MIN); }
long NAME(lrint)(REAL x) { return (long)NAME(as_integer)(NAME(nearest)(x), LONG_MIN); }
long long NAME(llround)(REAL x) { return NAME(as_integer)(NAME(rounded)(x), LLONG_MIN); }
long long NAME(llrint)(REAL x) { return NAME(as_integer)(NAME(nearest)(x), LLONG_MIN); }
REAL NAME(fmin)(REAL x, REAL y) { return NAME(lesser)(x, y); }
REAL NAME(fmax)(REAL x, REAL y) { return -NAME(lesser)(-x, -y); }
REAL NAME(frexp)(REAL x, int* exponent) { return NAME(fraction)(x, exponent); }
REAL NAME(ldexp)(REAL x, int n) { return NAME(scaled)(x, n); }
REAL NAME(scalbn)(REAL x, int n) { return NAME(scaled)(x, n); }
REAL NAME(sqrt)(REAL x) { return x < 0 ? NAME(domain_error)() : NAME(__polycert_sqrt)(x); }

REAL NAME(nan)(const char* payload) {
  if (payload[0] != 0) __polycert_give_up();
  return NAN;
}

REAL NAME(floor)(REAL x) {
  const REAL whole = NAME(truncated)(x);
  return whole > x ? whole - 1 : whole;
}

REAL NAME(ceil)(REAL x) {
  const REAL whole = NAME(truncated)(x);
  return whole < x ? whole + 1 : whole;
}

REAL NAME(modf)(REAL x, REAL* whole) {
  *whole = NAME(truncated)(x);
  return NAME(with_sign)(NAME(is_infinite)(x) ? 0 : x - *whole, x);
}

REAL NAME(fdim)(REAL x, REAL y) {
  if (x <= y) return 0;
  if (x - y == INFINITY && NAME(is_finite)(x) && NAME(is_finite)(y)) set_errno(ERANGE);
  return x - y;
}

REAL NAME(fmod)(REAL x, REAL y) {
  if (x != x || y != y) return NAN;
  return y == 0 || NAME(is_infinite)(x) ? NAME(domain_error)() : NAME(__polycert_fmod)(x, y);
}

REAL NAME(remainder)(REAL x, REAL y) {
  if (x != x || y != y) return NAN;
  if (y == 0 || NAME(is_infinite)(x)) return NAME(domain_error)();
  const REAL size = NAME(magnitude)(x), divisor = NAME(magnitude)(y);
  REAL rest = NAME(__polycert_fmod)(size, divisor);
  const int is_odd = NAME(__polycert_fmod)(size, 2 * divisor) >= divisor;
  if (2 * rest > divisor || (2 * rest == divisor && is_odd)) rest -= divisor;
  return signbit(x) ? -rest : rest;
}

REAL NAME(logb)(REAL x) {
  if (x == 0) return -INFINITY;
  if (!NAME(is_finite)(x)) return NAME(magnitude)(x);
  int exponent;
  NAME(fraction)(x, &exponent);
  return exponent - 1;
}

int NAME(ilogb)(REAL x) {
  if (x == 0 || !NAME(is_finite)(x)) {
    set_errno(EDOM);
    return NAME(is_infinite)(x) ? INT_MAX : (int)__polycert_approximation(INT_MIN, INT_MAX);
  }
  int exponent;
  NAME(fraction)(x, &exponent);
  return exponent - 1;
}
