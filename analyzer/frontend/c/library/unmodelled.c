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

// These call a function of the program, or write its memory at later calls.
int pthread_once(void* control, void* run) { __polycert_give_up(); }
void call_once(void* control, void* run) { __polycert_give_up(); }
int ftw(const char* path, void* visit, int descriptors) { __polycert_give_up(); }
int nftw(const char* path, void* visit, int descriptors, int flags) { __polycert_give_up(); }
int scandir(const char* path, void* list, void* filter, void* compare) { __polycert_give_up(); }
void* tsearch(const void* key, void* root, void* compare) { __polycert_give_up(); }
void* tfind(const void* key, void* root, void* compare) { __polycert_give_up(); }
void* tdelete(const void* key, void* root, void* compare) { __polycert_give_up(); }
void twalk(const void* root, void* visit) { __polycert_give_up(); }
FILE* fmemopen(void* buffer, size_t size, const char* mode) { __polycert_give_up(); }
FILE* open_memstream(char** buffer, size_t* size) { __polycert_give_up(); }

void* lfind(const void* key, const void* base, size_t* count, size_t size, void* compare) {
  __polycert_give_up();
}

void* lsearch(const void* key, void* base, size_t* count, size_t size, void* compare) {
  __polycert_give_up();
}
