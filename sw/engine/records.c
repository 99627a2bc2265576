#include "engine/records.h"

#include "engine/cuts.h"
#include "engine/study/funnel.h"

#include <string.h>

enum { RECENT_WORDS = 1 << 14 }; /* of all nodes together */

static int hand_over(struct worker *worker, struct records *records, struct recent_records *recent)
{
    struct error error = {0};
    pthread_mutex_lock(&records->lock);
    spool_add(&records->spool, recent->items, recent->count * sizeof *recent->items, &error);
    pthread_mutex_unlock(&records->lock);
    recent->count = 0;
    return error.status ? prn_fail(worker->node, "%s", error.text) : PRN_OK;
}

void records_add(struct worker *worker, struct records *records, struct recent_records *recent,
                 const struct spool_item *head, const void *bytes)
{
    size_t words = spool_item_bytes(head->size) / sizeof *recent->items;
    if (recent->count * worker->nodes >= RECENT_WORDS)
        hand_over(worker, records, recent);
    while (recent->count + words > recent->capacity)
        recent->items =
            pool_grow(&worker->pool, recent->items, &recent->capacity, sizeof *recent->items);
    struct spool_item *item = (void *)(recent->items + recent->count);
    recent->count += words;
    recent->items[recent->count - 1] = 0;
    *item = *head;
    if (head->size)
        memcpy(item->bytes, bytes, head->size);
}

void record_put(struct words *words, const struct spool_item *item)
{
    words_put(words, item->major);
    words_put(words, item->minor);
    words_put_bytes(words, item->bytes, item->size);
}

static int send_record(void *context, const struct spool_item *item)
{
    struct funnel *funnel = context;
    record_put(&funnel->chunk, item);
    return funnel_pass(funnel);
}

static void take_records(void *spool, const void *chunk, size_t bytes, struct error *error)
{
    spool_add(spool, chunk, bytes, error);
}

int records_gather(struct worker *worker, struct records *records, struct recent_records *recent)
{
    int status = hand_over(worker, records, recent);
    if (status || !prn_is_distributed(worker->sim->system) || (status = cut_join(worker)))
        return status;
    struct funnel funnel = {worker, take_records, &records->spool};
    if (worker->id != 0) {
        struct error error = {0};
        spool_visit(&records->spool, send_record, &funnel, &error);
        spool_clear(&records->spool);
        if (error.status)
            prn_fail(worker->node, "%s", error.text);
    }
    return funnel_close(&funnel);
}

static int collect(void *context, const struct spool_item *item)
{
    prn_sim *sim = context;
    uint32_t lp = (uint32_t)item->minor;
    struct prn_event record = {
        .time = item->major, .lp = lp, .sender = lp, .payload = item->bytes, .size = item->size};
    sim->model.collect(sim, sim->shared, &record);
    return sim->error.status;
}

int records_collect(prn_sim *sim)
{
    spool_visit(&sim->records.spool, collect, sim, &sim->error);
    spool_clear(&sim->records.spool);
    return sim->error.status;
}
