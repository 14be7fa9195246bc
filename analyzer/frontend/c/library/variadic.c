// `va_arg`. The front end packs a call's variadic arguments into slots of 32 bytes: the first byte
// is the argument's class, or 0 after the last one, and the value lies in the second half.

void* __polycert_next_argument(void* list, int wanted) {
  unsigned char** next = list;
  unsigned char* slot = *next;
  if (slot[0] != wanted) __polycert_fail(5);
  *next = slot + 32;
  return slot + 16;
}
