// The bit operations behind the compiler's built-in functions.

static int trailing_zeros(unsigned long long x, int width) {
  int count = 0;
  for (; count < width - 1 && x % 2 == 0; count++) x /= 2;
  return count;
}

unsigned long long __polycert_ctpop(unsigned long long x, int width) {
  int count = 0;
  for (int i = 0; i < width; i++) {
    count += (int)(x % 2);
    x /= 2;
  }
  return count;
}

unsigned long long __polycert_ctlz(unsigned long long x, int width) {
  if (x == 0) __polycert_fail(POLYCERT_OVERFLOW);
  int count = width - 1;
  for (; count > 0 && x > 1; count--) x /= 2;
  return count;
}

unsigned long long __polycert_cttz(unsigned long long x, int width) {
  if (x == 0) __polycert_fail(POLYCERT_OVERFLOW);
  return trailing_zeros(x, width);
}

unsigned long long __polycert_bswap(unsigned long long x, int width) {
  unsigned long long swapped = 0;
  for (int i = 0; i < width; i += 8) {
    swapped = swapped * 256 + x % 256;
    x /= 256;
  }
  return swapped;
}

unsigned long long __polycert_bitreverse(unsigned long long x, int width) {
  unsigned long long reversed = 0;
  for (int i = 0; i < width; i++) {
    reversed = reversed * 2 + x % 2;
    x /= 2;
  }
  return reversed;
}

int ffs(int x) { return x == 0 ? 0 : 1 + trailing_zeros((unsigned)x, __INT_WIDTH__); }
int ffsl(long x) { return x == 0 ? 0 : 1 + trailing_zeros((unsigned long)x, __LONG_WIDTH__); }
int ffsll(long long x) { return x == 0 ? 0 : 1 + trailing_zeros((unsigned long long)x, 64); }

static uint16_t big_endian_16(uint16_t x) {
  return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? x : (uint16_t)(x % 256U * 256U + x / 256U);
}

static uint32_t big_endian_32(uint32_t x) {
  if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) return x;
  return (uint32_t)big_endian_16(x % 65536) * 65536 + big_endian_16(x / 65536);
}

uint16_t htons(uint16_t x) { return big_endian_16(x); }
uint16_t ntohs(uint16_t x) { return big_endian_16(x); }
uint32_t htonl(uint32_t x) { return big_endian_32(x); }
uint32_t ntohl(uint32_t x) { return big_endian_32(x); }
