// math.h, for each floating type.

#define REAL float
#define NAME(x) x##f
#define LIMIT(x) FLT_##x
#include <polycert_exact.h>
// It uses the exact functions' helpers.
#include <polycert_approximate.h>
#undef REAL
#undef NAME
#undef LIMIT

#define REAL double
#define NAME(x) x
#define LIMIT(x) DBL_##x
#include <polycert_exact.h>
// It uses the exact functions' helpers.
#include <polycert_approximate.h>
#undef REAL
#undef NAME
#undef LIMIT

#define REAL long double
#define NAME(x) x##l
#define LIMIT(x) LDBL_##x
#include <polycert_exact.h>
// It uses the exact functions' helpers.
#include <polycert_approximate.h>
#undef REAL
#undef NAME
#undef LIMIT
