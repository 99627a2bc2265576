/* What this process has mapped, to tell whether a word is a pointer. */
#ifndef SUPPORT_ADDRESS_SPACE_H
#define SUPPORT_ADDRESS_SPACE_H

#include "support/array.h"

#include <stdint.h>

struct mapping {
    uint64_t start, end;
    bool is_heap; /* writable, and of no file: it could be malloc's */
};

/* All zeros is one that is read when it is first needed. The caller frees `mappings.items`. */
struct address_space {
    ARRAY(struct mapping) mappings;
};

bool address_is_mapped(uint64_t address, size_t size);
/* The readable mapping that holds an address, or NULL. It may have been unmapped since. */
const struct mapping *address_space_find(struct address_space *space, uint64_t address);

/* Whether a word lies where a position-independent program has its mappings. Few numbers do. */
static inline bool looks_like_address(uint64_t word)
{
#ifdef __x86_64__
    return word >> 46 == 1;
#else
    return word >> 38 && !(word >> 48);
#endif
}

/* Finds pointers among words that are each at some place in a struct. A number can hit a mapping by
 * chance, but numbers in its place will have missed many times before. */
struct pointer_finder {
    struct address_space space;
    bool holds_numbers[1024];
};

/* The lowest `lost_bits` of the word may have been overwritten. */
bool is_pointer(struct pointer_finder *finder, uint64_t word, size_t place, unsigned lost_bits);

#endif
