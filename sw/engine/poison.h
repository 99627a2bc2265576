/* Tells AddressSanitizer and Valgrind which bytes of the engine's own allocations a model may
 * touch. It is the model that is built with the sanitizer, so its functions are looked for at run
 * time. */
#ifndef ENGINE_POISON_H
#define ENGINE_POISON_H

#include <stdbool.h>
#include <stddef.h>

#if __has_include(<valgrind/memcheck.h>)
#include <valgrind/memcheck.h>
#else
#define RUNNING_ON_VALGRIND 0
#define VALGRIND_MAKE_MEM_NOACCESS(bytes, size) 0
#define VALGRIND_MAKE_MEM_DEFINED(bytes, size) 0
#endif

#define POISON_WEAK __attribute__((weak, visibility("default")))
POISON_WEAK void __asan_poison_memory_region(const volatile void *bytes, size_t size);
POISON_WEAK void __asan_unpoison_memory_region(const volatile void *bytes, size_t size);

static inline bool poison_is_seen(void)
{
    return __asan_poison_memory_region || RUNNING_ON_VALGRIND;
}

static inline void poison(const void *bytes, size_t size)
{
    if (__asan_poison_memory_region)
        __asan_poison_memory_region(bytes, size);
    (void)VALGRIND_MAKE_MEM_NOACCESS(bytes, size);
}

static inline void unpoison(const void *bytes, size_t size)
{
    if (__asan_unpoison_memory_region)
        __asan_unpoison_memory_region(bytes, size);
    (void)VALGRIND_MAKE_MEM_DEFINED(bytes, size);
}

#endif
