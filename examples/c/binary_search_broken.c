// Finds the first bad revision by bisection. The midpoint overflows once the range is large.
// expect: unsafe
#include <assert.h>
#include <stdbool.h>

int revision_count(void);
bool is_bad(int revision);

// Returns `count` if every revision is good.
static int first_bad(int count) {
  int low = 0;
  int high = count;
  while (low < high) {
    int middle = (low + high) / 2;
    assert(0 <= middle && middle < count);
    if (is_bad(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

int main(void) {
  int count = revision_count();
  if (count < 0) return 1;
  int found = first_bad(count);
  assert(0 <= found && found <= count);
  return 0;
}
