#include "driver/ap/fold.h"

#include "driver/system.h"
#include "firmware/firmware.h"
#include "prn_registers.h"
#include "support/reduce.h"

#include <stdlib.h>
#include <string.h>

enum { FIFO_DEPTH = 64, VECTOR_WORDS = PRN_MAX_COMPONENTS * PRN_COMPONENT_WORDS };

/* A pass is never interleaved with the host or the network, so one bank of each kind will do. */
struct fold {
    prn_node *node;
    const struct direct_port *port;
    struct ap *ap;
    unsigned size;
    uint64_t minor_cycle_ns;

    uint32_t fifo[FIFO_DEPTH];
    unsigned pushed, popped;

    struct prn_value input[PRN_MAX_COMPONENTS], submitted[PRN_MAX_COMPONENTS];
    enum prn_mode mode;
    enum { BLOCKED, PUBLISHED, REDUCED } progress; /* of `submitted` */

    struct prn_value output[PRN_MAX_COMPONENTS];
    uint32_t changed, wake;
    uint64_t expiry;
    bool expired;

    uint32_t host_words[HOST_WORDS];
    bool fresh;
};

/* ---- The AP's side ---- */

/* The AP cannot be made to wait, as it would behind a kept vector. It finds its FIFO empty instead.
 */
static unsigned fifo_level(const struct fold *fold)
{
    return fold->progress == BLOCKED && fold->mode == PRN_KEEP ? 0 : fold->pushed - fold->popped;
}

static uint32_t status(const struct fold *fold)
{
    return fold->changed | (fifo_level(fold) ? PRN_STATUS_FIFO : 0) |
           (fold->progress == REDUCED ? PRN_STATUS_REDUCED : 0) |
           (fold->expired ? PRN_STATUS_EXPIRED : 0);
}

static uint32_t read_output(const struct fold *fold, uint32_t index)
{
    const struct prn_value *value = &fold->output[index / PRN_COMPONENT_WORDS];
    switch (index % PRN_COMPONENT_WORDS) {
    case PRN_WORD_DATA_HIGH:
        return value->data >> 32;
    case PRN_WORD_DATA_LOW:
        return (uint32_t)value->data;
    default:
        return (uint32_t)value->tag;
    }
}

static uint32_t read_register(void *context, uint32_t offset)
{
    struct fold *fold = context;
    uint32_t address = offset / 4;
    switch (address) {
    case PRN_AP_LOCK:
    case PRN_AP_WAIT: {
        uint32_t word = status(fold);
        fold->changed = 0;
        return word;
    }
    case PRN_AP_FIFO:
        return fifo_level(fold) ? fold->fifo[fold->popped++ % FIFO_DEPTH] : 0;
    case PRN_AP_FIFO_LEVEL:
        return fifo_level(fold);
    case PRN_AP_PROGRAM:
        return PRN_PLACE(fold->size, PRN_PROGRAM_SIZE);
    default:
        return address - PRN_AP_OUTPUT < VECTOR_WORDS ? read_output(fold, address - PRN_AP_OUTPUT)
                                                      : 0;
    }
}

static void write_input(struct fold *fold, uint32_t index, uint32_t word)
{
    struct prn_value *value = &fold->input[index / PRN_COMPONENT_WORDS];
    if (index % PRN_COMPONENT_WORDS == PRN_WORD_DATA_HIGH)
        value->data = (uint64_t)word << 32 | (uint32_t)value->data;
    else if (index % PRN_COMPONENT_WORDS == PRN_WORD_DATA_LOW)
        value->data = value->data >> 32 << 32 | word;
    else if (index % PRN_COMPONENT_WORDS == PRN_WORD_TAG_LOW)
        value->tag = word;
}

static void publish(struct fold *fold)
{
    if (fold->progress == BLOCKED && fold->port->publish(fold->node, fold->submitted, fold->mode))
        fold->progress = PUBLISHED;
}

/* A vector that replaces a kept one has the same values from the host, and is kept in its place. */
static void submit(struct fold *fold, bool keep)
{
    keep |= fold->progress == BLOCKED && fold->mode == PRN_KEEP;
    fold->mode = keep ? PRN_KEEP : PRN_OVERWRITE;
    memcpy(fold->submitted, fold->input, sizeof fold->submitted);
    fold->progress = BLOCKED;
    publish(fold);
}

static void write_register(void *context, uint32_t offset, uint32_t word)
{
    struct fold *fold = context;
    uint32_t address = offset / 4;
    if (address - PRN_AP_INPUT < VECTOR_WORDS) {
        write_input(fold, address - PRN_AP_INPUT, word);
    } else if (address - PRN_AP_HOST < HOST_WORDS) {
        fold->host_words[address - PRN_AP_HOST] = word;
    } else if (address == PRN_AP_SUBMIT) {
        submit(fold, word & PRN_SUBMIT_KEEP);
    } else if (address == PRN_AP_PUBLISH) {
        fold->fresh = true;
    } else if (address == PRN_AP_WAKE) {
        fold->wake = word;
    } else if (address == PRN_AP_TIMER) {
        fold->expired = false;
        fold->expiry = word ? prn_now(fold->node) + word * fold->minor_cycle_ns : PRN_FOREVER;
    }
}

/* ---- The network's side ---- */

static void sample(struct fold *fold)
{
    struct prn_value output[PRN_MAX_COMPONENTS];
    if (!fold->port->sample(fold->node, output))
        return;
    for (unsigned i = 0; i < fold->size; i++) {
        if (output[i].data != fold->output[i].data || output[i].tag != fold->output[i].tag)
            fold->changed |= UINT32_C(1) << i;
        fold->output[i] = output[i];
    }
    if (fold->progress == PUBLISHED && fold->port->reduced(fold->node))
        fold->progress = REDUCED;
}

/* ---- The host's side ---- */

struct fold *fold_new(prn_node *node, const struct layout *layout, uint64_t minor_cycle_ns)
{
    unsigned data_bits = node->system->settings.data_bits;
    struct fold *fold = malloc(sizeof *fold);
    struct ap *ap = malloc(firmware_size());
    if (!fold || !ap) {
        free(fold);
        free(ap);
        return NULL;
    }
    *fold = (struct fold){
        .node = node,
        .port = node->system->reducer->port,
        .ap = ap,
        .size = layout->count,
        .minor_cycle_ns = minor_cycle_ns,
        .progress = REDUCED,
        .wake = PRN_STATUS_FIFO,
        .expiry = PRN_FOREVER,
    };
    for (unsigned i = 0; i < layout->count; i++)
        fold->input[i] = reduce_identity(layout->ops[i], data_bits);
    firmware_reset(ap, &(struct ap_bus){fold, read_register, write_register, NULL, data_bits > 32});
    return fold;
}

void fold_free(struct fold *fold)
{
    if (fold)
        free(fold->ap);
    free(fold);
}

unsigned fold_room(const struct fold *fold)
{
    return FIFO_DEPTH - (fold->pushed - fold->popped);
}

void fold_write(struct fold *fold, const uint32_t *words, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        fold->fifo[fold->pushed++ % FIFO_DEPTH] = words[i];
}

void fold_run(struct fold *fold)
{
    publish(fold);
    while (status(fold) & fold->wake)
        firmware_pass(fold->ap);
}

bool fold_read(struct fold *fold, uint32_t *words, unsigned count)
{
    if (fold->expiry != PRN_FOREVER && prn_now(fold->node) >= fold->expiry) {
        fold->expired = true;
        fold->expiry = PRN_FOREVER;
    }
    publish(fold);
    sample(fold);
    fold_run(fold);

    bool fresh = fold->fresh;
    fold->fresh = false;
    memcpy(words, fold->host_words, count * sizeof *words);
    return fresh;
}

uint64_t fold_deadline(const struct fold *fold)
{
    return fold->fresh ? 0 : fold->expiry;
}
