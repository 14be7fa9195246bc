// complex.h, and the compiler's helpers for complex arithmetic. Clang multiplies in line, and calls
// its helper only if both parts come out as NaN. Libraries differ on how they round a quotient.

#define UNMODELLED(T, name, ...) \
  T name(__VA_ARGS__) { __polycert_give_up(); }

#define DEFINE_ARITHMETIC(T, mode)                            \
  UNMODELLED(T _Complex, __mul##mode##c3, T a, T b, T c, T d) \
  UNMODELLED(T _Complex, __div##mode##c3, T a, T b, T c, T d)

#define DEFINE_TRIGONOMETRY(T, name, S)               \
  UNMODELLED(T _Complex, c##name##S, T _Complex z)    \
  UNMODELLED(T _Complex, c##name##h##S, T _Complex z) \
  UNMODELLED(T _Complex, ca##name##S, T _Complex z)   \
  UNMODELLED(T _Complex, ca##name##h##S, T _Complex z)

#define DEFINE_COMPLEX(T, S)                                                              \
  T creal##S(T _Complex z) { return __real__ z; }                                         \
  T cimag##S(T _Complex z) { return __imag__ z; }                                         \
  T _Complex conj##S(T _Complex z) { return __builtin_complex(__real__ z, -__imag__ z); } \
  T cabs##S(T _Complex z) { return hypotenuse##S(__real__ z, __imag__ z); }               \
  UNMODELLED(T, carg##S, T _Complex z)                                                    \
  UNMODELLED(T _Complex, cproj##S, T _Complex z)                                          \
  UNMODELLED(T _Complex, csqrt##S, T _Complex z)                                          \
  UNMODELLED(T _Complex, cexp##S, T _Complex z)                                           \
  UNMODELLED(T _Complex, clog##S, T _Complex z)                                           \
  UNMODELLED(T _Complex, cpow##S, T _Complex z, T _Complex w)                             \
  DEFINE_TRIGONOMETRY(T, sin, S)                                                          \
  DEFINE_TRIGONOMETRY(T, cos, S)                                                          \
  DEFINE_TRIGONOMETRY(T, tan, S)

DEFINE_ARITHMETIC(float, s)
DEFINE_ARITHMETIC(double, d)
DEFINE_ARITHMETIC(long double, x)
DEFINE_ARITHMETIC(long double, t)
DEFINE_COMPLEX(float, f)
DEFINE_COMPLEX(double, )
DEFINE_COMPLEX(long double, l)
