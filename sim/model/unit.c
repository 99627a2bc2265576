/* The twin's GVT units and their epoch: rtl/prn_unit.v, prn_epoch.v and prn_earlier.v. */
#include "model/state.h"
#include "support/reduce.h"

static struct prn_value never(const struct twin *twin)
{
    return (struct prn_value){reduce_ones(twin->config.data_bits), PRN_REPORT_DEPTH};
}

static bool is_before(struct prn_value a, struct prn_value b)
{
    return a.data < b.data ||
           (a.data == b.data && (a.tag & PRN_REPORT_DEPTH) < (b.tag & PRN_REPORT_DEPTH));
}

bool twin_unit_behind(const struct twin *twin, unsigned index)
{
    const struct twin_unit *unit = &twin->ports[index].unit;
    return unit->holding && unit->colour != twin->open;
}

/* ---- Into the network ---- */

static struct twin_report report_of(const struct twin *twin, unsigned index)
{
    const struct twin_unit *unit = &twin->ports[index].unit;
    uint64_t balance = unit->balance[!twin->open] & reduce_ones(twin->config.count_bits);
    unsigned tag = (twin->open ? PRN_COUNT_OPEN : 0) | (unit->busy ? 0 : PRN_COUNT_IDLE) |
                   (twin_unit_behind(twin, index) ? 0 : PRN_COUNT_LEFT);
    return (struct twin_report){
        .counting = unit->counting,
        .values = {[PRN_COMPONENT_CLOCK] = unit->clock,
                   [PRN_COMPONENT_TRANSIT] = unit->earliest,
                   [PRN_COMPONENT_COUNT] = {balance, tag}},
    };
}

static void await_snapshot(struct twin *twin, unsigned index)
{
    bits_add(twin->reported, index);
    twin->any_reported = twin->any_submitted = true;
    twin->snapshot = twin_boundary_after(twin, twin->cycle);
}

/* An access in the last cycle of an input cycle is too late for the snapshot that ends it. */
static void prepare_to_change(struct twin *twin, unsigned index)
{
    struct twin_unit *unit = &twin->ports[index].unit;
    await_snapshot(twin, index);
    if (twin->snapshot == twin->cycle + 1 && !unit->is_late) {
        unit->in_time = report_of(twin, index);
        unit->is_late = true;
    }
}

void twin_unit_snapshot(struct twin *twin, unsigned index)
{
    struct twin_port *port = &twin->ports[index];
    struct twin_report report = port->unit.is_late ? port->unit.in_time : report_of(twin, index);
    if (port->unit.is_late)
        twin->any_reported = twin->any_submitted = true;
    else
        bits_remove(twin->reported, index);
    port->unit.is_late = false;

    for (unsigned word = 0; report.counting && word < PRN_UNIT_COMPONENTS * PRN_COMPONENT_WORDS;
         word++) {
        struct prn_value value = report.values[word / PRN_COMPONENT_WORDS];
        if (!(port->filled >> word & 1))
            reducer_set(&twin->reducer, index, word, twin_word_of(value, word));
    }
}

void twin_unit_clear(struct twin *twin, unsigned index)
{
    struct twin_unit *unit = &twin->ports[index].unit;
    *unit = (struct twin_unit){
        .time = unit->time,
        .earliest = never(twin),
        .earliest_open = never(twin),
    };
}

/* ---- The epoch ---- */

bool twin_epoch_is_over(const struct twin *twin)
{
    unsigned last_of_first_tree = (twin->turns - 1) * twin->config.trees;
    const struct twin_vector *vector = &twin->outputs[last_of_first_tree].vector;
    struct prn_value count = vector->values[PRN_COMPONENT_COUNT];
    unsigned tag = count.tag & (PRN_COUNT_OPEN | PRN_COUNT_LEFT | PRN_COUNT_IDLE);
    return twin->cycle >= twin->primed && vector->size >= PRN_UNIT_COMPONENTS &&
           !(count.data & reduce_ones(twin->config.count_bits)) &&
           tag == ((twin->open ? PRN_COUNT_OPEN : 0) | PRN_COUNT_LEFT);
}

static void wake_if_behind(struct twin *twin, unsigned index)
{
    if (twin_unit_behind(twin, index) && twin->config.woke)
        twin->config.woke(twin->config.context, index);
}

void twin_turn_epoch(struct twin *twin)
{
    twin->open = !twin->open;
    twin->turn = TWIN_NEVER;
    for (unsigned index = 0; index < twin->config.ports; index++) {
        struct twin_unit *unit = &twin->ports[index].unit;
        unit->earliest = unit->earliest_open;
        unit->earliest_open = never(twin);
        unit->busy = unit->busy_open;
        unit->busy_open = false;
        await_snapshot(twin, index);
        wake_if_behind(twin, index);
    }
}

/* ---- The host's bus ---- */

static uint32_t open_bit(const struct twin *twin)
{
    return twin->open ? PRN_REPORT_COLOUR : 0;
}

static uint32_t read_gvt(struct twin *twin, unsigned index, unsigned word)
{
    const struct twin_port *port = &twin->ports[index];
    const struct prn_value *values = port->locked.values;
    if (!port->locking || !port->locked.size)
        return 0;
    bool transit_first = is_before(values[PRN_COMPONENT_TRANSIT], values[PRN_COMPONENT_CLOCK]);
    return twin_word_of(values[transit_first ? PRN_COMPONENT_TRANSIT : PRN_COMPONENT_CLOCK], word);
}

uint32_t twin_unit_read(struct twin *twin, unsigned index, unsigned address)
{
    struct twin_unit *unit = &twin->ports[index].unit;
    if (twin_within(address, PRN_UNIT_GVT, PRN_COMPONENT_WORDS))
        return read_gvt(twin, index, address - PRN_UNIT_GVT);

    switch (address) {
    case PRN_UNIT_COLOUR:
        unit->colour = unit->holding ? unit->colour : twin->open;
        unit->holding = true;
        return open_bit(twin);
    case PRN_UNIT_COUNT:
        return twin->config.count_bits;
    case PRN_AP_STATUS:
    case PRN_AP_LOCK:
    case PRN_AP_WAIT:
        return twin_ap_read(twin, index, address) | open_bit(twin);
    default:
        return twin_ap_read(twin, index, address);
    }
}

bool twin_unit_ready(const struct twin *twin, unsigned index, unsigned address)
{
    if (address != PRN_AP_SUBMIT && address != PRN_UNIT_CLOCK && address != PRN_UNIT_CLOCK_KEEP)
        return twin_ap_ready(twin, index, address);
    return twin->cycle >= twin->ports[index].unit.kept_until &&
           twin_ap_ready(twin, index, PRN_AP_SUBMIT);
}

static void submit(struct twin *twin, unsigned index, bool keep)
{
    prepare_to_change(twin, index);
    if (keep)
        twin->ports[index].unit.kept_until = twin_boundary_after(twin, twin->cycle + 1);
    twin_ap_write(twin, index, PRN_AP_SUBMIT, keep ? PRN_SUBMIT_KEEP : 0);
}

static struct prn_value stamp_of(const struct twin *twin, const struct twin_unit *unit,
                                 uint32_t report)
{
    return (struct prn_value){unit->time & reduce_ones(twin->config.data_bits),
                              PRN_FIELD(report, PRN_REPORT_DEPTH)};
}

static void set_clock(struct twin *twin, unsigned index, uint32_t report)
{
    struct twin_unit *unit = &twin->ports[index].unit;
    prepare_to_change(twin, index);
    if (!unit->counting)
        return;
    unit->clock = stamp_of(twin, unit, report);
    unit->balance[0] -= PRN_FIELD(report, PRN_REPORT_RECEIVED_0);
    unit->balance[1] -= PRN_FIELD(report, PRN_REPORT_RECEIVED_1);
}

static void hold(struct twin *twin, unsigned index, uint32_t report)
{
    struct twin_unit *unit = &twin->ports[index].unit;
    prepare_to_change(twin, index);
    unit->holding = report & PRN_REPORT_HOLD;
    unit->colour = report & PRN_REPORT_COLOUR;
    wake_if_behind(twin, index);
}

static void count_sent(struct twin *twin, unsigned index, uint32_t report)
{
    struct twin_unit *unit = &twin->ports[index].unit;
    struct prn_value stamp = stamp_of(twin, unit, report);
    hold(twin, index, report);
    if (!unit->counting)
        return;
    if (is_before(stamp, unit->earliest))
        unit->earliest = stamp;
    if (is_before(stamp, unit->earliest_open))
        unit->earliest_open = stamp;
    unit->busy = unit->busy_open = true;
    unit->balance[unit->colour] += PRN_FIELD(report, PRN_REPORT_SENT);
}

void twin_unit_write(struct twin *twin, unsigned index, unsigned address, uint32_t value)
{
    struct twin_unit *unit = &twin->ports[index].unit;
    switch (address) {
    case PRN_UNIT_TIME_HIGH:
        unit->time = (uint64_t)value << 32 | (uint32_t)unit->time;
        break;
    case PRN_UNIT_TIME_LOW:
        unit->time = unit->time >> 32 << 32 | value;
        break;
    case PRN_UNIT_CLOCK:
    case PRN_UNIT_CLOCK_KEEP:
        set_clock(twin, index, value);
        submit(twin, index, address == PRN_UNIT_CLOCK_KEEP);
        break;
    case PRN_UNIT_SENT:
        count_sent(twin, index, value);
        break;
    case PRN_UNIT_HOLD:
        hold(twin, index, value);
        break;
    case PRN_UNIT_COUNT:
        prepare_to_change(twin, index);
        unit->counting = true;
        break;
    case PRN_AP_SUBMIT:
        submit(twin, index, value & PRN_SUBMIT_KEEP);
        break;
    case PRN_AP_UNLOCK:
    case PRN_AP_TIMER:
        break;
    default:
        twin_ap_write(twin, index, address, value);
    }
}
