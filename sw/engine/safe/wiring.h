/* The graph of a model's LPs, for the protocols that reason about each LP. It is built before the
 * run and then only read. LPs go by their slots, so a node's LPs and their inputs are consecutive.
 */
#ifndef ENGINE_SAFE_WIRING_H
#define ENGINE_SAFE_WIRING_H

#include "engine/pool.h"
#include "engine/simulation.h"

struct reader {
    uint32_t node, next;
};

struct wiring {
    prn_sim *sim;
    /* The model declares no links, so every LP may send to every other. Such lines are listed only
     * for a protocol that asks for them. */
    bool complete;

    struct link *lines; /* by receiver, and then by sender */
    uint32_t *first_in; /* of each LP's lines, and one more */
    uint32_t *outputs;  /* the numbers of the lines, by sender */
    uint32_t *first_out;

    /* See distances.h. */
    ARRAY(struct source) sources;
    uint32_t *first_source;

    /* For each LP, a list of the other nodes that read what it posts. Index 0 ends a list. */
    ARRAY(struct reader) readers;
    uint32_t *first_reader;

    prn_time period; /* `--lag` or `--poll` in ticks; 0 leaves it to the protocol */
    struct pool pool;
};

/* Makes `sim->tables` a wiring, and has `build` fill it. Returns a status. */
int wiring_prepare(prn_sim *sim, int (*build)(struct wiring *wiring));

/* Lists the declared links. An LP knows its own events, so only `null` has a use for loops. */
void wiring_list_links(struct wiring *wiring, bool with_loops);
/* The same, but a model without links gets a line for each pair of its LPs. If it has more than
 * `most_lps` it is refused, in favour of the protocol `instead`. */
int wiring_list_lines(struct wiring *wiring, bool with_loops, uint32_t most_lps,
                      const char *instead);
/* Sets `period` from an option's value, unless that is AUTO. Returns a status. */
int wiring_set_period(struct wiring *wiring, const char *option);
/* Notes that LP `to` reads what `from` posts. Calls come in the order of `to`. */
void wiring_add_reader(struct wiring *wiring, uint32_t from, uint32_t to);

/* The number of a line that exists. */
static inline uint32_t wiring_find(const struct wiring *wiring, uint32_t from, uint32_t to)
{
    uint32_t line = wiring->first_in[to];
    for (uint32_t count = wiring->first_in[to + 1] - line; count > 1; count -= count / 2)
        line += wiring->lines[line + count / 2].from <= from ? count / 2 : 0;
    return line;
}

#endif
