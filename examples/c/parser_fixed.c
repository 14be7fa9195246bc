// Reads a packet of (type, length, value) records. Each length is checked against what is left.
// expect: safe
#include <assert.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_PACKET = 64, MAX_NAME = 16, HEADER = 2 };
enum record { END, PADDING, NAME };

size_t bytes_waiting(void);
uint8_t receive_byte(void);

// Returns 0, or -1 if the packet is malformed.
static int parse(const uint8_t packet[], size_t size, char name[], size_t *name_length) {
  size_t at = 0;
  while (size - at >= HEADER) {
    uint8_t type = packet[at];
    size_t length = packet[at + 1];
    if (length > size - at - HEADER) return -1;
    at += HEADER;
    switch (type) {
      case END:
        return 0;
      case NAME:
        if (length > MAX_NAME) return -1;
        for (size_t i = 0; i < length; i++) name[i] = (char)packet[at + i];
        *name_length = length;
        break;
      default:
        break;
    }
    at += length;
  }
  return -1;
}

int main(void) {
  size_t size = bytes_waiting();
  if (size == 0 || size > MAX_PACKET) return 1;
  uint8_t packet[size];
  for (size_t i = 0; i < size; i++) packet[i] = receive_byte();

  char name[MAX_NAME];
  size_t name_length = 0;
  if (parse(packet, size, name, &name_length) != 0) return 1;
  assert(name_length <= MAX_NAME);
  return 0;
}
