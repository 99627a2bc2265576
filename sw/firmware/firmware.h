/* The firmware, as a fabric sees it: compiled for the host, or as images for an AP. */
#ifndef FIRMWARE_FIRMWARE_H
#define FIRMWARE_FIRMWARE_H

#include "firmware/cpu.h"
#include "firmware/link.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What is stored to AP_PROBE: one of these, plus a key below PROBE_KEYS. An acknowledgment runs
 * from the first PROBE_OFFERED with a key to the next PROBE_COMPLETED with that key, and several
 * may run at once. A PROBE_COMPLETED whose key was not offered means nothing. */
enum probe { PROBE_OFFERED = 0, PROBE_COMPLETED = 0x1000 };
enum { PROBE_KEYS = 0x1000 };

/* What stands in for the AP's bus. Offsets are in bytes from AP_PORT_BASE. */
struct ap_bus {
    void *context;
    uint32_t (*read)(void *context, uint32_t offset);
    void (*write)(void *context, uint32_t offset, uint32_t word);
    void (*probe)(void *context, uint32_t word); /* may be NULL */
    bool wide;                                   /* whether data has 64 bits rather than 32 */
};

/* An AP's whole memory, of firmware_size() bytes, aligned as by malloc(). */
struct ap;

size_t firmware_size(void);
/* Starts the boot monitor. It copies `bus`, and does not use it yet. */
void firmware_reset(struct ap *ap, const struct ap_bus *bus);
/* Goes once round the loop of the monitor, or of the program that it loaded. A pass begins by
 * reading PRN_AP_WAIT, and waits nowhere else. */
void firmware_pass(struct ap *ap);
/* The program of the next pass. The monitor counts as PROGRAM_RELAY. */
enum program firmware_program(const struct ap *ap);

/* A flat binary, byte for byte as it lies in the AP's memory. Its size is a multiple of 4. */
struct image {
    const unsigned char *bytes;
    size_t size;
};

/* The simulated 68020's boot monitor, which belongs at AP_ROM_BASE in both profiles. */
struct image firmware_rom(void);
/* A program for the monitor to load. It is empty if none is built in for that CPU and width. */
struct image firmware_image(enum ap_cpu cpu, enum program program, bool wide);
/* As in the file of its image, NAME_32.bin or NAME_64.bin. */
const char *firmware_name(enum program program);

#endif
