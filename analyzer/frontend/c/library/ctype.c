// ctype.h, in the "C" locale.

static int is_digit(int c) { return '0' <= c && c <= '9'; }
static int is_lower(int c) { return 'a' <= c && c <= 'z'; }
static int is_upper(int c) { return 'A' <= c && c <= 'Z'; }
static int is_letter(int c) { return is_lower(c) || is_upper(c); }
static int is_space(int c) { return c == ' ' || ('\t' <= c && c <= '\r'); }
static int is_visible(int c) { return '!' <= c && c <= '~'; }
static int lowered(int c) { return is_upper(c) ? c - 'A' + 'a' : c; }

// 36 for what is a digit in no base.
static int digit_value(int c) {
  if (is_digit(c)) return c - '0';
  return is_letter(c) ? lowered(c) - 'a' + 10 : 36;
}

// Libraries index a table with it.
static int character(int c) {
  if (c < EOF || c > UCHAR_MAX) __polycert_fail(POLYCERT_BOUNDS);
  return c;
}

// Truth is glibc's bit for the class, so that a program which takes it for 1 is found out.
int isblank(int c) { return character(c) == ' ' || c == '\t'; }
int iscntrl(int c) { return (character(c) >= 0 && c < ' ') || c == 127 ? 0x2 : 0; }
int ispunct(int c) { return is_visible(character(c)) && digit_value(c) == 36 ? 0x4 : 0; }
int isalnum(int c) { return digit_value(character(c)) < 36 ? 0x8 : 0; }
int isupper(int c) { return is_upper(character(c)) ? 0x100 : 0; }
int islower(int c) { return is_lower(character(c)) ? 0x200 : 0; }
int isalpha(int c) { return is_letter(character(c)) ? 0x400 : 0; }
int isdigit(int c) { return is_digit(character(c)) ? 0x800 : 0; }
int isxdigit(int c) { return digit_value(character(c)) < 16 ? 0x1000 : 0; }
int isspace(int c) { return is_space(character(c)) ? 0x2000 : 0; }
int isprint(int c) { return is_visible(character(c)) || c == ' ' ? 0x4000 : 0; }
int isgraph(int c) { return is_visible(character(c)) ? (int)0x8000 : 0; }
int tolower(int c) { return lowered(character(c)); }
int toupper(int c) { return is_lower(character(c)) ? c - 'a' + 'A' : c; }
int isascii(int c) { return 0 <= c && c <= 127; }
int toascii(int c) { return c & 127; }
