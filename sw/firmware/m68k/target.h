/* What an AP's 68020 finds at each address. The linker script reads this file too. */
#ifndef FIRMWARE_M68K_TARGET_H
#define FIRMWARE_M68K_TARGET_H

/* The boot monitor. Its first two words are the reset vectors: stack pointer, then entry. */
#define AP_ROM_BASE 0x00000000
#define AP_ROM_SIZE 0x00001000

/* The program is loaded at the bottom of RAM. Its state is above it, and the stack at the top. */
#define AP_RAM_BASE 0x00040000
#define AP_RAM_SIZE 0x00040000
#define AP_PROGRAM_SIZE 0x00004000
#define AP_STACK_SIZE 0x00001000

/* The port's registers, all read and written as 32-bit words. An address in the lowest 32 KiB
 * takes one word of an instruction rather than two. */
#define AP_PORT_BASE 0x00002000
#define AP_PORT_SIZE 0x00001000

/* Only the simulator answers here, and only images built with AP_PROBED store here: see
 * `enum probe`. */
#define AP_PROBE 0x00003000

#endif
