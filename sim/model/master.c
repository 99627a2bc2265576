/* The twin's master bus. */
#include "model/state.h"

enum { PORT_SET_BUS_WORDS = PRN_MAX_NODES / 32 };

static bool busy(const struct twin *twin)
{
    return twin->pending || twin->cycle < twin->primed;
}

uint32_t twin_master_read(const struct twin *twin, unsigned address)
{
    const struct twin_config *config = &twin->config;
    switch (address) {
    case PRN_MASTER_VERSION:
        return PRN_CORE_VERSION;
    case PRN_MASTER_WIDTHS:
        return PRN_PLACE(config->data_bits, PRN_WIDTHS_DATA) |
               PRN_PLACE(config->tag_bits, PRN_WIDTHS_TAG) |
               PRN_PLACE(config->components, PRN_WIDTHS_COMPONENTS);
    case PRN_MASTER_SHAPE:
        return PRN_PLACE(config->ports, PRN_SHAPE_PORTS) |
               PRN_PLACE(config->trees, PRN_SHAPE_TREES) |
               PRN_PLACE(config->network, PRN_SHAPE_NETWORK);
    case PRN_MASTER_LINK:
        return PRN_PLACE(config->fifo_depth, PRN_LINK_FIFO_DEPTH) |
               PRN_PLACE(config->host_words, PRN_LINK_HOST_WORDS);
    case PRN_MASTER_OPTIONS:
        return config->count_bits ? PRN_OPTIONS_NO_TIMER : 0;
    case PRN_MASTER_LATENCY:
        return busy(twin) ? 0 : twin_input_cycle(twin) - 1 + twin->depth;
    case PRN_MASTER_PROGRAM:
        return PRN_PLACE(twin->reducer.size, PRN_PROGRAM_SIZE) |
               PRN_PLACE(twin->number, PRN_PROGRAM_NUMBER) | (busy(twin) ? PRN_PROGRAM_BUSY : 0) |
               (twin->refused ? PRN_PROGRAM_REFUSED : 0);
    default:
        return 0;
    }
}

static void write_set(port_set set, unsigned word, uint32_t bits)
{
    unsigned shift = word % 2 * 32;
    set[word / 2] = (set[word / 2] & ~((uint64_t)UINT32_MAX << shift)) | (uint64_t)bits << shift;
}

static void write_mask(struct twin *twin, unsigned word, uint32_t bits)
{
    unsigned ports = twin->config.ports;
    if (twin->next.masks && twin->mask_target < ports)
        write_set(twin->next.masks[twin->mask_component * ports + twin->mask_target], word, bits);
}

static void write_program(struct twin *twin, unsigned size)
{
    twin->refused = size < 2 || size > twin->config.components;
    if (twin->refused)
        return;
    twin->next.size = size;
    twin->pending = true;
    /* The sequencer sees the request only in the next cycle. */
    twin->start = twin_boundary_after(twin, twin->cycle + 1);
}

void twin_master_write(struct twin *twin, unsigned address, uint32_t value)
{
    if (address == PRN_MASTER_OPS) {
        twin->next.ops = value;
    } else if (address == PRN_MASTER_SCOPES) {
        twin->next.scopes = value;
    } else if (address == PRN_MASTER_PROGRAM) {
        write_program(twin, PRN_FIELD(value, PRN_PROGRAM_SIZE));
    } else if (address == PRN_MASTER_ROW) {
        twin->mask_target = PRN_FIELD(value, PRN_ROW_TARGET);
        twin->mask_component = PRN_FIELD(value, PRN_ROW_COMPONENT);
    } else if (twin_within(address, PRN_MASTER_MASK, PORT_SET_BUS_WORDS)) {
        write_mask(twin, address - PRN_MASTER_MASK, value);
    } else if (twin_within(address, PRN_MASTER_ENDS, PORT_SET_BUS_WORDS)) {
        write_set(twin->next.ends, address - PRN_MASTER_ENDS, value);
    }
}
