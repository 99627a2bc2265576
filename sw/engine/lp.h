/* Which handler may call what. */
#ifndef ENGINE_LP_H
#define ENGINE_LP_H

#include "engine/worker.h"

/* Raises the error that `function` has no place in the running handler. Returns false. */
bool lp_misplaced(prn_lp *lp, const char *function);

/* Only `start` and `event` may change an LP. */
static inline bool lp_may_change(prn_lp *lp, const char *function)
{
    return LIKELY(lp->handler <= IN_EVENT) || lp_misplaced(lp, function);
}

/* Whether the engine must note how to undo what it does to the LP, since no copy is kept. */
static inline bool lp_logs_changes(const prn_lp *lp)
{
    return lp->speculative && lp->handler == IN_EVENT && worker_of(lp)->sim->model.reverse;
}

/* Memory is looked at between passes. This raises an error where one pass goes far beyond it. */
bool lp_has_room(prn_lp *lp);

/* pool_take() for use inside a handler. It returns NULL only when the run has failed. */
static inline void *lp_take(prn_lp *lp, size_t size)
{
    struct worker *worker = worker_of(lp);
    void *block = pool_try(&worker->pool, size);
    if (LIKELY(block))
        return block;
    worker_refused_memory(worker);
    return pool_try(&worker->pool, size);
}

#endif
