#include "engine/check/malloc_heap.h"

#include "engine/poison.h"

#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

/* The word before the bytes is the chunk's size, with these flags. */
enum { PREVIOUS_IN_USE = 1, MAPPED_ALONE = 2, FLAGS = 7, GRAIN = 16, SMALLEST = 32, HEADER = 8 };

static uint64_t word_at(uint64_t address)
{
    return *(const volatile uint64_t *)(uintptr_t)address;
}

bool malloc_heap_open(struct malloc_heap *heap)
{
    void *probe = malloc(SMALLEST);
    volatile uint64_t address = (uintptr_t)probe;
    bool is_glibc = probe && !poison_is_seen() && malloc_usable_size(probe) % GRAIN == HEADER;
    free(probe);
    if (!is_glibc)
        return false;
    heap->freed_mark = word_at(address + sizeof address);
    malloc_trim(0); /* which merges the free chunks that would look as if in use */
    const struct mapping *mapping = address_space_find(&heap->space, (uintptr_t)sbrk(0) - 1);
    heap->start = mapping ? mapping->start : UINT64_MAX;
    return true;
}

void malloc_heap_close(struct malloc_heap *heap)
{
    free(heap->space.mappings.items);
}

bool malloc_heap_has(const struct malloc_heap *heap, uint64_t address, size_t size)
{
    return (address >= heap->start && address + size <= (uintptr_t)sbrk(0)) ||
           address_is_mapped(address, size);
}

static bool is_readable(struct malloc_heap *heap, uint64_t address, size_t size)
{
    const struct mapping *last = address_space_find(&heap->space, address + size - 1);
    return last && last->is_heap && last->start <= address && malloc_heap_has(heap, address, size);
}

size_t malloc_heap_size_at(struct malloc_heap *heap, uint64_t address)
{
    bool in_main_part = address >= heap->start && address < (uintptr_t)sbrk(0);
    if (address % GRAIN || !(in_main_part || looks_like_address(address)) ||
        !is_readable(heap, address - HEADER, SMALLEST))
        return 0;
    uint64_t header = word_at(address - HEADER);
    uint64_t size = header & ~(uint64_t)FLAGS;
    if (size < SMALLEST || size % GRAIN || size >> 40)
        return 0;
    if (header & MAPPED_ALONE) {
        bool ends_a_page = (address - GRAIN + size) % (uint64_t)getpagesize() == 0;
        return ends_a_page && is_readable(heap, address, size - GRAIN) ? size - GRAIN : 0;
    }
    uint64_t second = word_at(address + sizeof second);
    bool in_use = is_readable(heap, address, size) &&
                  word_at(address + size - HEADER) & PREVIOUS_IN_USE &&
                  (!second || second != heap->freed_mark);
    return in_use ? size - HEADER : 0;
}
