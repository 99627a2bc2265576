/* The twin's AP and host buses. */
#include <string.h>

#include "model/state.h"

enum { VECTOR_WORDS = PRN_MAX_COMPONENTS * PRN_COMPONENT_WORDS };

/* ---- The status word ---- */

/* What a lock would give. */
static const struct twin_output *next_output(const struct twin *twin, unsigned index)
{
    const struct twin_port *port = &twin->ports[index];
    if (port->backlog.count)
        return &port->backlog.items[port->backlog_first];
    return &twin->outputs[twin->reducer.outputs == 1 ? 0 : index];
}

static uint32_t changed_since(const struct twin_output *output, uint64_t seen)
{
    uint32_t changed = 0;
    if (output->arrived > seen) {
        for (unsigned c = 0; c < PRN_MAX_COMPONENTS; c++)
            changed |= (uint32_t)(output->changed[c] > seen) << c;
    }
    return changed;
}

/* Whether the last vector taken is in what a lock would give, and not only further on. */
static bool is_reduced(const struct twin *twin, const struct twin_port *port)
{
    size_t second = port->backlog_first + 1;
    if (second < port->backlog.count && port->backlog.items[second].arrived <= port->reduced)
        return false;
    return twin->cycle >= port->reduced;
}

static uint32_t status(const struct twin *twin, unsigned index)
{
    const struct twin_port *port = &twin->ports[index];
    const struct twin_output *output = next_output(twin, index);
    bool taken = !port->owner && !port->waiting;
    bool current = port->joined && output->vector.size && output->vector.number == twin->number;

    return changed_since(output, port->seen) | (port->fifo_shown ? PRN_STATUS_FIFO : 0) |
           (port->owner ? 0 : PRN_STATUS_FREE) | (taken ? PRN_STATUS_TAKEN : 0) |
           (taken && is_reduced(twin, port) ? PRN_STATUS_REDUCED : 0) |
           (twin->cycle >= twin->expiry[index] ? PRN_STATUS_EXPIRED : 0) |
           (port->joined ? 0 : PRN_STATUS_STALE) | (current ? PRN_STATUS_CURRENT : 0) |
           PRN_PLACE(output->vector.number, PRN_STATUS_NUMBER) |
           PRN_PLACE(output->vector.size, PRN_STATUS_SIZE);
}

void twin_update_wake(struct twin *twin, unsigned index)
{
    struct twin_port *port = &twin->ports[index];
    bool was_awake = port->awake;
    port->awake = port->wake_on && (status(twin, index) & port->wake_on);

    if (port->wake_on && !port->awake)
        bits_add(twin->asleep, index);
    else
        bits_remove(twin->asleep, index);
    if (port->awake && !was_awake && twin->config.woke)
        twin->config.woke(twin->config.context, index);
}

/* ---- The AP's reads ---- */

/* Moves the rest to the front only when it is the smaller half, which keeps the cost constant. */
static void drop_from_backlog(struct twin_port *port)
{
    size_t rest = port->backlog.count - ++port->backlog_first;
    if (rest > port->backlog_first)
        return;
    memmove(port->backlog.items, port->backlog.items + port->backlog_first,
            rest * sizeof *port->backlog.items);
    port->backlog.count = rest;
    port->backlog_first = 0;
}

static uint32_t lock(struct twin *twin, unsigned index)
{
    struct twin_port *port = &twin->ports[index];
    const struct twin_output *output = next_output(twin, index);
    uint32_t word = status(twin, index);

    port->locking = true;
    if (port->seen == output->arrived)
        return word;
    port->seen = output->arrived;
    port->locked = output->vector;
    if (port->backlog.count)
        drop_from_backlog(port);
    twin_update_wake(twin, index);
    return word;
}

static uint32_t read_output(const struct twin *twin, unsigned index, unsigned word)
{
    const struct twin_port *port = &twin->ports[index];
    const struct twin_vector *vector =
        port->locking ? &port->locked : &next_output(twin, index)->vector;
    if (word / PRN_COMPONENT_WORDS >= vector->size)
        return 0;
    return twin_word_of(vector->values[word / PRN_COMPONENT_WORDS], word);
}

static unsigned fifo_place(const struct twin *twin, const struct twin_port *port, unsigned offset)
{
    unsigned place = port->fifo_first + offset;
    return place < twin->config.fifo_depth ? place : place - twin->config.fifo_depth;
}

static uint32_t pop(struct twin *twin, unsigned index)
{
    struct twin_port *port = &twin->ports[index];
    if (!port->fifo_shown)
        return 0;
    uint32_t word = port->fifo[port->fifo_first];
    port->fifo_first = fifo_place(twin, port, 1);
    port->fifo_used--;
    if (--port->fifo_shown == 0)
        twin_update_wake(twin, index);
    return word;
}

uint32_t twin_ap_read(struct twin *twin, unsigned index, unsigned address)
{
    if (twin_within(address, PRN_AP_OUTPUT, VECTOR_WORDS))
        return read_output(twin, index, address - PRN_AP_OUTPUT);

    switch (address) {
    case PRN_AP_STATUS:
        return status(twin, index);
    case PRN_AP_LOCK:
    case PRN_AP_WAIT:
        return lock(twin, index);
    case PRN_AP_WAKE:
        return twin->ports[index].wake_on;
    case PRN_AP_FIFO:
        return pop(twin, index);
    case PRN_AP_FIFO_LEVEL:
        return twin->ports[index].fifo_shown;
    case PRN_AP_CYCLES:
        return (uint32_t)twin->cycle;
    case PRN_AP_PROGRAM:
        return twin_master_read(twin, PRN_MASTER_PROGRAM) & (PRN_PROGRAM_NUMBER | PRN_PROGRAM_SIZE);
    case PRN_AP_PORT:
        return index;
    case PRN_AP_VERSION:
        return twin_master_read(twin, PRN_MASTER_VERSION);
    case PRN_AP_WIDTHS:
        return twin_master_read(twin, PRN_MASTER_WIDTHS);
    default:
        return 0;
    }
}

/* ---- The AP's writes ---- */

void twin_commit(struct twin_port *port)
{
    triple_commit(&port->input);
    port->owner = false;
    port->waiting = true;
    port->waiting_keep = port->owner_keep;
}

static void submit(struct twin *twin, unsigned index, bool keep)
{
    struct twin_port *port = &twin->ports[index];
    if (!port->joined)
        return;
    port->owner = true;
    port->owner_keep = keep;
    bits_add(twin->submitted, index);
    twin->any_submitted = true;
    twin->snapshot = twin_boundary_after(twin, twin->cycle);

    /* In the last cycle of an input cycle, the network's own transfer comes first. */
    if (!port->waiting_keep && twin->snapshot > twin->cycle + 1)
        twin_commit(port);
}

static void set_timer(struct twin *twin, unsigned index, uint32_t cycles)
{
    twin->expiry[index] = cycles ? twin->cycle + 1 + cycles : TWIN_NEVER;
    if (twin->expiry[index] < twin->next_expiry)
        twin->next_expiry = twin->expiry[index];
}

static void write_control(struct twin *twin, unsigned index, unsigned address, uint32_t value)
{
    struct twin_port *port = &twin->ports[index];
    switch (address) {
    case PRN_AP_UNLOCK:
        port->locking = false;
        return;
    case PRN_AP_PUBLISH:
        triple_commit(&port->host);
        port->fresh = twin->config.host_words > 0;
        return;
    case PRN_AP_WAKE:
        port->wake_on = (uint16_t)value;
        break;
    case PRN_AP_TIMER:
        set_timer(twin, index, value);
        break;
    case PRN_AP_SUBMIT:
        submit(twin, index, value & PRN_SUBMIT_KEEP);
        break;
    case PRN_AP_JOIN:
        port->joined = (uint8_t)value == twin->number;
        break;
    default:
        return;
    }
    twin_update_wake(twin, index);
}

bool twin_ap_ready(const struct twin *twin, unsigned index, unsigned address)
{
    bool to_input = address == PRN_AP_SUBMIT || twin_within(address, PRN_AP_INPUT, VECTOR_WORDS);
    return !to_input || !twin->ports[index].owner;
}

void twin_ap_write(struct twin *twin, unsigned index, unsigned address, uint32_t value)
{
    struct twin_port *port = &twin->ports[index];
    if (twin_within(address, PRN_AP_INPUT, VECTOR_WORDS) && port->joined)
        triple_write(&port->input, address - PRN_AP_INPUT, value);
    else if (twin_within(address, PRN_AP_HOST, twin->config.host_words))
        triple_write(&port->host, address - PRN_AP_HOST, value);
    else
        write_control(twin, index, address, value);
}

/* ---- The host ---- */

uint32_t twin_host_read(struct twin *twin, unsigned index, unsigned address)
{
    struct twin_port *port = &twin->ports[index];
    if (twin_within(address, PRN_HOST_WORDS, twin->config.host_words))
        return port->host.reader[address - PRN_HOST_WORDS];
    if (address != PRN_HOST_STATUS && address != PRN_HOST_LOCK)
        return 0;

    uint32_t word = PRN_PLACE(twin->config.fifo_depth - port->fifo_used, PRN_HOST_ROOM) |
                    (port->fresh ? PRN_HOST_FRESH : 0);
    if (address == PRN_HOST_LOCK) {
        triple_take(&port->host);
        port->fresh = false;
    }
    return word;
}

static bool is_push(const struct twin *twin, unsigned address)
{
    return twin->config.fifo_depth && (address == PRN_HOST_PUSH || address == PRN_HOST_PUSH_LAST);
}

bool twin_host_ready(const struct twin *twin, unsigned index, unsigned address)
{
    return !is_push(twin, address) || twin->ports[index].fifo_used < twin->config.fifo_depth;
}

void twin_host_write(struct twin *twin, unsigned index, unsigned address, uint32_t value)
{
    struct twin_port *port = &twin->ports[index];
    if (!is_push(twin, address))
        return;
    port->fifo[fifo_place(twin, port, port->fifo_used++)] = value;
    if (address == PRN_HOST_PUSH_LAST) {
        port->fifo_shown = port->fifo_used;
        twin_update_wake(twin, index);
    }
}
