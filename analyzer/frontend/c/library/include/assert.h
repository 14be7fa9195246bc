// No guard: each inclusion follows NDEBUG anew.
#undef assert

_Noreturn void __assert_fail(const char*, const char*, unsigned, const char*);

#ifdef NDEBUG
#define assert(e) ((void)0)
#else
#define assert(e) ((e) ? (void)0 : __assert_fail(#e, __FILE__, __LINE__, __func__))
#endif

#if __STDC_VERSION__ >= 201112L && __STDC_VERSION__ < 202311L
#define static_assert _Static_assert
#endif
