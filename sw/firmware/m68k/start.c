/* The 68020's reset vectors and its cache. */
#include "firmware/image/rom.h"

enum { CACHE_ENABLE = 1, CACHE_CLEAR = 8 };

__attribute__((section(".first"), used)) static const struct {
    uintptr_t stack;
    void (*entry)(void);
} reset_vectors = {AP_RAM_BASE + AP_RAM_SIZE, entry};

void reset_instruction_cache(void)
{
#ifdef __m68k__
    __asm__ volatile("movec %0, %%cacr" : : "d"(CACHE_ENABLE | CACHE_CLEAR) : "memory");
#endif
}
