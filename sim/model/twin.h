/* The C twin of rtl/prn_core.v: the same registers with the same values in every cycle, at a cost
 * that follows what changes, not how many ports and cycles there are.
 *
 * Cycle 0 is the first after reset. An access is one that the core would accept at the clock edge
 * which ends the present cycle. Accesses act at once and in the order of the calls, any number in a
 * cycle. To get what the RTL does with simultaneous ones, ask twin_ready() first, then read the
 * host bus, then the others, and then write. */
#ifndef MODEL_TWIN_H
#define MODEL_TWIN_H

#include <prn/prn.h>
#include <stdbool.h>
#include <stdint.h>

#include "prn_registers.h"

#ifdef __cplusplus
extern "C" {
#endif

#define TWIN_NEVER UINT64_MAX

/* A network that only the twin has. It takes masks as the target-specific network does, each a run
 * of ports, and has the timing of the prefix network. */
#define TWIN_NETWORK_INTERVAL 3u

/* The parameters of prn_core. Here `ports` may be 1, and `fifo_depth` need not be a power of 2. */
struct twin_config {
    unsigned ports, data_bits, tag_bits, components;
    unsigned network, trees;
    unsigned alu_stages, extra_stages;
    unsigned fifo_depth, host_words; /* both 0 for no host link */
    /* Not 0 for a GVT unit at each port. The host bus then reaches that, and there is no host link.
     */
    unsigned count_bits;

    /* Unlike the hardware, lose no output: a joined port queues every one that changed, and its
     * status word and each lock refer to the oldest that it has not yet locked. */
    bool lossless;

    /* Both are optional, and must not change the twin. Told when a port's wake line rises, or with
     * units its fresh line, whether by time or by an access. */
    void (*woke)(void *context, unsigned port);
    /* Told when a new output reaches these ports. */
    void (*shown)(void *context, unsigned first, unsigned count, const struct prn_value *vector);
    void *context;
};

enum twin_bus { TWIN_AP, TWIN_HOST, TWIN_MASTER };

struct twin;

/* Returns NULL if a parameter is out of range or memory is out. */
struct twin *twin_new(const struct twin_config *config);
void twin_free(struct twin *twin);

/* Addresses count words, and the master bus ignores `port`. A read never waits. */
uint32_t twin_read(struct twin *twin, enum twin_bus bus, unsigned port, unsigned address);
/* Whether a write would be accepted in this cycle. */
bool twin_ready(const struct twin *twin, enum twin_bus bus, unsigned port, unsigned address);
/* Does nothing, and returns false, unless it is. */
bool twin_write(struct twin *twin, enum twin_bus bus, unsigned port, unsigned address,
                uint32_t value);

/* The lines o_ap_wake, o_host_fresh and o_steady. */
bool twin_wake(const struct twin *twin, unsigned port);
bool twin_host_fresh(const struct twin *twin, unsigned port);
bool twin_steady(const struct twin *twin);

uint64_t twin_cycle(const struct twin *twin);
/* The length of an input cycle under the running program. */
unsigned twin_input_cycle(const struct twin *twin);
/* The first cycle in which anything but CYCLES may read otherwise than now, if no access comes
 * first; or TWIN_NEVER. Timers count. */
uint64_t twin_next_event(const struct twin *twin);
/* Moves on to a cycle, exactly, however far off. Returns false if memory ran out, which only the
 * queues of a lossless twin can make it do. */
bool twin_advance(struct twin *twin, uint64_t cycle);

#ifdef __cplusplus
}
#endif

#endif
