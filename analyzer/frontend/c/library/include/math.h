#pragma once

typedef float float_t;
typedef double double_t;

#define HUGE_VAL __builtin_huge_val()
#define HUGE_VALF __builtin_huge_valf()
#define HUGE_VALL __builtin_huge_vall()
#define INFINITY __builtin_inff()
#define NAN __builtin_nanf("")
#define M_E 2.7182818284590452354
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440

#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
#define isfinite(x) __builtin_isfinite(x)
#define isinf(x) __builtin_isinf(x)
#define isnan(x) __builtin_isnan(x)
#define isnormal(x) __builtin_isnormal(x)
#define signbit(x) __builtin_signbit(x)
#define isgreater(x, y) __builtin_isgreater(x, y)
#define isgreaterequal(x, y) __builtin_isgreaterequal(x, y)
#define isless(x, y) __builtin_isless(x, y)
#define islessequal(x, y) __builtin_islessequal(x, y)
#define islessgreater(x, y) __builtin_islessgreater(x, y)
#define isunordered(x, y) __builtin_isunordered(x, y)

#define __POLYCERT_MATH(T, S)                                                            \
  T fabs##S(T), floor##S(T), ceil##S(T), trunc##S(T), round##S(T), rint##S(T);           \
  T nearbyint##S(T), sqrt##S(T), cbrt##S(T), logb##S(T), nan##S(const char*);            \
  T sin##S(T), cos##S(T), tan##S(T), asin##S(T), acos##S(T), atan##S(T), atan2##S(T, T); \
  T sinh##S(T), cosh##S(T), tanh##S(T), asinh##S(T), acosh##S(T), atanh##S(T);           \
  T exp##S(T), exp2##S(T), expm1##S(T), log##S(T), log2##S(T), log10##S(T), log1p##S(T); \
  T erf##S(T), erfc##S(T), lgamma##S(T), tgamma##S(T), pow##S(T, T), hypot##S(T, T);     \
  T copysign##S(T, T), fmin##S(T, T), fmax##S(T, T), fdim##S(T, T), fma##S(T, T, T);     \
  T fmod##S(T, T), remainder##S(T, T), nextafter##S(T, T), modf##S(T, T*);               \
  T frexp##S(T, int*), ldexp##S(T, int), scalbn##S(T, int);                              \
  long lround##S(T), lrint##S(T);                                                        \
  long long llround##S(T), llrint##S(T);                                                 \
  int ilogb##S(T);

__POLYCERT_MATH(float, f)
__POLYCERT_MATH(double, )
__POLYCERT_MATH(long double, l)
