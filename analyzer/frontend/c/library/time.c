// time.h. Each reading of a clock is an input, and may be -1 for a failure.

time_t time(time_t* copy) {
  const time_t now = (time_t)__polycert_input(-1, LONG_MAX);
  if (copy != NULL) *copy = now;
  return now;
}

clock_t clock(void) { return (clock_t)__polycert_input(-1, LONG_MAX); }

// The difference is rounded once, and cannot overflow.
double difftime(time_t end, time_t start) {
  if (end >= start) return (double)((unsigned long)end - (unsigned long)start);
  return -(double)((unsigned long)start - (unsigned long)end);
}
