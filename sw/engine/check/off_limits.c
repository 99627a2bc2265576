#include "engine/check/off_limits.h"

#include "engine/poison.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

enum { WORD = sizeof(uint64_t), COST_OF_AN_AREA = 128, SLOW_COMPARISON = 256, PIECE = 4096 };

/* AddressSanitizer keeps bytes between the globals, which memcpy() and memcmp() may not touch. */
__attribute__((no_sanitize("address"))) static void copy_bytes(unsigned char *to, uintptr_t from,
                                                               size_t size)
{
    if (!poison_is_seen())
        memcpy(to, (const void *)from, size);
    for (size_t i = 0; poison_is_seen() && i < size; i++)
        to[i] = ((const volatile unsigned char *)from)[i];
}

/* `size` if there is none. */
__attribute__((no_sanitize("address"))) static size_t first_difference(const unsigned char *copy,
                                                                       uintptr_t start, size_t size)
{
    if (!poison_is_seen() && memcmp(copy, (const void *)start, size) == 0)
        return size;
    size_t at = 0;
    while (at < size && copy[at] == ((const volatile unsigned char *)start)[at])
        at++;
    return at;
}

static void add_area(struct off_limits *memory, enum area_kind kind, uintptr_t start, size_t size)
{
    struct area area = {kind, start, size, memory->copies.count};
    memory->failed |=
        !ARRAY_RESERVE(&memory->copies, area.copy + size + 1) || !ARRAY_PUSH(&memory->areas, area);
    if (memory->failed)
        return;
    copy_bytes(memory->copies.items + area.copy, start, size);
    memory->copies.count += size;
}

/* ---- Memory from malloc ---- */

static int compare_addresses(const void *a, const void *b)
{
    return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

static size_t size_from_malloc(struct off_limits *memory, uint64_t word)
{
    prn_sim *sim = memory->sim;
    if (!memory->sees_heap || word == (uintptr_t)sim || word == (uintptr_t)sim->system ||
        word == (uintptr_t)sim->study || word == (uintptr_t)sim->shared)
        return 0;
    size_t size = malloc_heap_size_at(&memory->heap, word);
    return size && !arena_holds(&sim->arena, word, 1) ? size : 0;
}

bool off_limits_is_from_malloc(struct off_limits *memory, uint64_t word)
{
    return size_from_malloc(memory, word);
}

static void add_targets(struct off_limits *memory, uintptr_t start, size_t size)
{
    for (uintptr_t at = start + -start % WORD; at + WORD <= start + size && !memory->failed;
         at += WORD) {
        void *target = *(void *const *)at;
        size_t bytes = target ? size_from_malloc(memory, (uintptr_t)target) : 0;
        if (!bytes || tfind(target, &memory->chunks, compare_addresses))
            continue;
        memory->failed |= !tsearch(target, &memory->chunks, compare_addresses);
        add_area(memory, AREA_MALLOC, (uintptr_t)target, bytes);
    }
}

static void follow_areas(struct off_limits *memory, size_t first)
{
    for (size_t i = first; memory->sees_heap && i < memory->areas.count; i++)
        add_targets(memory, memory->areas.items[i].start, memory->areas.items[i].size);
}

void off_limits_follow(struct off_limits *memory, const void *bytes, size_t size)
{
    size_t first = memory->areas.count;
    if (memory->sees_heap)
        add_targets(memory, (uintptr_t)bytes, size);
    follow_areas(memory, first);
}

/* ---- Opening ---- */

static void add_globals(void *memory, uintptr_t start, size_t size)
{
    add_area(memory, AREA_GLOBALS, start, size);
}

static void ignore_globals(void *context, uintptr_t start, size_t size)
{
    struct off_limits *memory = context;
    memory->failed |= !ARRAY_PUSH(&memory->ignored, (struct area){AREA_GLOBALS, start, size});
}

/* Each gives away where its state is when it gets another. */
static void add_generators(struct off_limits *memory)
{
    static const size_t SIZES[] = {8, 32, 64, 128, 256}; /* by the first word of a state */
    int32_t spare[2];
    char *state = initstate(1, (char *)spare, sizeof spare);
    setstate(state);
    add_area(memory, AREA_GENERATOR, (uintptr_t)state, SIZES[*(uint32_t *)state % COUNT_OF(SIZES)]);

    unsigned short seed[3] = {0};
    const unsigned short *previous = seed48(seed);
    memcpy(seed, previous, sizeof seed);
    seed48(seed);
    add_area(memory, AREA_GENERATOR, (uintptr_t)previous - offsetof(struct drand48_data, __old_x),
             sizeof seed);
}

void off_limits_open(struct off_limits *memory, prn_sim *sim)
{
    memory->sim = sim;
    memory->sees_heap = malloc_heap_open(&memory->heap);
    if (!memory->sees_heap)
        prn_warn(sim, "--check cannot see writes to memory from malloc, which is not glibc's here");
    if (!program_open(&memory->program, (uintptr_t)sim->model.event))
        prn_warn(sim, "--check cannot see writes to globals, as it cannot read the program's file");
    add_area(memory, AREA_SHARED, (uintptr_t)sim->shared, sim->model.shared_size);
    program_each_data_section(&memory->program, add_globals, memory);
    program_each_counter(&memory->program, ignore_globals, memory);
    follow_areas(memory, 0);
    add_generators(memory);
}

static void keep(void *node)
{
    (void)node;
}

void off_limits_close(struct off_limits *memory)
{
    program_close(&memory->program);
    malloc_heap_close(&memory->heap);
    tdestroy(memory->chunks, keep);
    free(memory->areas.items);
    free(memory->copies.items);
    free(memory->ignored.items);
}

/* ---- Comparing ---- */

size_t off_limits_cost(const struct off_limits *memory)
{
    size_t bytes = memory->copies.count + COST_OF_AN_AREA * memory->areas.count;
    return poison_is_seen() || memory->ignored.count ? SLOW_COMPARISON * bytes : bytes;
}

static bool is_there(const struct off_limits *memory, const struct area *area)
{
    return area->size &&
           (area->kind != AREA_MALLOC || malloc_heap_has(&memory->heap, area->start, area->size));
}

static bool is_ignored(const struct off_limits *memory, uintptr_t address)
{
    for (size_t i = 0; i < memory->ignored.count; i++) {
        if (address - memory->ignored.items[i].start < memory->ignored.items[i].size)
            return true;
    }
    return false;
}

size_t off_limits_compare(struct off_limits *memory, struct spot *spots, size_t most)
{
    size_t count = 0;
    for (size_t i = 0; i < memory->areas.count; i++) {
        const struct area *area = &memory->areas.items[i];
        const unsigned char *copy = memory->copies.items + area->copy;
        for (size_t at = is_there(memory, area) ? 0 : area->size;
             at < area->size && count < most;) {
            size_t piece = area->size - at < PIECE ? area->size - at : PIECE;
            size_t same = first_difference(copy + at, area->start + at, piece);
            at += same;
            if (same == piece)
                continue;
            if (!is_ignored(memory, area->start + at))
                spots[count++] = (struct spot){i, at - at % WORD};
            at += WORD - at % WORD;
        }
    }
    return count;
}

void off_limits_accept_all(struct off_limits *memory)
{
    for (size_t i = 0; i < memory->areas.count; i++) {
        const struct area *area = &memory->areas.items[i];
        if (is_there(memory, area))
            copy_bytes(memory->copies.items + area->copy, area->start, area->size);
    }
}

uintptr_t off_limits_accept(struct off_limits *memory, struct spot spot)
{
    const struct area *area =
        spot.area < memory->areas.count ? &memory->areas.items[spot.area] : NULL;
    if (!area || spot.offset >= area->size || !is_there(memory, area))
        return 0;
    size_t size = area->size - spot.offset < WORD ? area->size - spot.offset : WORD;
    unsigned char *copy = memory->copies.items + area->copy + spot.offset;
    size_t same = first_difference(copy, area->start + spot.offset, size);
    copy_bytes(copy, area->start + spot.offset, size);
    return same < size ? area->start + spot.offset + same : 0;
}

void off_limits_ignore(struct off_limits *memory, struct spot spot)
{
    struct area *area = &memory->areas.items[spot.area];
    if (area->kind == AREA_MALLOC || area->kind == AREA_GENERATOR)
        area->size = 0;
    else
        ignore_globals(memory, area->start + spot.offset, WORD);
}

void off_limits_ignore_from(struct off_limits *memory, size_t area)
{
    for (; area < memory->areas.count; area++)
        memory->areas.items[area].size = 0;
}
