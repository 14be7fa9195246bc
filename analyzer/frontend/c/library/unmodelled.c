// Functions that change the flow of control or the meaning of arithmetic. To take them for
// functions with no body, which only return and write, could prove a failing program.

_Noreturn void longjmp(void* environment, int value) { __polycert_give_up(); }
_Noreturn void _longjmp(void* environment, int value) { __polycert_give_up(); }
_Noreturn void siglongjmp(void* environment, int value) { __polycert_give_up(); }
int raise(int signal) { __polycert_give_up(); }
int at_quick_exit(void (*handler)(void)) { __polycert_give_up(); }
int on_exit(void (*handler)(int, void*), void* argument) { __polycert_give_up(); }
int fesetround(int direction) { __polycert_give_up(); }
int thrd_create(void* thread, int (*start)(void*), void* argument) { __polycert_give_up(); }

int pthread_create(void* thread, const void* attributes, void* (*start)(void*), void* argument) {
  __polycert_give_up();
}
