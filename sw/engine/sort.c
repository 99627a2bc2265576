#include "engine/sort.h"

#include <string.h>

enum { FEW = 12, MOST_BIN_BITS = 10 };

/* The parts of the order, each of which breaks the ties of the one before. */
enum part { BY_TIME, BY_PRIORITY, BY_SENDER, BY_COUNT };

static unsigned bit_length(uint64_t value)
{
    return 64 - (unsigned)__builtin_clzll(value);
}

/* `from` may be `to`. */
static void insertion_sort(struct entry *to, const struct entry *from, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct entry moving = from[i];
        size_t hole = i;
        for (; hole > 0 && entry_before(moving, to[hole - 1]); hole--)
            to[hole] = to[hole - 1];
        to[hole] = moving;
    }
}

static uint64_t key_of(const struct event *event, enum part part)
{
    uint32_t priority = (uint32_t)event->priority + (1U << 31);
    return part == BY_COUNT
               ? event->count
               : (uint64_t)event->depth << 32 | (part == BY_SENDER ? event->sender : priority);
}

/* Keys the entries by the part after `tied`, and returns it. Priorities that are all the same are
 * passed over. */
static enum part rekey(struct entry *entries, size_t count, enum part tied)
{
    enum part part = tied == BY_SENDER ? BY_COUNT : BY_SENDER;
    bool ranked = false;
    for (size_t i = 0; i < count; i++) {
        entries[i].key = key_of(entries[i].event, part);
        ranked |= entries[i].event->priority != entries[0].event->priority;
    }
    for (size_t i = 0; ranked && i < count; i++)
        entries[i].key = key_of(entries[i].event, BY_PRIORITY);
    return ranked ? BY_PRIORITY : part;
}

/* Each level narrows the range of keys by five bits or more, which bounds the recursion. */
// NOLINTNEXTLINE(misc-no-recursion)
static void sort(struct entry *entries, struct entry *scratch, size_t count, enum part part)
{
    if (count <= FEW) {
        insertion_sort(entries, entries, count);
        return;
    }
    uint64_t least = UINT64_MAX;
    uint64_t most = 0;
    for (size_t i = 0; i < count; i++) {
        least = entries[i].key < least ? entries[i].key : least;
        most = entries[i].key > most ? entries[i].key : most;
    }
    if (least == most) {
        if (part != BY_COUNT)
            sort(entries, scratch, count, rekey(entries, count, part));
        return;
    }

    unsigned bin_bits = bit_length(count) < MOST_BIN_BITS ? bit_length(count) + 1 : MOST_BIN_BITS;
    unsigned key_bits = bit_length(most - least);
    unsigned shift = key_bits > bin_bits ? key_bits - bin_bits : 0;
    size_t bins = ((most - least) >> shift) + 1;
    uint32_t ends[1 << MOST_BIN_BITS];
    memset(ends, 0, bins * sizeof *ends);

    bool crowded = false;
    for (size_t i = 0; i < count; i++)
        crowded |= ++ends[(entries[i].key - least) >> shift] > FEW;
    uint32_t start = 0;
    for (size_t bin = 0; bin < bins; bin++) {
        uint32_t size = ends[bin];
        ends[bin] = start;
        start += size;
    }
    for (size_t i = 0; i < count; i++)
        scratch[ends[(entries[i].key - least) >> shift]++] = entries[i];

    if (!crowded) {
        insertion_sort(entries, scratch, count);
        return;
    }
    memcpy(entries, scratch, count * sizeof *entries);
    start = 0;
    for (size_t bin = 0; bin < bins; start = ends[bin++]) {
        if (ends[bin] - start > 1)
            sort(entries + start, scratch, ends[bin] - start, part);
    }
}

void sort_entries(struct entry *entries, struct entry *scratch, size_t count)
{
    sort(entries, scratch, count, BY_TIME);
}
