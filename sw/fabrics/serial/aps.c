/* A board with an AP at each port. Nodes speak to them over the host links, as in simulation. */
#include "fabrics/serial/mirror.h"
#include "firmware/link.h"
#include "prn_registers.h"

#include <string.h>

enum {
    /* In round trips, of 200 us or more, so that a slow computer does not blame the board. */
    HALT_CHECK_TRIPS = 16,
    STUCK_TRIPS = 16 * HALT_CHECK_TRIPS,
};

_Static_assert(1 + HOST_WORDS <= BRIDGE_BODY, "one request reads the lock and all host registers");

/* ---- Round trips ---- */

static void restart(struct serial *serial, const struct layout *layout)
{
    mirror_restart(serial, PRN_HOST_LOCK);
    for (unsigned word = 0; word < HOST_VALUES + layout->count * VALUE_WORDS; word++)
        if (word < HOST_VALUES || (word - HOST_VALUES) % VALUE_WORDS != VALUE_HIGH ||
            serial->board.data_bits > 32)
            mirror_add(serial, PRN_HOST_WORDS + word);
}

/* An AP has a timer, and may have news at any time. */
static bool is_due(const struct serial *serial)
{
    (void)serial;
    return true;
}

static unsigned room_seen(const struct mirrored_bus *bus)
{
    return PRN_FIELD(bus->words[PRN_HOST_LOCK], PRN_HOST_ROOM);
}

/* The firmware never leaves its FIFO alone for long, but an image of the user's might. */
static void check_silent_aps(struct serial *serial)
{
    struct mirror *mirror = serial->state;
    struct board *board = &serial->board;
    bool suspect = false;
    for (unsigned port = 0; port < mirror->read.buses; port++) {
        const struct mirrored_bus *bus = &mirror->buses[port];
        suspect |= bus->quiet_trips && bus->quiet_trips % HALT_CHECK_TRIPS == 0;
        if (bus->quiet_trips >= STUCK_TRIPS && room_seen(bus) < board->fifo_depth)
            error_set(&board->error, PRN_FAILED,
                      "the AP of port %u on %s has stopped reading its FIFO", port,
                      board->bridge.line.path);
    }
    if (suspect)
        board_check_aps(board);
}

static void round_trip(struct serial *serial)
{
    mirror_round_trip(serial);
    check_silent_aps(serial);
}

/* ---- The link ---- */

/* A push into a full FIFO would hold up the board's bridge, so this never overestimates. */
static unsigned link_room(prn_node *node)
{
    const struct mirrored_bus *bus = mirrored_bus_of(node);
    pthread_mutex_lock(&serial_of(node)->lock);
    size_t room = room_seen(bus) - bus->sent.count - bus->queued.count;
    pthread_mutex_unlock(&serial_of(node)->lock);
    return (unsigned)room;
}

static void link_write(prn_node *node, const uint32_t *words, unsigned count)
{
    pthread_mutex_lock(&serial_of(node)->lock);
    for (unsigned i = 0; i < count; i++)
        mirror_write(node, i + 1 < count ? PRN_HOST_PUSH : PRN_HOST_PUSH_LAST, words[i]);
    pthread_mutex_unlock(&serial_of(node)->lock);
}

static bool link_read(prn_node *node, uint32_t *words, unsigned count)
{
    struct mirrored_bus *bus = mirrored_bus_of(node);
    if (!bus->news)
        return false;
    pthread_mutex_lock(&serial_of(node)->lock);
    memcpy(words, &bus->words[PRN_HOST_WORDS], count * sizeof *words);
    bus->news = false;
    pthread_mutex_unlock(&serial_of(node)->lock);
    return true;
}

static bool has_news(prn_node *node)
{
    return mirrored_bus_of(node)->news;
}

static const struct host_link link = {link_room, link_write, link_read};

const struct exchange ap_exchange = {
    .size = sizeof(struct mirror),
    .restart = restart,
    .is_due = is_due,
    .round_trip = round_trip,
    .free = mirror_free,
    .has_news = has_news,
    .link = &link,
};
