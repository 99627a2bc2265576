/* A board with a GVT unit at each port. A host holds its colour for as long as it needs, so its
 * reports may wait for a round trip, and what it reads may be one old. */
#include "driver/unit.h"
#include "fabrics/serial/mirror.h"
#include "prn_registers.h"

#include <string.h>

enum { OUTPUT_WORDS = PRN_MAX_COMPONENTS * PRN_COMPONENT_WORDS };

/* A node's own: the mirror as of its last read of LOCK. */
struct locked {
    uint32_t status, output[OUTPUT_WORDS];
    bool found_busy;
};

struct units {
    struct mirror mirror;
    struct locked locked[BRIDGE_MAX_PORTS];
};

static struct locked *locked_of(const prn_node *node)
{
    struct units *units = serial_of(node)->state;
    return &units->locked[node->id];
}

/* ---- Round trips ---- */

static void restart(struct serial *serial, const struct layout *layout)
{
    struct units *units = serial->state;
    memset(units->locked, 0, sizeof units->locked);
    mirror_restart(serial, PRN_AP_LOCK);
    for (unsigned i = 0; i < layout->count; i++) {
        unsigned component = PRN_AP_OUTPUT + i * PRN_COMPONENT_WORDS;
        if (serial->board.data_bits > 32)
            mirror_add(serial, component + PRN_WORD_DATA_HIGH);
        mirror_add(serial, component + PRN_WORD_DATA_LOW);
        mirror_add(serial, component + PRN_WORD_TAG_LOW);
    }
}

/* The units come to rest in far less time than a round trip takes. So after a quiet one, nothing
 * changes until the next write. */
static bool is_due(const struct serial *serial)
{
    const struct mirror *mirror = serial->state;
    for (unsigned id = 0; id < mirror->read.buses; id++)
        if (mirror->buses[id].queued.count || !mirror->buses[id].quiet_trips)
            return true;
    return false;
}

/* ---- The bus ---- */

static uint32_t lock_output(prn_node *node)
{
    struct mirrored_bus *bus = mirrored_bus_of(node);
    struct locked *locked = locked_of(node);
    if (bus->news) {
        pthread_mutex_lock(&serial_of(node)->lock);
        memcpy(locked->output, &bus->words[PRN_AP_OUTPUT], sizeof locked->output);
        locked->status = bus->words[PRN_AP_LOCK];
        if (bus->queued.count || bus->sent.count)
            locked->status &= ~PRN_STATUS_REDUCED;
        bus->news = false;
        pthread_mutex_unlock(&serial_of(node)->lock);
    }
    return locked->status;
}

static uint32_t read_word(prn_node *node, unsigned address)
{
    if (address == PRN_AP_LOCK)
        return lock_output(node);
    if (address - PRN_AP_OUTPUT < OUTPUT_WORDS)
        return locked_of(node)->output[address - PRN_AP_OUTPUT];
    return mirror_read_through(node, address);
}

static void write_word(prn_node *node, unsigned address, uint32_t word)
{
    locked_of(node)->status &= ~PRN_STATUS_REDUCED;
    pthread_mutex_lock(&serial_of(node)->lock);
    mirror_write(node, address, word);
    pthread_mutex_unlock(&serial_of(node)->lock);
}

static bool is_busy(prn_node *node)
{
    return locked_of(node)->found_busy = mirrored_bus_of(node)->has_queued;
}

static bool has_news(prn_node *node)
{
    const struct mirrored_bus *bus = mirrored_bus_of(node);
    return bus->news || (locked_of(node)->found_busy && !bus->has_queued);
}

static const struct unit_bus bus = {
    .distant = true,
    .read = read_word,
    .write = write_word,
    .busy = is_busy,
};

const struct exchange unit_exchange = {
    .size = sizeof(struct units),
    .restart = restart,
    .is_due = is_due,
    .round_trip = mirror_round_trip,
    .free = mirror_free,
    .has_news = has_news,
    .unit = &bus,
};
