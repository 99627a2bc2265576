/* The reducer of the `threads` fabric. Each node publishes its vector under a sequence lock, and
 * reduces for itself.
 *
 * To read the nodes one after another is no snapshot: a message could slip between two reads, and
 * GVT come out too high. So a reader repeats its pass until one finds that nothing has changed. */
#include "fabrics/local.h"
#include "fabrics/output.h"
#include "fabrics/patience.h"
#include "support/bits.h"

#include <sched.h>

enum {
    VALUE_WORDS = 3,    /* so that five components share a cache line with the version */
    PATIENT_PASSES = 4, /* after these, a reader asks the writers to pause */
};

struct bank {
    /* Odd while it is being written, and 0 until it has been. */
    _Alignas(CACHE_PAIR) _Atomic uint32_t version;
    _Atomic uint32_t words[VALUE_WORDS * PRN_MAX_COMPONENTS];
};

struct source {
    unsigned id;
    uint32_t version; /* of the copy in `inputs` */
};

/* What only its own node touches. */
struct reader {
    _Alignas(CACHE_PAIR) uint32_t version; /* of its own bank */
    bool unreduced;                        /* `inputs` has changed since the last output */
    unsigned source_count;
    struct source *sources;   /* the other nodes that its masks take in */
    struct prn_value *inputs; /* a vector for each node */
};

struct threads {
    const struct layout *layout;
    struct bank *banks;
    struct reader *readers;
    _Alignas(CACHE_PAIR) atomic_uint starving; /* how many readers ask for a pause */
};

static struct threads *threads_of(const prn_node *node)
{
    return node->system->reducer_state;
}

/* ---- The port ---- */

static void store(_Atomic uint32_t *word, uint64_t value)
{
    atomic_store_explicit(word, (uint32_t)value, memory_order_release);
}

static uint32_t load(const _Atomic uint32_t *word)
{
    return atomic_load_explicit(word, memory_order_acquire);
}

/* Readers reduce when they look, as if every vector had been reduced and most outputs lost. So a
 * kept vector never blocks the way. */
static bool publish(prn_node *node, const struct prn_value *vector, enum prn_mode mode)
{
    (void)mode;
    struct threads *threads = threads_of(node);
    struct reader *reader = &threads->readers[node->id];
    struct bank *bank = &threads->banks[node->id];
    size_t count = threads->layout->count;

    claim_line(bank);
    while (atomic_load_explicit(&threads->starving, memory_order_relaxed))
        sched_yield();
    for (size_t i = 0; i < count; i++)
        reader->inputs[node->id * count + i] = vector[i];
    reader->unreduced = true;

    store(&bank->version, reader->version + 1);
    for (size_t i = 0; i < count; i++) {
        store(&bank->words[VALUE_WORDS * i], vector[i].data);
        store(&bank->words[VALUE_WORDS * i + 1], vector[i].data >> 32);
        store(&bank->words[VALUE_WORDS * i + 2], vector[i].tag);
    }
    reader->version = reader->version + 2 ? reader->version + 2 : 2;
    store(&bank->version, reader->version);
    system_wake(node->system);
    return true;
}

static bool settled(prn_node *node)
{
    (void)node;
    return true;
}

static bool is_readable(uint32_t version)
{
    return version != 0 && version % 2 == 0;
}

enum pass { PASS_STEADY, PASS_COPIED, PASS_BLOCKED };

/* A copy may be torn, but then the next pass sees a later version. */
static enum pass copy_changes(const struct threads *threads, struct reader *reader)
{
    size_t count = threads->layout->count;
    enum pass pass = PASS_STEADY;
    for (unsigned s = 0; s < reader->source_count; s++) {
        struct source *source = &reader->sources[s];
        const struct bank *bank = &threads->banks[source->id];
        uint32_t version = load(&bank->version);
        if (!is_readable(version))
            return PASS_BLOCKED;
        if (version == source->version)
            continue;

        for (size_t i = 0; i < count; i++) {
            const _Atomic uint32_t *words = &bank->words[VALUE_WORDS * i];
            reader->inputs[source->id * count + i] = (struct prn_value){
                load(&words[0]) | (uint64_t)load(&words[1]) << 32, load(&words[2])};
        }
        source->version = version;
        reader->unreduced = true;
        pass = PASS_COPIED;
    }
    return pass;
}

/* It gives up, rather than wait, when a writer is in the middle of its vector. */
static bool take_snapshot(struct threads *threads, struct reader *reader)
{
    for (unsigned s = 0; s < reader->source_count; s++)
        __builtin_prefetch(&threads->banks[reader->sources[s].id]);

    enum pass pass = PASS_COPIED;
    for (unsigned passes = 0; pass == PASS_COPIED && passes < PATIENT_PASSES; passes++)
        pass = copy_changes(threads, reader);
    if (pass == PASS_COPIED) {
        atomic_fetch_add(&threads->starving, 1);
        while (pass == PASS_COPIED)
            pass = copy_changes(threads, reader);
        atomic_fetch_sub(&threads->starving, 1);
    }
    return pass == PASS_STEADY;
}

static bool sample(prn_node *node, struct prn_value *vector)
{
    struct threads *threads = threads_of(node);
    struct reader *reader = &threads->readers[node->id];
    if (!take_snapshot(threads, reader) || !reader->unreduced)
        return false;
    reader->unreduced = false;
    output_for(threads->layout, &node->system->settings, node->id, reader->inputs, vector);
    return true;
}

static bool reduced(prn_node *node)
{
    return !threads_of(node)->readers[node->id].unreduced;
}

static bool has_new_output(prn_node *node)
{
    const struct threads *threads = threads_of(node);
    const struct reader *reader = &threads->readers[node->id];
    bool changed = reader->unreduced;
    for (unsigned s = 0; s < reader->source_count; s++) {
        uint32_t version = load(&threads->banks[reader->sources[s].id].version);
        if (!is_readable(version))
            return false;
        changed |= version != reader->sources[s].version;
    }
    return changed;
}

/* ---- The reducer ---- */

static bool takes_in(const struct layout *layout, size_t target, unsigned source)
{
    for (unsigned i = 0; i < layout->count; i++)
        if (!layout->masks[i] || bits_has(layout->masks[i] + target * layout->words, source))
            return true;
    return false;
}

static void clear_reader(struct reader *reader)
{
    free(reader->sources);
    free(reader->inputs);
    *reader = (struct reader){0};
}

static int program(prn_node *node, const struct layout *layout)
{
    struct threads *threads = threads_of(node);
    unsigned nodes = node->system->settings.nodes;

    threads->layout = layout;
    for (unsigned id = 0; id < nodes; id++) {
        struct reader *reader = &threads->readers[id];
        store(&threads->banks[id].version, 0);
        clear_reader(reader);
        reader->sources = aligned_zeros(nodes, sizeof *reader->sources);
        reader->inputs = aligned_zeros(nodes, layout->count * sizeof *reader->inputs);
        if (!reader->sources || !reader->inputs)
            return system_out_of_memory(node->system);
        for (unsigned source = 0; source < nodes; source++)
            if (source != id && takes_in(layout, id, source))
                reader->sources[reader->source_count++].id = source;
    }
    return PRN_OK;
}

static int open_threads(prn_system *system)
{
    struct settings *settings = &system->settings;
    if (!settings->nodes)
        settings->nodes = usable_cpus() < PRN_MAX_NODES ? usable_cpus() : PRN_MAX_NODES;

    struct threads *threads = aligned_zeros(1, sizeof *threads);
    system->reducer_state = threads;
    if (!threads)
        return system_out_of_memory(system);
    threads->banks = aligned_zeros(settings->nodes, sizeof *threads->banks);
    threads->readers = aligned_zeros(settings->nodes, sizeof *threads->readers);
    if (!threads->banks || !threads->readers)
        return system_out_of_memory(system);
    return PRN_OK;
}

static void close_threads(prn_system *system)
{
    struct threads *threads = system->reducer_state;
    if (!threads)
        return;
    for (unsigned id = 0; threads->readers && id < system->settings.nodes; id++)
        clear_reader(&threads->readers[id]);
    free(threads->banks);
    free(threads->readers);
    free(threads);
}

static const struct direct_port port = {
    .publish = publish,
    .settled = settled,
    .sample = sample,
    .reduced = reduced,
};

static const struct reducer reducer = {
    .open = open_threads,
    .close = close_threads,
    .usual_ack = ACK_HOST,
    .program = program,
    .has_news = has_new_output,
    .port = &port,
};

const struct fabric threads_fabric = {&local_transport, &reducer};
