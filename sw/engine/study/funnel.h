/* Brings any amount of data from all nodes to node 0, a few MiB at a time. Every node opens one,
 * puts items in its `chunk`, and closes it. A chunk is never split. */
#ifndef ENGINE_STUDY_FUNNEL_H
#define ENGINE_STUDY_FUNNEL_H

#include "engine/worker.h"
#include "support/words.h"

/* Runs on node 0, for each node's chunks in their order. It may set the error, which ends the run.
 */
typedef void funnel_taker(void *context, const void *chunk, size_t bytes, struct error *error);

struct funnel {
    struct worker *worker;
    funnel_taker *take;
    void *context;
    struct words chunk;
    uint32_t heard; /* whether any node sent something in this round */
    struct error error;
};

/* Call it after each item. Both return the status of the run. */
int funnel_pass(struct funnel *funnel);
int funnel_close(struct funnel *funnel);

#endif
