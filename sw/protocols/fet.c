/* Future-event-time, reconstructed from the two sentences of Gan and others, 3.3: a safe time comes
 * from each sender's first safe event in this superstep, rather than from its last safe time.
 *
 * Which events are safe is first found as in SLS. An LP with a safe event will run none before it,
 * and an LP without will run none before its safe time. Either is a bound on all that it runs from
 * now on, and neither is before its last safe time, so no safe time is worse than in SLS. */
#include "engine/safe/postings.h"
#include "protocols/table.h"

static int run(struct worker *worker)
{
    struct postings postings;
    postings_begin(&postings, worker, (struct prn_stamp){0, 0});
    while (rounds_next(&postings.rounds, NULL)) {
        postings_raise_safe_times(&postings); /* from last safe times */
        postings_post_horizons(&postings);
        if (!rounds_barrier(&postings.rounds, NULL))
            break;
        postings_raise_safe_times(&postings); /* from first safe events */
        rounds_simulate(&postings.rounds, UINT32_MAX);
        postings_post_horizons(&postings);
    }
    return rounds_end(&postings.rounds);
}

const struct protocol fet_protocol = {
    .choice = {"fet", "supersteps, safe up to each sender's first safe event plus lookahead"},
    .figures = {"rounds"},
    .prepare = postings_prepare,
    .run = run,
};
