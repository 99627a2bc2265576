/* Time Warp (Jefferson, 1985; Pancerella, 6.1.2): run whatever is next, undo what proves wrong, and
 * commit what GVT has passed. */
#include "engine/optimism/optimist.h"
#include "protocols/table.h"

static int run(struct worker *worker)
{
    struct optimist *optimist = worker_protocol_state(worker, sizeof *optimist);
    optimist_begin(optimist, worker, NULL, 0);
    while (optimist_exchange(optimist)) {
        if (!optimist_advance(optimist))
            worker_wait(worker, PRN_FOREVER);
    }
    return optimist->status;
}

const struct protocol timewarp_protocol = {
    .choice = {"timewarp", "optimistic: runs ahead, and rolls back when a straggler comes"},
    .uses_targets = true,
    .saves_state = true,
    .shares_memory = true,
    .takes_calls = true,
    .run = run,
};
