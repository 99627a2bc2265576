/* Data as a row of 64-bit words, for a message or a file. A failure sticks, so a caller may write
 * or read many values and look once. */
#ifndef SUPPORT_WORDS_H
#define SUPPORT_WORDS_H

#include "support/array.h"

#include <stdint.h>

/* All zeros is an empty one. The caller frees `items`. */
struct words {
    uint64_t *items;
    size_t count, capacity;
    bool failed; /* memory ran out */
};

static inline size_t words_bytes(const struct words *words)
{
    return words->count * sizeof *words->items;
}

void words_put(struct words *words, uint64_t word);
void words_put_real(struct words *words, double value);
/* The size, and then the bytes, padded with zeros. */
void words_put_bytes(struct words *words, const void *bytes, size_t size);
/* The same, but returns room for the bytes; NULL if memory is out. */
void *words_put_room(struct words *words, size_t size);
/* With its terminating zero. NULL is written as no bytes. */
void words_put_text(struct words *words, const char *text);

struct word_reader {
    const uint64_t *next, *end;
    bool failed; /* the words ran out, or were not what was asked for */
};

static inline struct word_reader reader_of(const void *words, size_t bytes)
{
    const uint64_t *first = words;
    return (struct word_reader){first, first ? first + bytes / sizeof *first : NULL, false};
}

static inline bool reader_has_more(const struct word_reader *reader)
{
    return !reader->failed && reader->next != reader->end;
}

/* After a failure these give zero or NULL. */
uint64_t words_get(struct word_reader *reader);
/* Fails on a larger word. */
uint64_t words_get_up_to(struct word_reader *reader, uint64_t most);
/* Fails on one that is not finite. */
double words_get_real(struct word_reader *reader);
const void *words_get_bytes(struct word_reader *reader, size_t *size);
const char *words_get_text(struct word_reader *reader);

#endif
