/* One node runs every event in order. Its result is the one that all other protocols must give. */
#include "protocols/table.h"

static int run(struct worker *worker)
{
    int status = worker_begin(worker, PRN_ROUNDS, NULL, 0);
    if (!status)
        worker_start_lps(worker, worker_post, worker);
    return status ? status : worker_run_alone(worker);
}

const struct protocol sequential_protocol = {
    .choice = {"sequential", "one node, every event in order: the reference"},
    .one_node = true,
    .takes_calls = true,
    .run = run,
};
