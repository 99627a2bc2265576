/* A RISC-V core's first instructions. */
#include "firmware/image/rom.h"

#ifdef __riscv
__attribute__((section(".first"), used, naked)) static void reset(void)
{
    __asm__("li sp, %0\n"
            "tail %1"
            :
            : "i"(AP_RAM_BASE + AP_RAM_SIZE), "i"(entry));
}
#endif

/* PicoRV32 has no cache. A core with one needs `fence.i` here. */
void reset_instruction_cache(void)
{
    __asm__ volatile("" : : : "memory");
}
