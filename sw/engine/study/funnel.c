#include "engine/study/funnel.h"

#include "engine/cuts.h"

#include <stdlib.h>

enum { ROUND_WORDS = 1 << 18 };

static void take_chunk(void *context, unsigned from, const void *data, size_t size)
{
    (void)from;
    struct funnel *funnel = context;
    funnel->heard |= size > 0;
    if (size && !funnel->error.status)
        funnel->take(funnel->context, data, size, &funnel->error);
}

/* The sum keeps senders from running ahead of node 0. */
static int send_round(struct funnel *funnel)
{
    struct worker *worker = funnel->worker;
    if (funnel->chunk.failed)
        return prn_fail(worker->node, OUT_OF_MEMORY);
    funnel->heard = false;
    prn_gather(worker->node, funnel->chunk.items, words_bytes(&funnel->chunk), take_chunk, funnel);
    funnel->chunk.count = 0;
    if (funnel->error.status)
        return prn_fail(worker->node, "%s", funnel->error.text);
    return cut_sum(worker, &funnel->heard);
}

int funnel_pass(struct funnel *funnel)
{
    bool full = funnel->chunk.count * funnel->worker->nodes >= ROUND_WORDS;
    return full || funnel->chunk.failed ? send_round(funnel) : PRN_OK;
}

int funnel_close(struct funnel *funnel)
{
    int status = prn_status(funnel->worker->node);
    for (funnel->heard = true; !status && funnel->heard;)
        status = send_round(funnel);
    free(funnel->chunk.items);
    return status;
}
