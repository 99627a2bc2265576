/* The agent that leaves the state vector to the node's AP, and speaks to it over the host link. */
#include "driver/ap/host_registers.h"
#include "driver/ap/state.h"
#include "support/reduce.h"

#include <stdlib.h>

/* Of the simulated 68020: several times what its monitor needs to fill all its program memory. */
enum { LONGEST_LOAD_CLOCKS = 2000000 };

/* A node need not wait for its own messages unless they can come back to it (5.1.1). A sender must
 * see the offers of those it sends to, and a receiver the echoes of those it hears from (5.1.3).
 * With no echo, both must see the same winner. */
static void needs(const prn_system *system, struct agent_needs *own)
{
    bool single = system->settings.ack == ACK_SINGLE;
    *own = (struct agent_needs){
        .count = GVT_COMPONENTS,
        .components =
            {
                [COMPONENT_CLOCK] = {PRN_MIN, PRN_UPSTREAM},
                [COMPONENT_TRANSIT] = {PRN_MIN, PRN_PREDECESSORS},
                [COMPONENT_OFFER] = {PRN_MIN, single ? PRN_ALL : PRN_RECEIVERS},
                [COMPONENT_ECHO] = {PRN_MIN, PRN_SENDERS},
            },
    };
}

/* ---- To the AP ---- */

static void submit(prn_node *node, const struct prn_value *values, enum prn_mode mode)
{
    struct ap_host *host = node->agent_state;
    for (unsigned i = host->first; i < host->count; i++)
        host->wanted.values[i] = values[i - host->first];
    host->keep = mode == PRN_KEEP;
    host->untold = true;
    if (!host->gvt)
        ap_flush(host);
}

/* A node that does not read its own messages in transit is held back by its clock instead, once it
 * runs out of credit. */
static void report_clock(prn_node *node, struct prn_stamp clock, struct prn_stamp held)
{
    struct ap_host *host = node->agent_state;
    bool is_exact = node->system->settings.reduce == REDUCE_TARGET;
    host->wanted.clock = is_exact ? prn_earlier(clock, held) : clock;
    host->wanted.held = held;
    host->untold = true;
    ap_acknowledge(node);
    ap_flush(host);
}

/* ---- From the AP ---- */

/* The AP counts in 16 bits, and is never that far from the host's copy. */
static void follow(uint64_t *count, uint32_t wrapped)
{
    *count += (uint16_t)(wrapped - *count);
}

static void follow_counts(struct ap_host *host, const uint32_t *words)
{
    follow(&host->confirmed, words[HOST_CONFIRMED]);
    follow(&host->retired, words[HOST_SENT] >> 16);
    follow(&host->removed, words[HOST_SENT]);
    follow(&host->batches, words[HOST_RECEIVED] >> 16);
    follow(&host->finished, words[HOST_RECEIVED]);
    host->largest_batch = words[HOST_LARGEST_BATCH];
}

static unsigned slot_of(const struct ap_host *host, unsigned component)
{
    return host->gvt ? component - GVT_UNRELAYED : component;
}

static bool update_view(const struct ap_host *host, const uint32_t *words, struct view *view)
{
    unsigned data_bits = host->channel.node->system->settings.data_bits;
    bool changed = false;
    if (host->gvt) {
        struct prn_horizon horizon = host_horizon(words, data_bits);
        changed = !stamp_equal(horizon.clock, view->horizon.clock) ||
                  !stamp_equal(horizon.transit, view->horizon.transit);
        view->horizon = horizon;
    }
    for (unsigned i = host->first; i < host->count; i++) {
        struct prn_value value = host_value(words, slot_of(host, i), data_bits);
        struct prn_value *seen = &view->values[i - host->first];
        changed |= value.data != seen->data || value.tag != seen->tag;
        *seen = value;
    }
    return changed;
}

static void refuse_small_tables(const struct ap_host *host, const uint32_t *words)
{
    system_fail(host->channel.node->system, PRN_INVALID,
                "the firmware was built for %u nodes and lists of %u, and this run has --nodes %u "
                "and --list-capacity %u",
                words[HOST_MOST_NODES], words[HOST_MOST_CAPACITY], host->settings.nodes,
                host->settings.capacity);
}

static bool poll_link(prn_node *node, struct view *view)
{
    struct ap_host *host = node->agent_state;
    uint32_t words[HOST_WORDS];
    unsigned count = HOST_VALUES + slot_of(host, host->count) * VALUE_WORDS;
    bool changed = false;
    if (channel_read(&host->channel, words, count)) {
        if (words[HOST_SERIAL] == HOST_DAMAGED) {
            prn_fail(node,
                     "node %u: the AP's program was damaged on its way, or is too large for it",
                     node->id);
        } else if (words[HOST_SERIAL] == HOST_TOO_SMALL) {
            refuse_small_tables(host, words);
        } else if (words[HOST_SERIAL] == host->settings.serial) {
            follow_counts(host, words);
            changed = update_view(host, words, view);
        }
    }
    ap_acknowledge(node);
    ap_flush(host);
    return changed;
}

static uint64_t deadline(prn_node *node)
{
    const struct ap_host *host = node->agent_state;
    uint64_t due = ap_acknowledgment_due(host);
    uint64_t fold_due = host->channel.fold ? fold_deadline(host->channel.fold) : PRN_FOREVER;
    return due < fold_due ? due : fold_due;
}

/* ---- Its life ---- */

static bool is_confirmed(prn_node *node)
{
    const struct ap_host *host = node->agent_state;
    return host->confirmed == host->tickets;
}

/* The AP answers with an output that includes a vector submitted after this call. */
static int confirm_by(prn_node *node, uint64_t deadline)
{
    struct ap_host *host = node->agent_state;
    ap_ask_to_confirm(host);
    ap_flush(host);
    return node_await(node, deadline, is_confirmed);
}

static int confirm(prn_node *node)
{
    return confirm_by(node, PRN_FOREVER);
}

/* A user's image may do anything. In real time, it is the reducer that watches its APs. */
static int confirm_load(prn_node *node)
{
    prn_system *system = node->system;
    if (!system->settings.simulated || !options_given(&system->options, "firmware"))
        return confirm(node);
    uint64_t allowed = (uint64_t)LONGEST_LOAD_CLOCKS * system->settings.ap_clock_ns;
    if (confirm_by(node, prn_now(node) + allowed) == PRN_OK && !is_confirmed(node))
        prn_fail(node, "node %u: the AP's program does not answer: is it for this CPU?", node->id);
    return system_status(system);
}

static int start(prn_node *node, bool gvt, const struct layout *layout, unsigned first)
{
    prn_system *system = node->system;
    struct ap_host *host = calloc(1, sizeof *host + system->settings.nodes * sizeof(uint64_t));
    node->agent_state = host;
    if (!host)
        return system_out_of_memory(system);

    host->gvt = gvt;
    host->first = first;
    host->count = layout->count;
    host->told.held = prn_never();
    for (unsigned i = first; i < layout->count; i++)
        host->told.values[i] = reduce_identity(layout->ops[i], system->settings.data_bits);
    host->wanted = host->told;
    ap_configure(node, host);

    host->channel = (struct channel){.node = node, .wide = system->settings.data_bits > 32};
    if (system->reducer->port) {
        host->channel.fold = fold_new(node, layout, system->settings.minor_cycle_ns);
        if (!host->channel.fold)
            return system_out_of_memory(system);
    }
    channel_load(&host->channel, &host->settings);
    node->service.running = true;
    return confirm_load(node);
}

static void add_tally(prn_system *system, const char *name, struct tally tally)
{
    figure_samples(system, name, tally.count, tally.sum, tally.max);
}

static void add_figures(prn_system *system, const struct ap_host *host)
{
    add_tally(system, "outstanding_list", host->outstanding_list);
    add_tally(system, "unacknowledged_list", host->unacknowledged_list);
    add_tally(system, "batch_size", host->host_batches);
    figure_samples(system, "batch_size", (double)host->batches, (double)host->finished,
                   (double)host->largest_batch);
    if (host->settings.program != PROGRAM_HOST && host->settings.program != PROGRAM_MIXED)
        return;
    figure_sum(system, "acks_piggybacked", host->host_batches.count - (double)host->bare_acks);
    figure_sum(system, "acks_bare", (double)host->bare_acks);
    if (system->settings.simulated)
        add_tally(system, "ack_ns", host->host_ack_ns);
}

static void stop(prn_node *node)
{
    struct ap_host *host = node->agent_state;
    if (!host)
        return;
    if (host->gvt)
        add_figures(node->system, host);
    channel_close(&host->channel);
    free(host->for_ap.items);
    free(host->owed.items);
    free(host);
    node->agent_state = NULL;
}

const struct agent ap_agent = {
    .check = ap_check,
    .needs = needs,
    .start = start,
    .settle = confirm,
    .synchronise = confirm,
    .stop = stop,
    .submit = submit,
    .sending = ap_sending,
    .arrived = ap_arrived,
    .received = ap_received,
    .clock = report_clock,
    .poll = poll_link,
    .deadline = deadline,
};
