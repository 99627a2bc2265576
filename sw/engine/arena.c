#include "engine/arena.h"

#include "engine/poison.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    GRAIN = 1 << 16, /* a whole number of pages on every system */
    HUGE_PAGE = 1 << 21,
    RESERVE = 32 << 20,
    STEPS_IN_A_LANE = 64,
};

/* Where neither the kernel nor malloc puts anything. The second is for ThreadSanitizer, which
 * allows little else, and the third for CPUs with 39-bit addresses. */
static const struct extent RANGES[] = {
    {UINT64_C(0x200000000000), UINT64_C(0x200000000000)},
    {UINT64_C(0x550000000000), UINT64_C(0x5000000000)},
    {UINT64_C(0x2000000000), UINT64_C(0x2000000000)},
};

static void *pointer_to(uint64_t address)
{
    return (void *)(uintptr_t)address;
}

static uint64_t round_up(uint64_t value, uint64_t grain)
{
    return value + -value % grain;
}

static void *map(uint64_t hint, size_t size, int flags)
{
    void *start = mmap(pointer_to(hint), size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

/* With a hint, since MAP_FIXED would replace what is there. */
static bool map_exactly(struct extent extent, int flags)
{
    void *start = map(extent.address, extent.size, flags);
    if (start && start != pointer_to(extent.address))
        munmap(start, extent.size);
    return start && start == pointer_to(extent.address);
}

static void *map_anywhere(size_t size, size_t alignment)
{
    unsigned char *start = map(0, size + alignment, 0);
    if (!start)
        return NULL;
    size_t before = -(uintptr_t)start % alignment;
    if (before)
        munmap(start, before);
    munmap(start + before + size, alignment - before);
    return start + before;
}

static const struct extent *overlapping(const struct arena *arena, struct extent extent)
{
    for (size_t i = 0; i < arena->extents.count; i++) {
        const struct extent *other = &arena->extents.items[i];
        if (other->address < extent.address + extent.size &&
            extent.address < other->address + other->size)
            return other;
    }
    return NULL;
}

/* It passes over what an earlier run used, and over what belongs to another in this process. */
static void *map_in_lane(struct arena *arena, size_t size, size_t alignment)
{
    uint64_t used = arena->used;
    for (unsigned range = arena->range; range < COUNT_OF(RANGES); range++, used = 0) {
        uint64_t length = RANGES[range].size / arena->lanes / HUGE_PAGE * HUGE_PAGE;
        uint64_t lane = RANGES[range].address + arena->lane * length;
        while ((used = round_up(used, alignment)) + size <= length) {
            struct extent wanted = {lane + used, size};
            const struct extent *restored = overlapping(arena, wanted);
            if (!restored && map_exactly(wanted, 0)) {
                arena->range = range;
                arena->used = used + size;
                return pointer_to(wanted.address);
            }
            used = restored ? restored->address + restored->size - lane
                            : used + length / STEPS_IN_A_LANE;
        }
    }
    return NULL;
}

/* There must be room for it. */
static void add_extent(struct arena *arena, struct extent extent)
{
    struct extent *end = arena->extents.items + arena->extents.count;
    if (arena->extents.count && end[-1].address + end[-1].size == extent.address)
        end[-1].size += extent.size;
    else
        arena->extents.items[arena->extents.count++] = extent;
}

void arena_fix(struct arena *arena, unsigned lane, unsigned lanes)
{
    arena->lane = lane;
    arena->lanes = lanes;
}

/* LPs are visited at random, and missing the TLB costs as much as missing the cache. So a large
 * extent is made of huge pages. */
void *arena_take(struct arena *arena, size_t size)
{
    if (size > SIZE_MAX / 4)
        return NULL;
    size_t alignment = size >= HUGE_PAGE ? HUGE_PAGE : GRAIN;
    size = round_up(size ? size : 1, GRAIN);
    void *start = NULL;
    pthread_mutex_lock(&arena->lock);
    if (ARRAY_RESERVE(&arena->extents, arena->extents.count + 1))
        start = arena->lanes ? map_in_lane(arena, size, alignment) : map_anywhere(size, alignment);
    if (start)
        add_extent(arena, (struct extent){(uintptr_t)start, size});
    pthread_mutex_unlock(&arena->lock);
    if (start && alignment == HUGE_PAGE)
        (void)madvise(start, size, MADV_HUGEPAGE);
    return start;
}

void arena_discard(void *bytes, size_t size)
{
    uint64_t first = round_up((uintptr_t)bytes, GRAIN);
    uint64_t end = ((uintptr_t)bytes + size) / GRAIN * GRAIN;
    if (first < end)
        (void)madvise(pointer_to(first), end - first, MADV_DONTNEED);
}

void arena_keep_reserve(struct arena *arena)
{
    pthread_mutex_lock(&arena->lock);
    if (!arena->reserve)
        arena->reserve = map(0, RESERVE, 0);
    pthread_mutex_unlock(&arena->lock);
}

void arena_free_reserve(struct arena *arena)
{
    pthread_mutex_lock(&arena->lock);
    if (arena->reserve)
        munmap(arena->reserve, RESERVE);
    arena->reserve = NULL;
    pthread_mutex_unlock(&arena->lock);
}

static bool lies_within(struct extent inner, struct extent outer)
{
    return inner.address >= outer.address && inner.size <= outer.size &&
           inner.address - outer.address <= outer.size - inner.size;
}

/* Processes that resumed one run all list its extents, so one may come again, or grown at its end.
 */
bool arena_restore(struct arena *arena, struct extent extent)
{
    bool in_range = false;
    for (size_t i = 0; i < COUNT_OF(RANGES); i++)
        in_range |= lies_within(extent, RANGES[i]);
    if (!in_range || extent.address % GRAIN || extent.size % GRAIN)
        return false;

    for (uint64_t at = extent.address, end = at + extent.size; at < end;) {
        struct extent gap = {at, end - at};
        const struct extent *other;
        while ((other = overlapping(arena, gap)) && other->address > at)
            gap.size = other->address - at;
        if (!other && !(ARRAY_RESERVE(&arena->extents, arena->extents.count + 1) &&
                        map_exactly(gap, MAP_NORESERVE)))
            return false;
        at = other ? other->address + other->size : at + gap.size;
        if (!other)
            add_extent(arena, gap);
    }
    return true;
}

bool arena_holds(struct arena *arena, uint64_t address, uint64_t size)
{
    if (size > UINT64_MAX - address || address == UINT64_MAX)
        return false;
    uint64_t end = address + size;
    pthread_mutex_lock(&arena->lock);
    for (const struct extent *extent;
         address < end && (extent = overlapping(arena, (struct extent){address, 1}));)
        address = extent->address + extent->size;
    pthread_mutex_unlock(&arena->lock);
    return address >= end;
}

void arena_close(struct arena *arena)
{
    arena_free_reserve(arena);
    for (size_t i = 0; i < arena->extents.count; i++) {
        struct extent extent = arena->extents.items[i];
        if (poison_is_seen())
            unpoison(pointer_to(extent.address), extent.size);
        munmap(pointer_to(extent.address), extent.size);
    }
    free(arena->extents.items);
    *arena = (struct arena){0};
}
