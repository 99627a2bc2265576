/* A protocol answers one question: when may this node run its next event? */
#ifndef ENGINE_PROTOCOL_H
#define ENGINE_PROTOCOL_H

#include "engine/worker.h"

#include <math.h>
#include <string.h>

struct protocol {
    struct prn_choice choice;
    bool one_node;      /* all LPs go to node 0 */
    bool uses_targets;  /* it sends only along the model's links, so `--reduce` applies */
    bool saves_state;   /* it undoes events, and has each LP's header for that */
    bool shares_memory; /* it holds all nodes together to `--memory`, with budget.h */
    bool takes_calls;   /* its cut may be brought forward while it runs: see worker_tick() */
    /* Names for `meter.counts.figures`, which are summed over the nodes. */
    const char *figures[METER_FIGURES];

    /* Optional. Options of its own, and a function that reads them, which leaves an error for a bad
     * value. That is called in every run, whichever protocol it has. */
    const struct prn_option *options;
    void (*check_options)(const struct options *options);

    /* Optional. Looks at the whole graph, refuses a model that it cannot run, and may leave tables
     * in `sim->tables`. It is called again after LPs have moved. */
    int (*prepare)(prn_sim *sim);
    /* From worker_begin() until this node's last event before `worker->cut` is committed. Later
     * events stay in the queue, or go to worker_defer(). Returns a status. */
    int (*run)(struct worker *worker);
    /* Optional. After the run and on node 0, sees the sums of the figures, and may change them. */
    void (*conclude)(prn_sim *sim, struct counts *total);
};

/* A time in the model's units, or AUTO. */
static inline double protocol_time_option(const struct options *options, const char *name)
{
    return strcmp(options_text(options, name), "auto") ? options_real(options, name, 0, INFINITY)
                                                       : AUTO;
}

/* NULL after the last. */
const struct protocol *protocol_at(size_t index);

#endif
