/* Recognises pointers to memory from malloc, by the headers that glibc gives it. */
#ifndef ENGINE_CHECK_MALLOC_HEAP_H
#define ENGINE_CHECK_MALLOC_HEAP_H

#include "support/address_space.h"

struct malloc_heap {
    struct address_space space;
    uint64_t start;      /* of the part that grows by sbrk() */
    uint64_t freed_mark; /* in the second word of a chunk that waits in a thread's cache */
};

/* Returns false if malloc is not glibc's, as under a sanitizer. */
bool malloc_heap_open(struct malloc_heap *heap);
void malloc_heap_close(struct malloc_heap *heap);

/* How many bytes are in use at this address, if it is one that malloc has returned; otherwise 0. */
size_t malloc_heap_size_at(struct malloc_heap *heap, uint64_t address);
/* Whether these bytes, which once were malloc's, can still be read. */
bool malloc_heap_has(const struct malloc_heap *heap, uint64_t address, size_t size);

#endif
