/* Sizes of allocations, rounded up so that a free one can serve again: in steps of 16 bytes up to a
 * kibibyte, and then in eight steps for each doubling. */
#ifndef ENGINE_SIZE_CLASS_H
#define ENGINE_SIZE_CLASS_H

#include <stddef.h>

enum {
    SIZE_GRAIN = 16,
    SMALL_BITS = 10,
    SMALL_SIZE = 1 << SMALL_BITS,
    SMALL_CLASSES = SMALL_SIZE / SIZE_GRAIN + 1,
    LARGEST_BITS = 47, /* no size is larger than two to this power */
    SIZE_CLASSES = SMALL_CLASSES + 8 * (LARGEST_BITS - SMALL_BITS),
};

static inline size_t small_class(size_t size)
{
    return (size + SIZE_GRAIN - 1) / SIZE_GRAIN;
}

static inline size_t size_class(size_t size)
{
    if (size <= SMALL_SIZE)
        return small_class(size);
    size_t bits = 63 - (size_t)__builtin_clzll(size - 1);
    return SMALL_CLASSES + 8 * (bits - SMALL_BITS) + ((size - 1) >> (bits - 3) & 7);
}

static inline size_t class_size(size_t class)
{
    if (class < SMALL_CLASSES)
        return class * SIZE_GRAIN;
    class -= SMALL_CLASSES;
    return (9 + class % 8) << (class / 8 + SMALL_BITS - 3);
}

#endif
