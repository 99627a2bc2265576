#include "engine/safe/windows.h"

#include "engine/safe/distances.h"

enum { FIGURE_ROUNDS, FIGURE_WINDOWS, FIGURE_EVENTS };

static void post_first_events(void *context)
{
    struct postings *postings = context;
    const struct agenda *agenda = &postings->rounds.agenda;
    for (size_t i = 0; i < agenda->busy.count; i++) {
        uint32_t slot = agenda->busy.items[i];
        postings_post(postings, slot, agenda_process(agenda, slot)->first);
    }
}

bool windows_nominate(struct postings *postings)
{
    return rounds_next(&postings->rounds, post_first_events);
}

/* Every other LP is one link away, and the way back is a second one. */
static struct prn_stamp end_among_all(struct postings *postings, uint32_t slot)
{
    const prn_sim *sim = postings->rounds.agenda.wiring->sim;
    struct prn_stamp there =
        simulation_after(sim, postings_read(postings, slot), sim->links.lookahead);
    struct prn_stamp back =
        sim->lps > 1 ? simulation_after(sim, there, sim->links.lookahead) : prn_never();
    return prn_earlier(postings_bound(postings, slot), back);
}

/* Formula (7), with the LP's own cycle. It stops once the window is empty, or the sources are so
 * far away that even an event at the floor could not shorten it. */
static struct prn_stamp end_by_distances(const struct postings *postings, uint32_t slot,
                                         struct prn_stamp end)
{
    const struct wiring *wiring = postings->rounds.agenda.wiring;
    for (uint32_t i = wiring->first_source[slot];
         i < wiring->first_source[slot + 1] && prn_before(postings_read(postings, slot), end);
         i++) {
        struct source source = wiring->sources.items[i];
        struct prn_stamp distance = {source.time, source.depth};
        if (!prn_before(stamp_plus(postings->rounds.floor, distance), end))
            break;
        end = prn_earlier(end, stamp_plus(postings_read(postings, source.slot), distance));
    }
    return end;
}

void windows_adjust(struct postings *postings, struct prn_stamp ceiling)
{
    const struct agenda *agenda = &postings->rounds.agenda;
    for (size_t i = 0; i < agenda->busy.count; i++) {
        uint32_t slot = agenda->busy.items[i];
        struct process *process = agenda_process(agenda, slot);
        struct prn_stamp end = agenda->wiring->complete
                                   ? prn_earlier(end_among_all(postings, slot), ceiling)
                                   : end_by_distances(postings, slot, ceiling);
        if (prn_before(process->first, end))
            process->safe = end;
    }
}

int windows_end(struct rounds *rounds)
{
    rounds->agenda.worker->meter.counts.figures[FIGURE_WINDOWS] += (double)rounds->windows;
    return rounds_end(rounds);
}

void windows_conclude(prn_sim *sim, struct counts *total)
{
    (void)sim;
    double windows = total->figures[FIGURE_WINDOWS];
    if (windows > 0) {
        total->figures[FIGURE_WINDOWS] = windows / total->figures[FIGURE_ROUNDS];
        total->figures[FIGURE_EVENTS] = (double)total->committed / windows;
    }
}
