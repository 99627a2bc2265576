/* The memory that no handler of an LP may change, with a copy to compare it to: `shared`, the
 * globals, the C library's generators, and whatever from malloc can be reached from those or from
 * an LP. */
#ifndef ENGINE_CHECK_OFF_LIMITS_H
#define ENGINE_CHECK_OFF_LIMITS_H

#include "engine/check/malloc_heap.h"
#include "engine/check/program.h"
#include "engine/simulation.h"

enum area_kind { AREA_SHARED, AREA_GLOBALS, AREA_GENERATOR, AREA_MALLOC };

struct area {
    enum area_kind kind;
    uintptr_t start;
    size_t size;
    size_t copy; /* where its copy is among `copies` */
};

/* Up to a word of an area. Areas are found in one order, so this means the same in a rerun. */
struct spot {
    size_t area, offset;
};

struct off_limits {
    prn_sim *sim;
    struct program program;
    struct malloc_heap heap;
    bool sees_heap, failed;
    ARRAY(struct area) areas;
    ARRAY(unsigned char) copies;
    ARRAY(struct area) ignored; /* among the globals */
    void *chunks;               /* the starts of the areas from malloc, for tsearch() */
};

/* After setup. `failed` says that memory ran out. */
void off_limits_open(struct off_limits *memory, prn_sim *sim);
void off_limits_close(struct off_limits *memory);

/* Adds what these bytes point to. */
void off_limits_follow(struct off_limits *memory, const void *bytes, size_t size);
bool off_limits_is_from_malloc(struct off_limits *memory, uint64_t word);
/* About how many bytes it takes to compare or to copy it all. */
size_t off_limits_cost(const struct off_limits *memory);
/* Lists up to `most` spots that have changed, and returns how many. */
size_t off_limits_compare(struct off_limits *memory, struct spot *spots, size_t most);
void off_limits_accept_all(struct off_limits *memory);
/* Takes a spot as it is now, and returns the address of its first changed byte, or 0. */
uintptr_t off_limits_accept(struct off_limits *memory, struct spot spot);
/* For one that something other than a handler changes. */
void off_limits_ignore(struct off_limits *memory, struct spot spot);
void off_limits_ignore_from(struct off_limits *memory, size_t area);

#endif
