/* Sender-simulation-time (Gan and others, Figure 3.1). Whatever an LP has yet to send is at least
 * a lookahead after its local time, the time of its last event. Link clocks play no part, so events
 * are pre-sent: they leave at once, in any order. */
#include "engine/safe/postings.h"
#include "protocols/table.h"

static int run(struct worker *worker)
{
    struct postings postings;
    const struct agenda *agenda = &postings.rounds.agenda;
    postings_begin(&postings, worker, (struct prn_stamp){0, 0});
    while (rounds_next(&postings.rounds, NULL)) {
        for (size_t i = 0; i < agenda->busy.count; i++)
            postings_raise_safe_time(&postings, agenda->busy.items[i]);
        rounds_simulate(&postings.rounds, UINT32_MAX);
        for (size_t i = 0; i < agenda->busy.count; i++) {
            uint32_t slot = agenda->busy.items[i];
            postings_post(&postings, slot, agenda_process(agenda, slot)->clock);
        }
    }
    return rounds_end(&postings.rounds);
}

const struct protocol sst_protocol = {
    .choice = {"sst", "supersteps, safe up to each sender's local time plus lookahead"},
    .figures = {"rounds"},
    .prepare = postings_prepare,
    .run = run,
};
