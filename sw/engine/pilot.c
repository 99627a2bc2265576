#include "engine/pilot.h"

#include "engine/worker.h"

#include <stdlib.h>

enum {
    EVENTS_AN_LP = 24,
    FEWEST_EVENTS = 20000,
    MOST_EVENTS = 1000000,
    LARGEST_MODEL = 64 << 20, /* bytes; the pilot holds every LP in one process */
};

struct trial {
    struct pilot *pilot;
    struct worker *worker;
    uint64_t events;
};

static uint64_t pilot_length(const prn_sim *sim)
{
    if (sim->external)
        return 0;
    if (sim->tuning.pilot != AUTO)
        return (uint64_t)sim->tuning.pilot;
    if (sim->lp_bytes > LARGEST_MODEL)
        return 0;
    uint64_t events = FEWEST_EVENTS + (uint64_t)sim->lps * EVENTS_AN_LP;
    return events < MOST_EVENTS ? events : MOST_EVENTS;
}

static void log_hop(void *context, struct event *event)
{
    struct trial *trial = context;
    struct hop hop = {event->sender, event->target};
    if (hop.from != hop.to && !ARRAY_PUSH(&trial->pilot->hops, hop))
        simulation_out_of_memory(trial->worker->sim);
    queue_push(&trial->worker->queue, event);
}

/* An error of the model only ends the pilot. The run itself will meet it and report it. */
static int run_trial(struct worker *worker, void *context)
{
    struct trial *trial = context;
    struct prn_lp *running = &worker->running;
    trial->worker = worker;
    worker_start_lps(worker, log_hop, trial);
    for (struct event *event; trial->events-- && !worker->failed &&
                              worker->pool.used <= worker->sim->memory &&
                              (event = worker_next(worker));) {
        worker_pop(worker, event);
        worker_invoke(worker, worker_lp(worker, event->target), event);
        trial->pilot->work[event->target] += running->weight;
        worker->failed |= notes_find(running->notes, NOTE_ERROR) != NULL;
        notes_drop(worker, running->notes);
        worker_free(worker, event);
        for (size_t i = 0; i < running->sent.count; i++)
            log_hop(trial, running->sent.items[i]);
    }
    return worker->sim->error.status;
}

int pilot_run(prn_sim *sim, struct pilot *pilot)
{
    *pilot = (struct pilot){.work = calloc(sim->lps, sizeof *pilot->work)};
    if (!pilot->work)
        return simulation_out_of_memory(sim);
    struct trial trial = {.pilot = pilot, .events = pilot_length(sim)};
    return trial.events ? worker_host(sim, NULL, run_trial, &trial) : sim->error.status;
}

void pilot_free(struct pilot *pilot)
{
    free(pilot->work);
    free(pilot->hops.items);
}
