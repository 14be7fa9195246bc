// The front end's primitives (polycert.h), for running the model of the C library natively.
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf giving_up;
static int approximations;
static int takes_largest;

long long __polycert_approximation(long long lo, long long hi) {
  approximations++;
  return takes_largest ? hi : lo;
}

int __polycert_overlap(const char* a, size_t n, const char* b, size_t m) {
  return n != 0 && m != 0 && a < b + m && b < a + n;
}

void __polycert_give_up(void) { longjmp(giving_up, 1); }
void* __polycert_allocate(size_t n, int is_zeroed) { return calloc(1, n); }
void __polycert_release(void* p) { free(p); }
float __polycert_sqrtf(float x) { return sqrtf(x); }
double __polycert_sqrt(double x) { return sqrt(x); }
long double __polycert_sqrtl(long double x) { return sqrtl(x); }
float __polycert_fmodf(float x, float y) { return fmodf(x, y); }
double __polycert_fmod(double x, double y) { return fmod(x, y); }
long double __polycert_fmodl(long double x, long double y) { return fmodl(x, y); }

// A pure function that is called rightly needs none of these.
#define UNEXPECTED(name)      \
  void name(void) {           \
    puts(#name " is called"); \
    exit(1);                  \
  }

UNEXPECTED(__polycert_input)
UNEXPECTED(__polycert_havoc)
UNEXPECTED(__polycert_fail)
UNEXPECTED(__polycert_stop)
UNEXPECTED(__polycert_exit)
UNEXPECTED(__polycert_run_destructors)
UNEXPECTED(__polycert_size)
UNEXPECTED(__polycert_allocation_can_fail)
