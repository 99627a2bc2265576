/* The twin's time. Only an input cycle that holds something new is computed, all at once as it
 * begins. Its results then wait in a queue for the cycles in which the hardware would write them.
 */
#include <string.h>

#include "model/state.h"

unsigned twin_input_cycle(const struct twin *twin)
{
    return twin->reducer.size * twin->turns;
}

uint64_t twin_boundary_after(const struct twin *twin, uint64_t cycle)
{
    unsigned period = twin_input_cycle(twin);
    return cycle + period - (cycle - twin->origin) % period;
}

/* ---- Into the pipeline, in the first cycle of an input cycle ---- */

/* The first cycle in which the results of this many turns can be read. */
static uint64_t after_turns(const struct twin *twin, unsigned turns)
{
    return twin->cycle + 1 + twin->depth + (uint64_t)turns * twin->reducer.size;
}

static struct twin_arrival *send(struct twin *twin, enum twin_arrival_kind kind, unsigned index,
                                 unsigned turns)
{
    size_t place = (twin->pipeline_first + twin->pipeline_count++) % twin->pipeline_capacity;
    struct twin_arrival *arrival = &twin->pipeline[place];
    arrival->cycle = after_turns(twin, turns);
    arrival->kind = kind;
    arrival->index = index;
    return arrival;
}

static void send_output(struct twin *twin, unsigned index, bool first)
{
    struct twin_vector *vector = &twin->computed[index];
    unsigned changed = reducer_refresh(&twin->reducer, index, vector->values);
    if (first) {
        vector->number = twin->number;
        vector->size = twin->reducer.size;
        changed = (1U << vector->size) - 1;
    }
    if (!changed)
        return;

    unsigned turn = twin->turns > 1 ? index / twin->config.trees : 0;
    struct twin_arrival *arrival = send(twin, ARRIVAL_OUTPUT, index, turn + 1);
    arrival->changed = changed;
    arrival->vector = *vector;
}

static void send_outputs(struct twin *twin, bool first)
{
    port_set affected;
    reducer_affected(&twin->reducer, affected);
    for (unsigned word = 0; word < bits_words(twin->reducer.outputs); word++) {
        while (affected[word])
            send_output(twin, 64 * word + bits_pop(&affected[word]), first);
    }
}

void twin_start_program(struct twin *twin)
{
    reducer_start(&twin->reducer, &twin->next);
    if (twin->next.masks)
        memset(twin->next.masks, 0, sizeof(port_set) * PRN_MAX_COMPONENTS * twin->config.ports);
    for (unsigned index = 0; index < twin->config.ports; index++)
        twin_unit_clear(twin, index);
    twin->open = false;
    twin->turn = TWIN_NEVER;
    twin->origin = twin->cycle;
    twin->primed = after_turns(twin, twin->turns);
    send_outputs(twin, true);
    send(twin, ARRIVAL_PRIMED, 0, twin->turns);
}

static void reprogram(struct twin *twin)
{
    twin->pending = false;
    twin->number = (uint8_t)(twin->number + 1);
    twin->any_submitted = twin->any_reported = false;
    memset(twin->submitted, 0, sizeof twin->submitted);
    memset(twin->reported, 0, sizeof twin->reported);
    twin_start_program(twin);

    for (unsigned index = 0; index < twin->config.ports; index++) {
        struct twin_port *port = &twin->ports[index];
        port->joined = port->owner = port->waiting = port->waiting_keep = false;
        port->input.written = port->input.committed = 0;
        port->backlog.count = port->backlog_first = 0;
        port->reduced = port->filled = 0;
        twin_update_wake(twin, index);
    }
}

static void take_vector(struct twin *twin, unsigned index)
{
    struct twin_port *port = &twin->ports[index];
    for (uint64_t moved = triple_take(&port->input); moved;) {
        unsigned word = bits_pop(&moved);
        reducer_set(&twin->reducer, index, word, port->input.reader[word]);
        port->filled |= UINT32_C(1) << word;
    }
}

/* Does what the input banks' controller does once the network has taken its snapshot. */
static void move_up(struct twin *twin, unsigned index)
{
    struct twin_port *port = &twin->ports[index];
    if (port->waiting)
        port->reduced = send(twin, ARRIVAL_REDUCED, index, twin->turns)->cycle;
    port->waiting = port->waiting_keep = false;
    if (port->owner) {
        twin_commit(port);
        twin->any_submitted = true;
    } else {
        bits_remove(twin->submitted, index);
    }
    twin_update_wake(twin, index);
}

/* `visit` may take its own port out of the set. */
static void for_each_port(struct twin *twin, const port_set ports,
                          void (*visit)(struct twin *twin, unsigned index))
{
    for (unsigned word = 0; word < bits_words(twin->config.ports); word++) {
        for (uint64_t left = ports[word]; left;)
            visit(twin, 64 * word + bits_pop(&left));
    }
}

static void take_snapshot(struct twin *twin)
{
    bool any_reported = twin->any_reported;
    twin->any_submitted = twin->any_reported = false;
    twin->snapshot += twin_input_cycle(twin);
    for_each_port(twin, twin->submitted, take_vector);
    if (any_reported)
        for_each_port(twin, twin->reported, twin_unit_snapshot);
    send_outputs(twin, false);
    if (any_reported)
        send(twin, ARRIVAL_REPORTS, 0, twin->turns);
    for_each_port(twin, twin->submitted, move_up);
}

/* ---- Out of the pipeline ---- */

static void add_to_backlog(struct twin *twin, unsigned index, const struct twin_output *output)
{
    struct twin_port *port = &twin->ports[index];
    if (port->joined && !ARRAY_PUSH(&port->backlog, *output))
        twin->out_of_memory = true;
}

static void write_output(struct twin *twin, const struct twin_arrival *arrival)
{
    struct twin_output *output = &twin->outputs[arrival->index];
    output->vector = arrival->vector;
    output->arrived = twin->cycle;
    for (uint64_t changed = arrival->changed; changed;)
        output->changed[bits_pop(&changed)] = twin->cycle;

    bool shared = twin->reducer.outputs == 1;
    unsigned readers = shared ? twin->config.ports : 1;
    for (unsigned i = 0; twin->config.lossless && i < readers; i++)
        add_to_backlog(twin, arrival->index + i, output);
    if (twin->config.shown)
        twin->config.shown(twin->config.context, arrival->index, readers, output->vector.values);
    if (shared)
        for_each_port(twin, twin->asleep, twin_update_wake);
    else
        twin_update_wake(twin, arrival->index);
}

static uint64_t next_arrival(const struct twin *twin)
{
    return twin->pipeline_count ? twin->pipeline[twin->pipeline_first].cycle : TWIN_NEVER;
}

static void arrive(struct twin *twin)
{
    const struct twin_arrival *arrival = &twin->pipeline[twin->pipeline_first];
    if (arrival->kind == ARRIVAL_OUTPUT)
        write_output(twin, arrival);
    else if (arrival->kind == ARRIVAL_REDUCED)
        twin_update_wake(twin, arrival->index);

    /* The other kinds come with the end of an input cycle's results. */
    if (arrival->kind != ARRIVAL_OUTPUT && twin->config.count_bits && twin_epoch_is_over(twin))
        twin->turn = twin->cycle + 1;

    /* Starting over when empty keeps a quiet network within a few lines of cache. */
    twin->pipeline_first =
        --twin->pipeline_count ? (twin->pipeline_first + 1) % twin->pipeline_capacity : 0;
}

static void expire_timers(struct twin *twin)
{
    twin->next_expiry = TWIN_NEVER;
    for (unsigned index = 0; index < twin->config.ports; index++) {
        uint64_t expiry = twin->expiry[index];
        if (expiry == twin->cycle)
            twin_update_wake(twin, index);
        else if (expiry > twin->cycle && expiry < twin->next_expiry)
            twin->next_expiry = expiry;
    }
}

/* ---- Time ---- */

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

uint64_t twin_next_event(const struct twin *twin)
{
    uint64_t next = earlier(earlier(next_arrival(twin), twin->next_expiry), twin->turn);
    if (twin->any_submitted)
        next = earlier(next, twin->snapshot);
    return twin->pending ? earlier(next, twin->start) : next;
}

bool twin_steady(const struct twin *twin)
{
    return !twin->pending && !twin->any_submitted && !twin->pipeline_count &&
           twin->turn == TWIN_NEVER;
}

bool twin_advance(struct twin *twin, uint64_t cycle)
{
    for (uint64_t next; (next = twin_next_event(twin)) <= cycle && next != TWIN_NEVER;) {
        twin->cycle = next;
        if (twin->pending && twin->start == next)
            reprogram(twin);
        else if (twin->any_submitted && twin->snapshot == next)
            take_snapshot(twin);
        if (twin->turn == next)
            twin_turn_epoch(twin);
        while (next_arrival(twin) == next)
            arrive(twin);
        if (twin->next_expiry == next)
            expire_timers(twin);
    }
    if (cycle > twin->cycle)
        twin->cycle = cycle;
    return !twin->out_of_memory;
}
