/* Making a twin, and finding the part of it that an access is for. */
#include <stdlib.h>

#include "model/state.h"

enum { MAX_EXTRA_STAGES = 8, MAX_FIFO_DEPTH = 32768, DEPTH_BITS = 16 };

static bool between(unsigned value, unsigned least, unsigned most)
{
    return least <= value && value <= most;
}

static bool is_legal(const struct twin_config *config)
{
    bool no_link = !config->fifo_depth && !config->host_words;
    bool link = between(config->fifo_depth, 1, MAX_FIFO_DEPTH) &&
                between(config->host_words, 1, TRIPLE_WORDS);
    bool units = no_link && !config->lossless && config->components >= PRN_UNIT_COMPONENTS &&
                 config->tag_bits > DEPTH_BITS && between(config->count_bits, 2, 32) &&
                 config->count_bits <= config->data_bits;
    return between(config->ports, 1, PRN_MAX_NODES) && between(config->data_bits, 2, 64) &&
           between(config->tag_bits, 2, 64) && between(config->components, 2, PRN_MAX_COMPONENTS) &&
           config->network <= TWIN_NETWORK_INTERVAL &&
           (config->network != PRN_NETWORK_TARGET || between(config->trees, 1, config->ports)) &&
           between(config->alu_stages, 1, 2) && config->extra_stages <= MAX_EXTRA_STAGES &&
           (link || no_link) && (units || !config->count_bits);
}

static void measure(struct twin *twin)
{
    struct twin_config *config = &twin->config;
    bool target = config->network == PRN_NETWORK_TARGET;
    bool scans = !target && config->network != PRN_NETWORK_GLOBAL;
    unsigned levels = (unsigned)__builtin_ctz(twin->reducer.leaves);

    if (!target)
        config->trees = 1;
    twin->turns = target ? (config->ports + config->trees - 1) / config->trees : 1;
    twin->depth = levels * config->alu_stages + config->extra_stages + scans;

    /* Input cycles are at least two minor cycles long. Each sends its outputs, and at most one
     * more arrival for each port and one for the units. */
    size_t in_flight = twin->depth / 2 + 3;
    twin->pipeline_capacity = in_flight * (twin->reducer.outputs + config->ports + 1);
}

static bool allocate(struct twin *twin)
{
    size_t ports = twin->config.ports;
    if (twin->config.network != PRN_NETWORK_GLOBAL) {
        twin->next.masks = calloc(PRN_MAX_COMPONENTS * ports, sizeof(port_set));
        if (!twin->next.masks)
            return false;
    }
    if (twin->config.fifo_depth) {
        twin->fifos = calloc(ports * twin->config.fifo_depth, sizeof *twin->fifos);
        if (!twin->fifos)
            return false;
    }
    twin->computed = calloc(twin->reducer.outputs, sizeof *twin->computed);
    twin->outputs = calloc(twin->reducer.outputs, sizeof *twin->outputs);
    twin->pipeline = calloc(twin->pipeline_capacity, sizeof *twin->pipeline);
    twin->ports = calloc(ports, sizeof *twin->ports);
    twin->expiry = calloc(ports, sizeof *twin->expiry);
    return twin->computed && twin->outputs && twin->pipeline && twin->ports && twin->expiry;
}

static void reset(struct twin *twin)
{
    for (size_t index = 0; index < twin->config.ports; index++) {
        twin->ports[index].joined = true;
        if (twin->fifos)
            twin->ports[index].fifo = twin->fifos + index * twin->config.fifo_depth;
        twin->expiry[index] = TWIN_NEVER;
    }
    twin->next_expiry = TWIN_NEVER;
    twin->next.size = twin->config.components;
    twin_start_program(twin);
}

struct twin *twin_new(const struct twin_config *config)
{
    struct twin *twin = is_legal(config) ? calloc(1, sizeof *twin) : NULL;
    if (!twin)
        return NULL;
    twin->config = *config;
    bool opened = reducer_open(&twin->reducer, &twin->config);
    measure(twin);
    if (!opened || !allocate(twin)) {
        twin_free(twin);
        return NULL;
    }
    reset(twin);
    return twin;
}

void twin_free(struct twin *twin)
{
    if (!twin)
        return;
    for (unsigned index = 0; twin->ports && index < twin->config.ports; index++)
        free(twin->ports[index].backlog.items);
    reducer_close(&twin->reducer);
    free(twin->next.masks);
    free(twin->fifos);
    free(twin->computed);
    free(twin->outputs);
    free(twin->pipeline);
    free(twin->ports);
    free(twin->expiry);
    free(twin);
}

uint32_t twin_read(struct twin *twin, enum twin_bus bus, unsigned port, unsigned address)
{
    if (twin->config.count_bits && bus != TWIN_MASTER)
        return bus == TWIN_HOST ? twin_unit_read(twin, port, address) : 0;
    if (bus == TWIN_AP)
        return twin_ap_read(twin, port, address);
    if (bus == TWIN_HOST)
        return twin_host_read(twin, port, address);
    return twin_master_read(twin, address);
}

bool twin_ready(const struct twin *twin, enum twin_bus bus, unsigned port, unsigned address)
{
    if (twin->config.count_bits && bus != TWIN_MASTER)
        return bus == TWIN_AP || twin_unit_ready(twin, port, address);
    if (bus == TWIN_AP)
        return twin_ap_ready(twin, port, address);
    if (bus == TWIN_HOST)
        return twin_host_ready(twin, port, address);
    return !twin->pending;
}

bool twin_write(struct twin *twin, enum twin_bus bus, unsigned port, unsigned address,
                uint32_t value)
{
    if (!twin_ready(twin, bus, port, address))
        return false;
    bool has_units = twin->config.count_bits;
    if (bus == TWIN_MASTER)
        twin_master_write(twin, address, value);
    else if (bus == TWIN_HOST)
        (has_units ? twin_unit_write : twin_host_write)(twin, port, address, value);
    else if (!has_units)
        twin_ap_write(twin, port, address, value);
    return true;
}

bool twin_wake(const struct twin *twin, unsigned port)
{
    return !twin->config.count_bits && twin->ports[port].awake;
}

bool twin_host_fresh(const struct twin *twin, unsigned port)
{
    if (twin->config.count_bits)
        return twin->ports[port].awake || twin_unit_behind(twin, port);
    return twin->ports[port].fresh;
}

uint64_t twin_cycle(const struct twin *twin)
{
    return twin->cycle;
}
