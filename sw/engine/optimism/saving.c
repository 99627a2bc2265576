#include "engine/optimism/saving.h"

#include <math.h>

enum {
    LARGEST_INLINE = 384, /* bytes */

    /* In simulated time: an event for each of these bytes, up to a limit. */
    BYTES_AN_EVENT = 128,
    LONGEST_SIMULATED = 32,

    /* In real time: what a snapshot costs. */
    SNAPSHOT_NS = 40,
    BLOCK_NS = 10,
    BYTES_A_NS = 8,
};

void saving_open(struct saving *saving, struct worker *worker)
{
    const prn_sim *sim = worker->sim;
    int64_t asked = sim->tuning.save_every;
    /* Bases are a second copy of every LP, which a tight limit has no room for. */
    *saving = (struct saving){.worker = worker,
                              .every_event = asked == AUTO ? (double)sim->memory / 8 < sim->lp_bytes
                                                           : asked == 1};
    if (sim->model.reverse) {
        saving->inline_size = sizeof(struct lp);
        return;
    }
    for (uint32_t i = 0; asked <= 1 && i < (sim->state_sizes ? worker->lp_count : 1); i++) {
        size_t size = worker_lp_size(worker, sim->state_sizes ? worker_lp_at(worker, i) : 0);
        if (size <= LARGEST_INLINE && size > saving->inline_size)
            saving->inline_size = size;
    }
}

/* Saving every n events costs a snapshot over n for each, and coasting costs n/2 events for each
 * rollback. The sum is least where the two are equal (Lin and others, 1993). */
static double cheapest_interval(const struct saving *saving, const struct snapshot *snapshot)
{
    const struct meter *meter = &saving->worker->meter;
    double snapshot_ns =
        SNAPSHOT_NS + BLOCK_NS * (double)snapshot->blocks + (double)snapshot->size / BYTES_A_NS;
    double events_a_rollback =
        (double)(saving->executed + BYTES_AN_EVENT) / (double)(meter->counts.rollbacks + 1);
    return sqrt(2 * snapshot_ns * events_a_rollback / (meter_event_ns(meter) + SNAPSHOT_NS));
}

static unsigned interval_after(const struct saving *saving, const struct snapshot *snapshot)
{
    const struct worker *worker = saving->worker;
    const prn_sim *sim = worker->sim;
    if (sim->tuning.save_every != AUTO)
        return (unsigned)sim->tuning.save_every;
    if (saving->every_event ||
        (sim->memory_is_set && worker->pool.used > sim->memory / 2 / worker->nodes))
        return 1;
    if (!worker->simulated)
        return (unsigned)fmin(1 + cheapest_interval(saving, snapshot), SAVING_MOST_EVENTS);
    if (snapshot->size <= LARGEST_INLINE)
        return 1;
    size_t interval = snapshot->size / BYTES_AN_EVENT;
    return interval < LONGEST_SIMULATED ? (unsigned)interval : LONGEST_SIMULATED;
}

static size_t save_size(unsigned serves)
{
    return sizeof(struct save) + (serves - 1) * sizeof(struct event *);
}

struct save *saving_before(struct saving *saving, uint32_t id)
{
    struct worker *worker = saving->worker;
    saving->executed++;
    if (saving_covers(saving, id)) {
        saving_base(saving, id)->left--;
        return NULL;
    }
    struct snapshot *snapshot = snapshot_take(worker, id);
    unsigned serves = interval_after(saving, snapshot);
    struct save *save = pool_take(&worker->pool, save_size(serves));
    *save = (struct save){snapshot, serves};
    saving->uncommitted += snapshot->size;
    if (serves > 1) {
        if (!saving->bases)
            saving->bases = pool_array(&worker->pool, worker->lp_count, sizeof *saving->bases);
        saving_base(saving, id)->left = serves - 1;
    }
    return save;
}

static void free_save(struct worker *worker, struct save *save)
{
    snapshot_free(worker, save->snapshot);
    while (save->committed)
        worker_free(worker, save->events[--save->committed]);
    pool_give(&worker->pool, save, save_size(save->serves));
}

void saving_drop(struct saving *saving, struct save *save)
{
    if (!save)
        return;
    saving->uncommitted -= save->snapshot->size;
    free_save(saving->worker, save);
}

static void empty_base(struct saving *saving, struct base *base)
{
    if (!base->save)
        return;
    free_save(saving->worker, base->save);
    base->save = NULL;
    saving->kept--;
}

/* A save is kept until the last event that it serves is committed. */
void saving_commit(struct saving *saving, struct event *event, struct save *save)
{
    if (save && save->serves == 1) {
        saving_drop(saving, save);
        worker_free(saving->worker, event);
        return;
    }
    struct base *base = saving_base(saving, event->target);
    if (save) {
        saving->uncommitted -= save->snapshot->size;
        saving->kept++;
        base->save = save;
    }
    if (base->save->committed + 1 < base->save->serves) {
        base->save->events[base->save->committed++] = event;
    } else {
        empty_base(saving, base);
        worker_free(saving->worker, event);
    }
}

void saving_pass(struct saving *saving, struct event *event)
{
    saving_base(saving, event->target)->left--;
    saving_commit(saving, event, NULL);
}

void saving_forget(struct saving *saving)
{
    for (struct base *base = saving->bases; saving->kept; base++)
        empty_base(saving, base);
    pool_free_array(saving->bases);
    saving->bases = NULL;
}

static void coast(struct worker *worker, struct lp *lp, const struct event *event)
{
    worker_invoke(worker, lp, event);
    if (worker->simulated)
        worker_spend(worker, &worker->sim->event_cost, worker->running.weight);
    worker_discard(worker);
}

void saving_restore(struct saving *saving, uint32_t id, const struct save *save,
                    const struct event *const *since, unsigned count)
{
    struct worker *worker = saving->worker;
    struct lp *lp = worker_lp(worker, id);
    if (!save)
        save = saving_base(saving, id)->save;
    snapshot_restore(worker, save->snapshot);
    for (unsigned i = 0; i < save->committed; i++)
        coast(worker, lp, save->events[i]);
    for (unsigned i = count; i-- > 0;)
        coast(worker, lp, since[i]);
    unsigned served = save->committed + count;
    if (saving->bases)
        saving_base(saving, id)->left = served ? save->serves - served : 0;
}
