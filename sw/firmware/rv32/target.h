/* What a PicoRV32 of the ulx3s-soc board finds at each address: see prn_soft_ap.v. ROM and RAM
 * together have 32 KiB. The linker script reads this file too. */
#ifndef FIRMWARE_RV32_TARGET_H
#define FIRMWARE_RV32_TARGET_H

/* The boot monitor, which runs from its first word. */
#define AP_ROM_BASE 0x00000000
#define AP_ROM_SIZE 0x00000400

/* The program is loaded at the bottom of RAM. Its state is above it, and the stack at the top. */
#define AP_RAM_BASE 0x00000400
#define AP_RAM_SIZE 0x00007c00
#define AP_PROGRAM_SIZE 0x00002400
#define AP_STACK_SIZE 0x00000200

/* The port's registers. One instruction reaches them, by an offset from register 0. */
#define AP_PORT_BASE 0xfffffc00

#endif
