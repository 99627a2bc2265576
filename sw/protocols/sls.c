/* Sender-last-safetime (Gan and others, 3.2). An LP that has run all events before its safe time
 * will never run an earlier one, so its receivers may take that for its local time. An idle LP's
 * safe time moves on too, which is what SST lacks. */
#include "engine/safe/postings.h"
#include "protocols/table.h"

static int run(struct worker *worker)
{
    struct postings postings;
    postings_begin(&postings, worker, (struct prn_stamp){0, 0});
    while (rounds_next(&postings.rounds, NULL)) {
        postings_raise_safe_times(&postings);
        rounds_simulate(&postings.rounds, UINT32_MAX);
        /* The last safe time, unless the limit on its lead has stopped the LP short of it. */
        postings_post_horizons(&postings);
    }
    return rounds_end(&postings.rounds);
}

const struct protocol sls_protocol = {
    .choice = {"sls", "supersteps, safe up to each sender's last safe time plus lookahead"},
    .figures = {"rounds"},
    .prepare = postings_prepare,
    .run = run,
};
