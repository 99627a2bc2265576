/* How the firmware reaches its hardware: all that differs between an AP and the host. The build
 * for an AP defines AP_DATA_BITS, and names its memory map in AP_TARGET. Addresses count words. */
#ifndef FIRMWARE_BUS_H
#define FIRMWARE_BUS_H

#include "firmware/firmware.h"

#ifdef AP_TARGET
#include AP_TARGET
#else
#include "firmware/m68k/target.h"
#endif

#define AP_STATE_BASE (AP_RAM_BASE + AP_PROGRAM_SIZE)

#ifdef AP_DATA_BITS

#if AP_DATA_BITS > 32
typedef uint64_t ticks;
#else
typedef uint32_t ticks;
#endif

/* `struct ap_bus` is only a handle here. */
#define bus_is_wide(bus) ((void)(bus), AP_DATA_BITS > 32)
#define bus_word(bus, base, address) (((void)(bus), (volatile uint32_t *)(base))[address])
#define bus_read(bus, address) bus_word(bus, AP_PORT_BASE, address)
#define bus_write(bus, address, word) (bus_word(bus, AP_PORT_BASE, address) = (word))
#define bus_store_code(bus, index, word) (bus_word(bus, AP_RAM_BASE, index) = in_image_order(word))

#ifdef AP_PROBED
#define bus_probe(bus, word) (bus_word(bus, AP_PROBE, 0) = (word))
#else
#define bus_probe(bus, word) ((void)(bus), (void)(word))
#endif

/* Of four bytes of an image, the first travels in the high byte of a word. */
static inline uint32_t in_image_order(uint32_t word)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? word : __builtin_bswap32(word);
}

#else

typedef uint64_t ticks;

static inline bool bus_is_wide(const struct ap_bus *bus)
{
    return bus->wide;
}

static inline uint32_t bus_read(const struct ap_bus *bus, uint32_t address)
{
    return bus->read(bus->context, 4 * address);
}

static inline void bus_write(const struct ap_bus *bus, uint32_t address, uint32_t word)
{
    bus->write(bus->context, 4 * address, word);
}

static inline void bus_probe(const struct ap_bus *bus, uint32_t word)
{
    if (bus->probe)
        bus->probe(bus->context, word);
}

/* The host has every program linked in, so the monitor only checks an image. */
#define bus_store_code(bus, index, word) ((void)(bus), (void)(index), (void)(word))

#endif

#endif
