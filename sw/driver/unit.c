/* The agent that speaks to a hard-wired GVT unit, over a bus that reads and writes words.
 *
 * A packet bears the colour of the epoch in which it was sent. The host holds that colour from when
 * it learns it until it has reported the packet, and an epoch is not retired while any host holds
 * its colour. So a report may be as late as it likes. */
#include "driver/unit.h"

#include "driver/quota.h"
#include "prn_registers.h"
#include "support/reduce.h"

#include <stdlib.h>

enum { COLOURS = 2, MOST_IN_A_REPORT = PRN_FIELD(UINT32_MAX, PRN_REPORT_SENT) };

/* What the host decides, apart from its messages. */
struct report {
    struct prn_stamp clock;
    struct prn_value values[PRN_MAX_COMPONENTS];
};

struct unit_host {
    prn_node *node;
    const struct unit_bus *bus;
    bool gvt, wide;
    unsigned first, count; /* where the caller's components begin, and all end */
    uint64_t never;        /* as the network's data */
    uint64_t time;         /* what the unit's TIME registers hold */

    struct report wanted, told;
    bool untold, keep;
    uint32_t received[COLOURS]; /* and not yet reported */

    bool holding, colour;
    uint32_t quota, sent;      /* of packets in one epoch */
    uint32_t unreported;       /* of those sent */
    struct prn_stamp earliest; /* of the unreported ones */
    struct prn_stamp held;     /* the earliest packet that has not left */
    struct prn_stamp covered;  /* the earliest stamp reported while it has held this colour */

    bool confirming; /* it waits for an output that has its last vector */
    bool has_output; /* of this service */
    uint64_t accesses;
};

/* All nodes share the epoch, whatever else they read. */
static void needs(const prn_system *system, struct agent_needs *own)
{
    (void)system;
    *own = (struct agent_needs){
        .count = PRN_UNIT_COMPONENTS,
        .components =
            {
                [PRN_COMPONENT_CLOCK] = {PRN_MIN, PRN_UPSTREAM},
                [PRN_COMPONENT_TRANSIT] = {PRN_MIN, PRN_PREDECESSORS},
                [PRN_COMPONENT_COUNT] = {PRN_SUM, PRN_ALL},
            },
    };
}

/* ---- The bus ---- */

static uint32_t get(struct unit_host *host, unsigned address)
{
    host->accesses++;
    return host->bus->read(host->node, address);
}

static void put(struct unit_host *host, unsigned address, uint32_t word)
{
    host->accesses++;
    host->bus->write(host->node, address, word);
}

static void flush(struct unit_host *host)
{
    if (host->bus->flush)
        host->bus->flush(host->node);
}

static bool is_busy(const struct unit_host *host)
{
    return host->bus->busy && host->bus->busy(host->node);
}

/* Registers keep their values, so this writes only the halves that differ. */
static void put_data(struct unit_host *host, unsigned address, uint64_t old, uint64_t data)
{
    if ((old ^ data) >> 32)
        put(host, address + PRN_WORD_DATA_HIGH, (uint32_t)(data >> 32));
    if ((uint32_t)(old ^ data))
        put(host, address + PRN_WORD_DATA_LOW, (uint32_t)data);
}

static void put_report(struct unit_host *host, unsigned address, struct prn_stamp stamp,
                       uint32_t fields)
{
    put_data(host, PRN_UNIT_TIME_HIGH, host->time, stamp.time & host->never);
    host->time = stamp.time & host->never;
    put(host, address, fields | PRN_PLACE(stamp.depth, PRN_REPORT_DEPTH));
}

/* Takes as many as one report can tell of. */
static uint32_t take_some(uint32_t *count)
{
    uint32_t some = *count < MOST_IN_A_REPORT ? *count : MOST_IN_A_REPORT;
    *count -= some;
    return some;
}

/* ---- Colours, and what is sent ---- */

static void change_colour(struct unit_host *host, bool colour)
{
    if (colour != host->colour)
        host->sent = 0;
    host->colour = colour;
    host->covered = prn_never();
}

static void hold_colour(struct unit_host *host)
{
    if (!host->holding)
        change_colour(host, get(host, PRN_UNIT_COLOUR) & PRN_REPORT_COLOUR);
    host->holding = true;
}

/* A host that has used its quota goes on holding, since the unit then tells it of the next epoch.
 * One with packets that wait does so to keep their stamp in an epoch that cannot be retired. */
static bool must_hold(const struct unit_host *host)
{
    return host->bus->distant || host->sent == host->quota || !stamp_equal(host->held, prn_never());
}

static uint32_t colour_fields(const struct unit_host *host)
{
    return (host->colour ? PRN_REPORT_COLOUR : 0) | (host->holding ? PRN_REPORT_HOLD : 0);
}

/* Returns whether there was anything to tell. */
static bool tell_sent(struct unit_host *host)
{
    if (!host->unreported && !prn_before(host->held, host->covered))
        return false;
    struct prn_stamp stamp = prn_earlier(host->earliest, host->held);
    do {
        uint32_t some = take_some(&host->unreported);
        host->holding = host->unreported || must_hold(host);
        put_report(host, PRN_UNIT_SENT, stamp,
                   colour_fields(host) | PRN_PLACE(some, PRN_REPORT_SENT));
    } while (host->unreported);
    host->earliest = prn_never();
    host->covered = host->holding ? prn_earlier(host->covered, stamp) : prn_never();
    return true;
}

static void tell_colour(struct unit_host *host)
{
    host->holding = must_hold(host);
    put(host, PRN_UNIT_HOLD, colour_fields(host));
    if (!host->holding)
        host->covered = prn_never();
}

/* All that it sent in the old colour has been reported by now. */
static void follow_epoch(struct unit_host *host, bool open)
{
    if (!host->holding || host->colour == open)
        return;
    change_colour(host, open);
    if (!tell_sent(host))
        tell_colour(host);
}

/* The quota keeps the packets of one epoch fewer than the units can count. */
static bool has_credit(prn_node *node)
{
    const struct unit_host *host = node->agent_state;
    return host->sent < host->quota;
}

static bool count_sent(struct unit_host *host, struct prn_stamp stamp)
{
    hold_colour(host);
    host->sent++;
    host->unreported++;
    host->earliest = prn_earlier(host->earliest, stamp);
    if (!is_busy(host)) {
        tell_sent(host);
        flush(host);
    }
    return host->colour;
}

static bool sending(prn_node *node, struct packet *packet)
{
    if (!has_credit(node))
        return false;
    packet->flags = count_sent(node->agent_state, packet->earliest);
    return true;
}

static void arrived(prn_node *node, const struct packet *packet)
{
    (void)node;
    (void)packet;
}

static void received(prn_node *node, const struct packet *packet)
{
    struct unit_host *host = node->agent_state;
    host->received[packet->flags % COLOURS]++;
}

/* ---- The clock and the caller's components ---- */

static bool tell_values(struct unit_host *host)
{
    bool any = false;
    for (unsigned i = host->first; i < host->count; i++) {
        struct prn_value old = host->told.values[i], value = host->wanted.values[i];
        unsigned address = PRN_AP_INPUT + i * PRN_COMPONENT_WORDS;
        put_data(host, address, old.data, value.data);
        if (old.tag != value.tag)
            put(host, address + PRN_WORD_TAG_LOW, (uint32_t)value.tag);
        any |= old.data != value.data || old.tag != value.tag;
    }
    return any;
}

/* Packets are counted as received only with the clock that covers them. */
static void tell_clock(struct unit_host *host, bool submits)
{
    submits |= !stamp_equal(host->wanted.clock, host->told.clock);
    for (bool keep = host->keep; submits || host->received[0] || host->received[1];
         submits = keep = false) {
        put_report(host, keep ? PRN_UNIT_CLOCK_KEEP : PRN_UNIT_CLOCK, host->wanted.clock,
                   PRN_PLACE(take_some(&host->received[0]), PRN_REPORT_RECEIVED_0) |
                       PRN_PLACE(take_some(&host->received[1]), PRN_REPORT_RECEIVED_1));
    }
}

/* What was sent goes before the clock that passes it. */
static void tell(struct unit_host *host)
{
    if (!tell_sent(host) && host->holding && !must_hold(host))
        tell_colour(host);
    if (!host->untold)
        return;
    bool submits = tell_values(host) || host->keep;
    if (host->gvt)
        tell_clock(host, submits);
    else if (submits)
        put(host, PRN_AP_SUBMIT, host->keep ? PRN_SUBMIT_KEEP : 0);
    host->told = host->wanted;
    host->untold = host->keep = false;
}

/* While the bus is busy, a later report may replace this one. */
static void report(struct unit_host *host)
{
    host->untold = true;
    if (host->keep || !is_busy(host)) {
        tell(host);
        flush(host);
    }
}

static void submit(prn_node *node, const struct prn_value *values, enum prn_mode mode)
{
    struct unit_host *host = node->agent_state;
    for (unsigned i = host->first; i < host->count; i++)
        host->wanted.values[i] = values[i - host->first];
    host->keep = mode == PRN_KEEP;
    if (!host->gvt)
        report(host);
}

/* A node that does not read its own messages in transit is held back by its clock instead, once it
 * runs out of credit. */
static void report_clock(prn_node *node, struct prn_stamp clock, struct prn_stamp held)
{
    struct unit_host *host = node->agent_state;
    bool is_exact = node->system->settings.reduce == REDUCE_TARGET;
    host->wanted.clock = is_exact ? prn_earlier(clock, held) : clock;
    host->held = held;
    if (!stamp_equal(held, prn_never()))
        hold_colour(host);
    report(host);
}

/* ---- Outputs ---- */

/* A bit for each component that the host reads. */
static uint32_t wanted_components(const struct unit_host *host)
{
    return ((1U << host->count) - 1) & ~(host->gvt ? 1U << PRN_COMPONENT_COUNT : 0);
}

static struct prn_value get_value(struct unit_host *host, unsigned component)
{
    unsigned address = PRN_AP_OUTPUT + component * PRN_COMPONENT_WORDS;
    uint64_t high = host->wide ? get(host, address + PRN_WORD_DATA_HIGH) : 0;
    uint64_t data = high << 32 | get(host, address + PRN_WORD_DATA_LOW);
    return (struct prn_value){data, get(host, address + PRN_WORD_TAG_LOW) & (PRN_MAX_TAG + 1)};
}

/* Returns whether it differs from what the view had. */
static bool update_component(struct unit_host *host, unsigned component, struct view *view)
{
    struct prn_value value = get_value(host, component);
    if (component >= host->first) {
        struct prn_value old = view->values[component - host->first];
        view->values[component - host->first] = value;
        return old.data != value.data || old.tag != value.tag;
    }
    struct prn_stamp *half =
        component == PRN_COMPONENT_CLOCK ? &view->horizon.clock : &view->horizon.transit;
    struct prn_stamp old = *half;
    *half = unit_stamp(value, host->never);
    return !stamp_equal(old, *half);
}

static bool look(struct unit_host *host, struct view *view, bool may_write)
{
    uint32_t status = get(host, PRN_AP_LOCK);
    uint32_t unread = host->has_output && !host->bus->distant ? status : PRN_STATUS_CHANGED;
    if (host->confirming && status & PRN_STATUS_REDUCED) {
        host->confirming = false;
        host->has_output = true;
        put(host, PRN_AP_WAKE, wanted_components(host));
    }
    if (!host->has_output)
        return false;

    if (may_write)
        follow_epoch(host, status & PRN_REPORT_COLOUR);
    bool changed = false;
    for (unsigned i = 0; i < host->count; i++)
        if ((unread & wanted_components(host)) >> i & 1)
            changed |= update_component(host, i, view);
    return changed;
}

static bool poll_unit(prn_node *node, struct view *view)
{
    struct unit_host *host = node->agent_state;
    bool may_write = !is_busy(host);
    if (may_write)
        tell(host);
    bool changed = (!host->bus->fresh || host->bus->fresh(node)) && look(host, view, may_write);
    flush(host);
    return changed;
}

static uint64_t deadline(prn_node *node)
{
    (void)node;
    return PRN_FOREVER;
}

/* ---- Its life ---- */

static bool is_confirmed(prn_node *node)
{
    const struct unit_host *host = node->agent_state;
    return !host->confirming;
}

/* Waits for an output that includes a vector submitted now. */
static int confirm(prn_node *node)
{
    struct unit_host *host = node->agent_state;
    tell(host);
    put(host, PRN_AP_SUBMIT, 0);
    put(host, PRN_AP_WAKE, wanted_components(host) | PRN_STATUS_REDUCED);
    flush(host);
    host->confirming = true;
    return node_await(node, PRN_FOREVER, is_confirmed);
}

static int start_counting(struct unit_host *host, unsigned count_bits)
{
    prn_system *system = host->node->system;
    unsigned nodes = system->settings.nodes;
    host->quota = (uint32_t)quota_of(system, reduce_ones(count_bits) / nodes);
    if (!host->quota)
        return system_fail(system, PRN_INVALID,
                           "counters of %u bits cannot count a message from each of %u nodes",
                           count_bits, nodes);
    put_data(host, PRN_UNIT_TIME_HIGH, host->never, 0);
    put(host, PRN_UNIT_COUNT, 0);
    if (host->bus->distant)
        hold_colour(host);
    return PRN_OK;
}

static int start(prn_node *node, bool gvt, const struct layout *layout, unsigned first)
{
    prn_system *system = node->system;
    unsigned data_bits = system->settings.data_bits;
    struct unit_host *host = node->agent_state = malloc(sizeof *host);
    if (!host)
        return system_out_of_memory(system);
    *host = (struct unit_host){
        .node = node,
        .bus = system->reducer->unit,
        .gvt = gvt,
        .wide = data_bits > 32,
        .first = first,
        .count = layout->count,
        .never = reduce_ones(data_bits),
        .earliest = prn_never(),
        .held = prn_never(),
        .covered = prn_never(),
    };
    for (unsigned i = first; i < layout->count; i++)
        host->told.values[i] = reduce_identity(layout->ops[i], data_bits);
    host->wanted = host->told;

    unsigned count_bits = get(host, PRN_UNIT_COUNT);
    if (count_bits < 1 || count_bits > 32)
        return system_fail(system, PRN_FAILED, "--ack count needs a GVT unit, and node %u has none",
                           node->id);
    uint32_t program = get(host, PRN_AP_PROGRAM);
    put(host, PRN_AP_JOIN, PRN_FIELD(program, PRN_PROGRAM_NUMBER));
    if (gvt && start_counting(host, count_bits))
        return system_status(system);
    node->service.running = true;
    return confirm(node);
}

static void stop(prn_node *node)
{
    struct unit_host *host = node->agent_state;
    if (host)
        figure_sum(node->system, "unit_accesses", (double)host->accesses);
    free(host);
    node->agent_state = NULL;
}

const struct agent unit_agent = {
    .counts = true,
    .check = quota_check,
    .needs = needs,
    .start = start,
    .settle = confirm,
    .synchronise = confirm,
    .stop = stop,
    .submit = submit,
    .sending = sending,
    .arrived = arrived,
    .received = received,
    .clock = report_clock,
    .poll = poll_unit,
    .deadline = deadline,
};
