/* The links that a model declares between its LPs, and their lookahead. */
#ifndef ENGINE_LINKS_H
#define ENGINE_LINKS_H

#include <prn/sim.h>

struct link {
    uint32_t from, to;
    prn_time lookahead;
};

struct links {
    struct link *items; /* once sealed, sorted by their ends and without repeats */
    size_t count, capacity;
    size_t *first;        /* of each LP's links, and one more; NULL if none is declared */
    bool declared;        /* any link, whether or not it is kept */
    bool has_loops;       /* some link leads from an LP to itself */
    prn_time lookahead;   /* between any two LPs, where no link is declared */
    uint64_t fingerprint; /* of all that were declared, in any order */

    /* A process may keep only the links from its own LPs. */
    bool has_inward;
    prn_time inward; /* the least lookahead of the others that lead to its LPs */
    bool partial;    /* the model may not have declared those */
};

/* These return false when memory is out. Sealing needs to know only the LPs from `least` to `most`.
 */
bool links_add(struct links *links, struct link link);
bool links_seal(struct links *links, uint32_t lps, uint32_t least, uint32_t most);
void links_free(struct links *links);

/* Once sealed, and if any is declared. */
static inline const struct link *links_find(const struct links *links, uint32_t from, uint32_t to)
{
    const struct link *link = links->items + links->first[from];
    size_t count = links->first[from + 1] - links->first[from];
    for (; count > 1; count -= count / 2)
        link += link[count / 2].to <= to ? count / 2 : 0;
    return count && link->to == to ? link : NULL;
}

#endif
