// The input functions of Frama-C and KLEE that take a range or a pointer.

#define DEFINE_INTERVAL(name, T, input)                   \
  T name(T lo, T hi) {                                    \
    const T value = (T)input;                             \
    if (!(lo <= value && value <= hi)) __polycert_stop(); \
    return value;                                         \
  }

// Through an object of its own, so that the target's other bytes stay, and keep their types.
static void fill_with_input(void* target, size_t n) {
  void* input = __polycert_allocate(n, 0);
  __polycert_havoc(input);
  __builtin_memmove(target, input, n);
  __polycert_release(input);
}

static float input_float(void) {
  const union {
    uint32_t bits;
    float value;
  } number = {input_32_bits()};
  return number.value;
}

static double input_double(void) {
  double value;
  input_real(&value, sizeof value);
  return value;
}

DEFINE_INTERVAL(Frama_C_interval, int, __polycert_input(INT_MIN, INT_MAX))
DEFINE_INTERVAL(Frama_C_interval_split, int, __polycert_input(INT_MIN, INT_MAX))
DEFINE_INTERVAL(Frama_C_char_interval, char, __polycert_input(CHAR_MIN, CHAR_MAX))
DEFINE_INTERVAL(Frama_C_short_interval, short, __polycert_input(SHRT_MIN, SHRT_MAX))
DEFINE_INTERVAL(Frama_C_int_interval, int, __polycert_input(INT_MIN, INT_MAX))
DEFINE_INTERVAL(Frama_C_long_interval, long, __polycert_input(LONG_MIN, LONG_MAX))
DEFINE_INTERVAL(Frama_C_long_long_interval, long long, __polycert_input(LLONG_MIN, LLONG_MAX))
DEFINE_INTERVAL(Frama_C_unsigned_char_interval, unsigned char, __polycert_input(0, UCHAR_MAX))
DEFINE_INTERVAL(Frama_C_unsigned_short_interval, unsigned short, __polycert_input(0, USHRT_MAX))
DEFINE_INTERVAL(Frama_C_unsigned_int_interval, unsigned, __polycert_input(0, UINT_MAX))
DEFINE_INTERVAL(Frama_C_unsigned_long_interval, unsigned long, input_64_bits())
DEFINE_INTERVAL(Frama_C_unsigned_long_long_interval, unsigned long long, input_64_bits())
DEFINE_INTERVAL(Frama_C_size_t_interval, size_t, input_64_bits())
DEFINE_INTERVAL(Frama_C_float_interval, float, input_float())
DEFINE_INTERVAL(Frama_C_double_interval, double, input_double())

int Frama_C_nondet(int a, int b) { return __polycert_input(0, 1) ? b : a; }
void* Frama_C_nondet_ptr(void* a, void* b) { return __polycert_input(0, 1) ? b : a; }
void Frama_C_make_unknown(char* p, size_t n) { fill_with_input(p, n); }
void klee_make_symbolic(void* p, size_t n, const char* name) { fill_with_input(p, n); }
int klee_int(const char* name) { return (int)__polycert_input(INT_MIN, INT_MAX); }

int klee_range(int begin, int end, const char* name) {
  if (begin >= end) __polycert_fail(POLYCERT_ASSERT);
  const int value = (int)__polycert_input(INT_MIN, INT_MAX);
  if (value < begin || value >= end) __polycert_stop();
  return value;
}
