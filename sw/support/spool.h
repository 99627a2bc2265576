/* Sorts any amount of items in a few MiB. Whenever its buffer is full, it sorts that into a run in
 * a file that has no name, and reading merges the runs. Items with one key keep their order. */
#ifndef SUPPORT_SPOOL_H
#define SUPPORT_SPOOL_H

#include "support/array.h"
#include "support/error.h"

#include <stdio.h>

enum { SPOOL_BUFFER = 4 << 20 };

struct spool_item {
    uint64_t major, minor; /* the key */
    uint64_t size;
    unsigned char bytes[]; /* padded to 8 */
};

/* All zeros is an empty one. */
struct spool {
    ARRAY(unsigned char) buffer;
    size_t buffered; /* items */
    FILE *file;
    ARRAY(uint64_t) run_ends;
};

static inline size_t spool_item_bytes(size_t size)
{
    return sizeof(struct spool_item) + (size + 7) / 8 * 8;
}

/* Returns a status, and any but PRN_OK ends the visits. */
typedef int spool_visitor(void *context, const struct spool_item *item);

/* Adds whole items that are laid end to end. Both return a status. */
int spool_add(struct spool *spool, const void *items, size_t bytes, struct error *error);
/* Visits the items in order, and keeps them. */
int spool_visit(struct spool *spool, spool_visitor *visit, void *context, struct error *error);
void spool_clear(struct spool *spool);

#endif
