#include "support/address_space.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static void read_mappings(struct address_space *space)
{
    FILE *file = fopen("/proc/self/maps", "re");
    if (!file)
        return;
    space->mappings.count = 0;
    char *line = NULL;
    for (size_t size; getline(&line, &size, file) > 0;) {
        struct mapping mapping;
        char rights[5];
        uint64_t inode;
        if (sscanf(line, "%" SCNx64 "-%" SCNx64 " %4s %*s %*s %" SCNu64, &mapping.start,
                   &mapping.end, rights, &inode) != 4 ||
            rights[0] != 'r')
            continue;
        mapping.is_heap = rights[1] == 'w' && !inode;
        if (!ARRAY_PUSH(&space->mappings, mapping))
            break;
    }
    free(line);
    fclose(file);
}

static int compare_to_mapping(const void *key, const void *item)
{
    uint64_t address = *(const uint64_t *)key;
    const struct mapping *mapping = item;
    return (address >= mapping->end) - (address < mapping->start);
}

static const struct mapping *search(const struct address_space *space, uint64_t address)
{
    return space->mappings.count ? bsearch(&address, space->mappings.items, space->mappings.count,
                                           sizeof *space->mappings.items, compare_to_mapping)
                                 : NULL;
}

bool address_is_mapped(uint64_t address, size_t size)
{
    uint64_t page = address - address % (uint64_t)getpagesize();
    return msync((void *)(uintptr_t)page, address + size - page, MS_ASYNC) == 0;
}

const struct mapping *address_space_find(struct address_space *space, uint64_t address)
{
    if (!search(space, address) && (!space->mappings.count || address_is_mapped(address, 1)))
        read_mappings(space);
    return search(space, address);
}

bool is_pointer(struct pointer_finder *finder, uint64_t word, size_t place, unsigned lost_bits)
{
    bool *holds_numbers = &finder->holds_numbers[place % COUNT_OF(finder->holds_numbers)];
    if (!looks_like_address(word) || *holds_numbers)
        return false;
    bool found = address_space_find(&finder->space, word);
    for (size_t i = 0; !found && i < finder->space.mappings.count; i++) {
        const struct mapping *mapping = &finder->space.mappings.items[i];
        found = mapping->start >> lost_bits <= word >> lost_bits &&
                word >> lost_bits <= (mapping->end - 1) >> lost_bits;
    }
    *holds_numbers = !found;
    return found;
}
