#include "fabrics/serial/mirror.h"

#include <string.h>

static void forget_words(struct mirrored_bus *bus)
{
    memset(bus->words, 0, sizeof bus->words);
    bus->sent.count = 0;
    bus->quiet_trips = 0;
}

void mirror_restart(struct serial *serial, unsigned lock)
{
    struct mirror *mirror = serial->state;
    unsigned nodes = serial->system->settings.nodes;
    mirror->read = (struct bridge_read){BRIDGE_FIRST_PORT, nodes, {(uint8_t)lock}, 1};
    for (struct mirrored_bus *bus = mirror->buses; bus < mirror->buses + nodes; bus++) {
        forget_words(bus);
        bus->queued.count = 0;
        bus->has_queued = bus->news = false;
    }
}

void mirror_add(struct serial *serial, unsigned address)
{
    struct mirror *mirror = serial->state;
    mirror->read.addresses[mirror->read.count++] = (uint8_t)address;
}

void mirror_free(struct serial *serial)
{
    struct mirror *mirror = serial->state;
    for (size_t i = 0; i < COUNT_OF(mirror->buses); i++) {
        free(mirror->buses[i].queued.items);
        free(mirror->buses[i].sent.items);
    }
}

void mirror_write(prn_node *node, unsigned address, uint32_t word)
{
    struct mirrored_bus *bus = mirrored_bus_of(node);
    if (!ARRAY_PUSH(&bus->queued, (struct bus_write){address, word}))
        system_out_of_memory(node->system);
    if (!atomic_exchange(&bus->has_queued, true))
        pthread_cond_broadcast(&serial_of(node)->changed);
}

/* ---- Round trips, which have the line ---- */

static void send_writes(struct serial *serial, unsigned id)
{
    struct mirror *mirror = serial->state;
    struct mirrored_bus *bus = &mirror->buses[id];
    pthread_mutex_lock(&serial->lock);
    write_queue empty = bus->sent;
    bus->sent = bus->queued;
    bus->queued = empty;
    bus->has_queued = false;
    pthread_mutex_unlock(&serial->lock);

    for (size_t i = 0; i < bus->sent.count; i++)
        bridge_write(&serial->board.bridge, BRIDGE_FIRST_PORT + id, bus->sent.items[i].address,
                     bus->sent.items[i].word);
}

uint32_t mirror_read_through(prn_node *node, unsigned address)
{
    struct serial *serial = serial_of(node);
    struct mirrored_bus *bus = mirrored_bus_of(node);
    serial_take_line(serial);
    send_writes(serial, node->id);
    uint32_t word = bridge_read_word(&serial->board.bridge, BRIDGE_FIRST_PORT + node->id, address);
    pthread_mutex_lock(&serial->lock);
    forget_words(bus);
    pthread_mutex_unlock(&serial->lock);
    serial_return_line(serial);
    return word;
}

static void update(struct mirrored_bus *bus, const struct bridge_read *read, const uint32_t *words)
{
    bool active = bus->sent.count;
    bus->sent.count = 0;
    for (unsigned i = 0; i < read->count; i++) {
        active |= bus->words[read->addresses[i]] != words[i];
        bus->words[read->addresses[i]] = words[i];
    }
    bus->quiet_trips = active ? 0 : bus->quiet_trips + 1;
    if (active)
        bus->news = true;
}

void mirror_round_trip(struct serial *serial)
{
    struct mirror *mirror = serial->state;
    const struct bridge_read *read = &mirror->read;
    for (unsigned id = 0; id < read->buses; id++)
        send_writes(serial, id);
    system_wake(serial->system);
    if (bridge_read(&serial->board.bridge, read, mirror->brought))
        return;
    pthread_mutex_lock(&serial->lock);
    for (size_t id = 0; id < read->buses; id++)
        update(&mirror->buses[id], read, &mirror->brought[id * read->count]);
    pthread_mutex_unlock(&serial->lock);
}
