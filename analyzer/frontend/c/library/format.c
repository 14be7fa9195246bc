// What the formats of printf and scanf have in common.

// One of the two strings is null.
struct format {
  const char* narrow;
  const wchar_t* wide;
  size_t next;
};

enum length { PLAIN, AS_CHAR, AS_SHORT, AS_LONG, AS_LONG_LONG, AS_SIZE, AS_LONG_DOUBLE };

static long peek(const struct format* format) {
  if (format->wide != NULL) return format->wide[format->next];
  return (unsigned char)format->narrow[format->next];
}

static int accept(struct format* format, int c) {
  if (peek(format) != c) return 0;
  format->next++;
  return 1;
}

// 0 if there is none.
static int parse_count(struct format* format) {
  int count = 0;
  for (; '0' <= peek(format) && peek(format) <= '9'; format->next++) {
    if (count >= INT_MAX / 10) __polycert_give_up();
    count = count * 10 + (int)(peek(format) - '0');
  }
  return count;
}

static enum length parse_length(struct format* format) {
  if (accept(format, 'h')) return accept(format, 'h') ? AS_CHAR : AS_SHORT;
  if (accept(format, 'l')) return accept(format, 'l') ? AS_LONG_LONG : AS_LONG;
  if (accept(format, 'j')) return AS_LONG_LONG;
  if (accept(format, 'z') || accept(format, 't')) return AS_SIZE;
  return accept(format, 'L') ? AS_LONG_DOUBLE : PLAIN;
}

static int parse_conversion(struct format* format) {
  const long c = peek(format);
  if (c <= 0 || c > 127) __polycert_give_up();
  format->next++;
  return (int)c;
}

static int size_of_integer(enum length length) {
  switch (length) {
    case PLAIN: return sizeof(int);
    case AS_CHAR: return 1;
    case AS_SHORT: return sizeof(short);
    case AS_LONG: return sizeof(long);
    case AS_SIZE: return sizeof(size_t);
    default: return sizeof(long long);
  }
}

static void store_integer(void* p, int bytes, unsigned long long value) {
  if (bytes == 1) *(uint8_t*)p = (uint8_t)value;
  if (bytes == 2) *(uint16_t*)p = (uint16_t)value;
  if (bytes == 4) *(uint32_t*)p = (uint32_t)value;
  if (bytes == 8) *(uint64_t*)p = value;
}

// 0 for a conversion of no integer. scanf's %i takes its base from the number.
static int base_of(int conversion) {
  if (conversion == 'd' || conversion == 'i' || conversion == 'u') return 10;
  if (conversion == 'x' || conversion == 'X') return 16;
  return conversion == 'o' ? 8 : 0;
}

static int is_real_conversion(int conversion) {
  const int c = lowered(conversion);
  return c == 'a' || c == 'e' || c == 'f' || c == 'g';
}
