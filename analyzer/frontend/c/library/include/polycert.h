// What the front end gives to the model of the C library.
#pragma once

#include <stddef.h>

// The bounds must be constants. A run that rests on an approximation is no counterexample.
long long __polycert_input(long long lo, long long hi);
long long __polycert_approximation(long long lo, long long hi);
// Makes the whole object that `p` points into arbitrary and initialised.
void __polycert_havoc(void* p);

enum {
  POLYCERT_ASSERT,
  POLYCERT_DIVISION,
  POLYCERT_BOUNDS,
  POLYCERT_OVERFLOW,
  POLYCERT_UNINITIALIZED,
  POLYCERT_POINTER,
  POLYCERT_CONVERSION
};

// Fails a check. The kind must be a constant.
_Noreturn void __polycert_fail(int kind);
// Ends the run quietly, so `if (!c) __polycert_stop();` is an assumption.
_Noreturn void __polycert_stop(void);
// The same, except that it fails a check inside a project's own `assert`.
_Noreturn void __polycert_exit(void);
// The model cannot follow this run: the verdict is UNKNOWN if it gets here.
_Noreturn void __polycert_give_up(void);
void __polycert_run_destructors(void);

// Never null. `start` is a constant: 0 for unwritten, 1 for zeroed, 2 for arbitrary and
// initialised.
void* __polycert_allocate(size_t n, int start);
// Both check that `p` is the start of a live heap object.
void __polycert_release(void* p);
size_t __polycert_size(void* p);
int __polycert_allocation_can_fail(void);
// Whether two ranges share a byte.
int __polycert_overlap(const void* a, size_t n, const void* b, size_t m);

float __polycert_sqrtf(float x);
double __polycert_sqrt(double x);
long double __polycert_sqrtl(long double x);
float __polycert_fmodf(float x, float y);
double __polycert_fmod(double x, double y);
long double __polycert_fmodl(long double x, long double y);
