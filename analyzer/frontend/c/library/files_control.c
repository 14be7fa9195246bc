// Streams: pipes, reopening, buffering and locks.

FILE* popen(const char* command, const char* mode) { return open_path(command, mode); }

int pclose(FILE* stream) {
  close_stream(stream);
  return operation_fails() ? -1 : (int)__polycert_input(0, INT_MAX < 0xffff ? INT_MAX : 0xffff);
}

static FILE* reopen(const char* path, const char* mode, FILE* stream) {
  require_open(stream);
  if (path != NULL) length_of(path);
  length_of(mode);
  stream->has_failed = 0;
  stream->pushed_back = EOF;
  if (!operation_fails()) return stream;
  close_stream(stream);
  return NULL;
}

FILE* freopen(const char* path, const char* mode, FILE* stream) {
  return reopen(path, mode, stream);
}

FILE* freopen64(const char* path, const char* mode, FILE* stream) {
  return reopen(path, mode, stream);
}

int fileno(FILE* stream) {
  require_open(stream);
  if (stream == &standard_input) return 0;
  if (stream == &standard_output) return 1;
  return stream == &standard_error ? 2 : (int)__polycert_approximation(0, INT_MAX);
}

// Every later operation would write a buffer of the program's own.
static void set_buffer(FILE* stream, const char* buffer) {
  require_open(stream);
  if (buffer != NULL) __polycert_give_up();
}

void setbuf(FILE* stream, char* buffer) { set_buffer(stream, buffer); }
void setlinebuf(FILE* stream) { require_open(stream); }

void __polycert_quiet_setvbuf(FILE* stream, char* buffer, int mode, size_t size) {
  set_buffer(stream, buffer);
}

int setvbuf(FILE* stream, char* buffer, int mode, size_t size) {
  set_buffer(stream, buffer);
  return operation_fails() ? EOF : 0;
}

// There is one thread.
void flockfile(FILE* stream) { require_open(stream); }
void funlockfile(FILE* stream) { require_open(stream); }
int getchar_unlocked(void) { return read_character(stdin); }
int getc_unlocked(FILE* stream) { return read_character(stream); }
int putchar_unlocked(int c) { return write_character(c, stdout); }
int putc_unlocked(int c, FILE* stream) { return write_character(c, stream); }
void __polycert_quiet_putchar_unlocked(int c) { require_open(stdout); }
void __polycert_quiet_putc_unlocked(int c, FILE* stream) { require_open(stream); }
