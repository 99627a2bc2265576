/* Writing a checkpoint. Node 0 writes what all nodes send it, a few MiB at a time. */
#include "engine/pack.h"
#include "engine/study/funnel.h"
#include "engine/study/study.h"
#include "support/address_space.h"
#include "support/replace.h"

#include <stdlib.h>

/* How often the nodes meet to see whether one has been interrupted. */
enum { LOOK_EVERY_NS = 200 * 1000 * 1000, RECORDS_IN_A_SECTION = 1 << 17 /* words */ };

/* But for `worker` and `stray`, it is node 0's. */
struct saving {
    struct worker *worker;
    uint64_t stray; /* the first LP that points outside its memory */
    struct replacement file;
    struct section_writer writer;
    enum section_kind kind; /* of what comes through the funnel */
    struct progress progress;
    struct words words;
    struct error error;
};

bool checkpoints_defer_interruption(struct checkpoints *checkpoints)
{
    checkpoints->interrupted = true;
    return checkpoints->defers_interruption;
}

static void write_words(struct saving *saving, enum section_kind kind)
{
    if (saving->words.failed)
        error_set(&saving->error, PRN_FAILED, OUT_OF_MEMORY);
    section_write(&saving->writer, kind, saving->words.items, words_bytes(&saving->words));
    saving->words.count = 0;
}

static void write_chunk(void *context, const void *chunk, size_t bytes, struct error *error)
{
    (void)error;
    struct saving *saving = context;
    section_write(&saving->writer, saving->kind, chunk, bytes);
}

static struct funnel open_funnel(struct saving *saving, enum section_kind kind)
{
    saving->kind = kind;
    return (struct funnel){saving->worker, write_chunk, saving};
}

/* ---- From every node ---- */

static void take_progress(void *context, unsigned from, const void *data, size_t size)
{
    (void)from, (void)size;
    struct progress *sum = context;
    const struct counts *counts = data;
    sum->committed += counts->committed;
    if (counts->last_event_time > sum->last_event_time)
        sum->last_event_time = counts->last_event_time;
    for (unsigned tally = 0; tally < PRN_TALLIES; tally++)
        sum->tallies[tally] += counts->tallies[tally];
}

static int send_extents(struct saving *saving)
{
    const prn_sim *sim = saving->worker->sim;
    struct funnel funnel = open_funnel(saving, SECTION_EXTENTS);
    for (size_t i = 0; saving->worker->id == sim->first_local && i < sim->arena.extents.count;
         i++) {
        words_put(&funnel.chunk, sim->arena.extents.items[i].address);
        words_put(&funnel.chunk, sim->arena.extents.items[i].size);
    }
    return funnel_close(&funnel);
}

static bool points_outside(struct pointer_finder *finder, struct arena *arena,
                           const uint64_t *words, size_t bytes)
{
    for (size_t i = 0; i < bytes / sizeof *words; i++) {
        if (looks_like_address(words[i]) && !arena_holds(arena, words[i], 1) &&
            is_pointer(finder, words[i], i, 0))
            return true;
    }
    return false;
}

static int send_lps(struct saving *saving)
{
    struct worker *worker = saving->worker;
    struct funnel funnel = open_funnel(saving, SECTION_LPS);
    struct pointer_finder finder = {0};
    for (uint32_t i = 0; i < worker->lp_count && !funnel_pass(&funnel); i++) {
        uint32_t id = worker_lp_at(worker, i);
        size_t size = lp_packed_size(worker, id);
        words_put(&funnel.chunk, id);
        uint64_t *packed = words_put_room(&funnel.chunk, size);
        if (packed)
            lp_pack(worker, id, packed);
        if (packed && id < saving->stray && points_outside(&finder, worker->arena, packed, size))
            saving->stray = id;
        levels_write(&worker->sim->study->statistics, id, &funnel.chunk);
    }
    free(finder.space.mappings.items);
    return funnel_close(&funnel);
}

static void send_event(void *context, const struct event *event)
{
    struct funnel *funnel = context;
    if (!funnel_pass(funnel))
        words_put_bytes(&funnel->chunk, event, event_bytes(event));
}

static int send_events(struct saving *saving)
{
    struct funnel funnel = open_funnel(saving, SECTION_EVENTS);
    pending_each(saving->worker, send_event, &funnel);
    return funnel_close(&funnel);
}

/* ---- On node 0 ---- */

static int write_record(void *context, const struct spool_item *item)
{
    struct saving *saving = context;
    record_put(&saving->words, item);
    if (saving->words.count >= RECORDS_IN_A_SECTION)
        write_words(saving, SECTION_RECORDS);
    return saving->error.status;
}

static void warn_of_stray_pointer(struct saving *saving)
{
    prn_sim *sim = saving->worker->sim;
    section_write(&saving->writer, SECTION_STRAY_POINTER, &saving->stray, sizeof saving->stray);
    if (!sim->study->checkpoints.warned)
        prn_warn(sim, "%s holds a pointer to what is not its own, so --resume will be refused",
                 simulation_name(sim, (uint32_t)saving->stray).text);
    sim->study->checkpoints.warned = true;
}

static void write_the_rest(struct saving *saving)
{
    prn_sim *sim = saving->worker->sim;
    const struct study *study = sim->study;
    section_write(&saving->writer, SECTION_IDENTITY, study->identity.items,
                  words_bytes(&study->identity));
    section_write(&saving->writer, SECTION_PROGRESS, &saving->progress, sizeof saving->progress);
    milestones_write(sim, &saving->words);
    write_words(saving, SECTION_MILESTONES);
    statistics_write(&study->statistics, &saving->words);
    write_words(saving, SECTION_STATISTICS);
    spool_visit(&sim->records.spool, write_record, saving, &saving->error);
    write_words(saving, SECTION_RECORDS);
    if (saving->stray != UINT64_MAX)
        warn_of_stray_pointer(saving);
    section_write(&saving->writer, SECTION_END, NULL, 0);
}

static int save(struct worker *worker, const struct cut *cut)
{
    prn_sim *sim = worker->sim;
    struct saving saving = {worker, UINT64_MAX, .progress.time = cut->time};
    bool writes = worker->id == 0;
    if (writes && replace_begin(&saving.file, sim->study->checkpoints.path, &saving.error))
        return prn_fail(worker->node, "%s", saving.error.text);
    if (writes)
        saving.writer = sections_begin(saving.file.stream);

    const struct counts *counts = &worker->meter.counts;
    bool failed =
        statistics_gather(worker) || records_gather(worker, &sim->records, &worker->records) ||
        prn_gather(worker->node, counts, sizeof *counts, take_progress, &saving.progress) ||
        send_extents(&saving) || send_lps(&saving) || send_events(&saving) ||
        cut_minima(worker, &saving.stray, 1);
    if (writes && !failed)
        write_the_rest(&saving);
    free(saving.words.items);
    if (writes && (failed || saving.error.status))
        replace_abandon(&saving.file);
    else if (writes)
        replace_commit(&saving.file, &saving.error);
    if (saving.error.status)
        return prn_fail(worker->node, "%s", saving.error.text);
    return cut_barrier(worker);
}

static void plan(const struct checkpoints *checkpoints, struct cut *cut)
{
    uint64_t now = meter_wall_ns();
    uint64_t left = checkpoints->due_ns > now ? checkpoints->due_ns - now : 1;
    left = left < LOOK_EVERY_NS ? left : LOOK_EVERY_NS;
    cut->within_ns = left < cut->within_ns ? left : cut->within_ns;
}

static int begin(struct worker *worker, struct cut *cut)
{
    struct checkpoints *checkpoints = &worker->sim->study->checkpoints;
    checkpoints->defers_interruption = true;
    if (worker->id == 0) {
        checkpoints->due_ns = time_after(meter_wall_ns(), checkpoints->every_ns);
        plan(checkpoints, cut);
    }
    return PRN_OK;
}

static int at(struct worker *worker, struct cut *cut)
{
    const prn_sim *sim = worker->sim;
    struct checkpoints *checkpoints = &sim->study->checkpoints;
    enum { GOES_ON, NOT_DUE, VALUES };
    uint64_t began = meter_wall_ns();
    uint64_t all[VALUES] = {!checkpoints->interrupted,
                            worker->id != 0 || began < checkpoints->due_ns};
    int status = cut_minima(worker, all, VALUES);
    if (!status && (cut->last || !all[GOES_ON] || !all[NOT_DUE])) {
        checkpoints->is_saving = true;
        status = save(worker, cut);
        checkpoints->is_saving = false;
        if (worker->id == 0) {
            checkpoints->saved++;
            checkpoints->save_ns = meter_wall_ns() - began;
            checkpoints->due_ns = time_after(meter_wall_ns(), checkpoints->every_ns);
        }
    }
    if (cut->last)
        checkpoints->defers_interruption = false;
    if (status || worker->id != 0)
        return status;
    if (!all[GOES_ON] || (cut->last && checkpoints->interrupted))
        return prn_fail(worker->node, "interrupted at time %.15g; go on with --resume %s",
                        simulation_units(sim, cut->time), checkpoints->path);
    plan(checkpoints, cut);
    return PRN_OK;
}

static bool wanted(const prn_sim *sim)
{
    return sim->study->checkpoints.saves;
}

const struct cut_client SAVING = {wanted, begin, at};
