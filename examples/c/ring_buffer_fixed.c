// A serial port's receive queue. Both positions wrap at its end.
// expect: safe
#include <assert.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define CAPACITY 8

bool port_is_open(void);
bool byte_has_arrived(void);
uint8_t read_register(void);

static uint8_t queue[CAPACITY];
static unsigned head, tail, used;

static bool push(uint8_t byte) {
  if (used == CAPACITY) return false;
  queue[head++] = byte;
  if (head == CAPACITY) head = 0;
  used++;
  return true;
}

static bool pop(uint8_t *byte) {
  if (used == 0) return false;
  *byte = queue[tail];
  tail = (tail + 1) % CAPACITY;
  used--;
  return true;
}

int main(void) {
  while (port_is_open()) {
    uint8_t byte;
    if (byte_has_arrived()) {
      if (!push(read_register())) puts("overrun");
    } else if (pop(&byte)) {
      printf("%02x\n", byte);
    }
    assert(used <= CAPACITY);
  }
  return 0;
}
