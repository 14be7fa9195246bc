// Streams. What is read from one is an input, and so is whether an operation fails. Output whose
// result the program drops goes to the `__polycert_quiet_` form, which takes no input.

// A function with no body may overwrite a stream, so whether one is open is kept elsewhere.
struct __polycert_stream {
  int has_failed;   // Or has met the end of its file.
  int pushed_back;  // EOF if nothing is.
};

static FILE standard_input = {0, EOF};
static FILE standard_output = {0, EOF};
static FILE standard_error = {0, EOF};
static int is_input_closed, is_output_closed, is_error_closed;
FILE* stdin = &standard_input;
FILE* stdout = &standard_output;
FILE* stderr = &standard_error;

// The model of scanf and printf is not told the stream, so any may then have met its end or failed.
static int has_any_failed;

// Any other stream's object ends when it is closed.
static void require_open(FILE* stream) {
  (void)stream->has_failed;
  if ((is_input_closed && stream == &standard_input) ||
      (is_output_closed && stream == &standard_output) ||
      (is_error_closed && stream == &standard_error)) {
    __polycert_fail(POLYCERT_POINTER);
  }
}

void __polycert_use_stream(FILE* stream) { require_open(stream); }
void __polycert_use_stdin(void) { require_open(stdin); }
void __polycert_use_stdout(void) { require_open(stdout); }

// What a function with no body may do to the library.
void __polycert_change_of_errno(void) {
  has_any_failed = 1;
  spoil_errno();
}

static int operation_fails(void) {
  if (!__polycert_input(0, 1)) return 0;
  spoil_errno();
  return 1;
}

static int fails_on(FILE* stream) {
  require_open(stream);
  if (!operation_fails()) return 0;
  stream->has_failed = 1;
  return 1;
}

static FILE* open_stream(void) {
  if (operation_fails()) return NULL;
  FILE* stream = __polycert_allocate(sizeof(FILE), 0);
  stream->has_failed = 0;
  stream->pushed_back = EOF;
  return stream;
}

static FILE* open_path(const char* path, const char* mode) {
  length_of(path);
  length_of(mode);
  return open_stream();
}

static void close_stream(FILE* stream) {
  require_open(stream);
  if (stream == &standard_input) {
    is_input_closed = 1;
  } else if (stream == &standard_output) {
    is_output_closed = 1;
  } else if (stream == &standard_error) {
    is_error_closed = 1;
  } else {
    __polycert_release(stream);
  }
}

FILE* fopen(const char* path, const char* mode) { return open_path(path, mode); }
FILE* fopen64(const char* path, const char* mode) { return open_path(path, mode); }
FILE* tmpfile(void) { return open_stream(); }

FILE* fdopen(int descriptor, const char* mode) {
  length_of(mode);
  return open_stream();
}

void __polycert_quiet_fclose(FILE* stream) { close_stream(stream); }

int fclose(FILE* stream) {
  close_stream(stream);
  return operation_fails() ? EOF : 0;
}

void __polycert_quiet_fflush(FILE* stream) {
  if (stream != NULL) require_open(stream);
}

int fflush(FILE* stream) {
  return (stream == NULL ? operation_fails() : fails_on(stream)) ? EOF : 0;
}

static int indicator(FILE* stream) {
  require_open(stream);
  return stream->has_failed || has_any_failed ? (int)__polycert_approximation(0, 1) : 0;
}

int feof(FILE* stream) { return indicator(stream); }
int ferror(FILE* stream) { return indicator(stream); }

void clearerr(FILE* stream) {
  require_open(stream);
  stream->has_failed = 0;
}

void rewind(FILE* stream) {
  require_open(stream);
  stream->has_failed = 0;
  stream->pushed_back = EOF;
}

int fseek(FILE* stream, long offset, int origin) {
  if (fails_on(stream)) return -1;
  stream->pushed_back = EOF;
  return 0;
}

long ftell(FILE* stream) {
  require_open(stream);
  const long position = (long)__polycert_input(-1, LONG_MAX);
  if (position < 0) spoil_errno();
  return position;
}

// Whether ungetc was ever called. Until then no stream holds a character.
static int has_pushed_back;

static int next_character(FILE* stream) {
  if (has_pushed_back && stream->pushed_back != EOF) {
    const int c = (unsigned char)stream->pushed_back;
    stream->pushed_back = EOF;
    return c;
  }
  const int c = (int)__polycert_input(EOF, UCHAR_MAX);
  if (c == EOF) {
    stream->has_failed = 1;
    spoil_errno();
  }
  return c;
}

static int read_character(FILE* stream) {
  require_open(stream);
  return next_character(stream);
}

int getchar(void) { return read_character(stdin); }
int getc(FILE* stream) { return read_character(stream); }
int fgetc(FILE* stream) { return read_character(stream); }

int ungetc(int c, FILE* stream) {
  require_open(stream);
  if (c == EOF) return EOF;
  if (stream->pushed_back != EOF) __polycert_give_up();  // The standard promises room for one.
  has_pushed_back = 1;
  return stream->pushed_back = (unsigned char)c;
}

char* fgets(char* s, int size, FILE* stream) {
  require_open(stream);
  if (size <= 0) return NULL;
  int i = 0;
  while (i < size - 1) {
    const int c = next_character(stream);
    if (c == EOF && i == 0) return NULL;
    if (c == EOF) break;
    s[i++] = (char)c;
    if (c == '\n') break;
  }
  s[i] = 0;
  return s;
}

char* gets(char* s) {
  int c = read_character(stdin);
  if (c == EOF) return NULL;
  size_t i = 0;
  for (; c != EOF && c != '\n'; c = next_character(stdin)) s[i++] = (char)c;
  s[i] = 0;
  return s;
}

// A new buffer has glibc's size. How far one grows depends on the stream's own buffering.
static ptrdiff_t read_line(char** line, size_t* capacity, int delimiter, FILE* stream) {
  require_open(stream);
  if (*line == NULL) {
    *line = __polycert_allocate(120, 0);
    *capacity = 120;
  }
  size_t i = 0;
  for (int c = next_character(stream); c != EOF; c = next_character(stream)) {
    if (i + 2 > *capacity) {
      size_t size = (size_t)__polycert_approximation(0, PTRDIFF_MAX);
      if (size < i + 2) size = i + 2;
      char* larger = __polycert_allocate(size, 0);
      __builtin_memmove(larger, *line, i);
      __polycert_release(*line);
      *line = larger;
      *capacity = size;
    }
    (*line)[i++] = (char)c;
    (*line)[i] = 0;
    if (c == (unsigned char)delimiter) break;
  }
  return i == 0 ? -1 : (ptrdiff_t)i;
}

ptrdiff_t getline(char** line, size_t* capacity, FILE* stream) {
  return read_line(line, capacity, '\n', stream);
}

ptrdiff_t getdelim(char** line, size_t* capacity, int delimiter, FILE* stream) {
  return read_line(line, capacity, delimiter, stream);
}

static void input_characters(char* s, size_t count) {
  for (size_t i = 0; i < count; i++) s[i] = (char)__polycert_input(0, UCHAR_MAX);
}

static size_t input_up_to(size_t limit) {
  const size_t n = (size_t)__polycert_input(0, PTRDIFF_MAX);
  return n < limit ? n : limit;
}

size_t fread(void* target, size_t size, size_t count, FILE* stream) {
  require_open(stream);
  if (bytes_of(count, size) == 0) return 0;
  if (has_pushed_back && stream->pushed_back != EOF) __polycert_give_up();
  const size_t bytes = input_up_to(count * size);
  input_characters(target, bytes);
  if (bytes == count * size) return count;
  stream->has_failed = 1;
  spoil_errno();
  return bytes / size;
}

ptrdiff_t read(int descriptor, void* target, size_t n) {
  if (operation_fails()) return -1;
  const size_t bytes = input_up_to(n);
  input_characters(target, bytes);
  return (ptrdiff_t)bytes;
}

// Padding is often written out, so the bytes need not be initialised.
static void read_block(const void* source, size_t n) {
  if (n != 0) require_bytes(source, n);
}

void __polycert_quiet_fwrite(const void* source, size_t size, size_t count, FILE* stream) {
  require_open(stream);
  read_block(source, bytes_of(count, size));
}

size_t fwrite(const void* source, size_t size, size_t count, FILE* stream) {
  require_open(stream);
  if (bytes_of(count, size) == 0) return 0;
  read_block(source, count * size);
  return fails_on(stream) ? input_up_to(count - 1) : count;
}

void __polycert_quiet_write(int descriptor, const void* source, size_t n) { read_block(source, n); }

ptrdiff_t write(int descriptor, const void* source, size_t n) {
  read_block(source, n);
  return operation_fails() ? -1 : (ptrdiff_t)input_up_to(n);
}

static int write_character(int c, FILE* stream) {
  return fails_on(stream) ? EOF : (unsigned char)c;
}

static int write_string(const char* s, FILE* stream) {
  length_of(s);
  return fails_on(stream) ? EOF : (int)__polycert_approximation(0, INT_MAX);
}

int putchar(int c) { return write_character(c, stdout); }
int putc(int c, FILE* stream) { return write_character(c, stream); }
int fputc(int c, FILE* stream) { return write_character(c, stream); }
int puts(const char* s) { return write_string(s, stdout); }
int fputs(const char* s, FILE* stream) { return write_string(s, stream); }
void __polycert_quiet_putchar(int c) { require_open(stdout); }
void __polycert_quiet_putc(int c, FILE* stream) { require_open(stream); }
void __polycert_quiet_fputc(int c, FILE* stream) { require_open(stream); }

void __polycert_quiet_puts(const char* s) {
  require_open(stdout);
  length_of(s);
}

void __polycert_quiet_fputs(const char* s, FILE* stream) {
  require_open(stream);
  length_of(s);
}

void perror(const char* s) {
  if (s != NULL) length_of(s);
}
