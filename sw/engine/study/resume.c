/* The options of checkpoints, and going on from one. Every process reads the whole file, and each
 * node takes its own LPs from it. */
#include "engine/figures.h"
#include "engine/pack.h"
#include "engine/study/study.h"

#include <jansson.h>
#include <string.h>

static const char DAMAGED[] = "the checkpoint %s is damaged, though its checksums hold";

int checkpoints_read_options(prn_sim *sim)
{
    struct checkpoints *checkpoints = &sim->study->checkpoints;
    const struct options *options = &sim->options;
    checkpoints->saves = options_given(options, "checkpoint");
    checkpoints->every_ns = options_given(options, "checkpoint-every")
                                ? options_duration(options, "checkpoint-every")
                                : PRN_FOREVER;
    checkpoints->resumed_path = options_text(options, "resume");
    sim->resuming = checkpoints->resumed_path;
    sim->resumable = checkpoints->saves || sim->resuming;
    if (sim->error.status || !sim->resuming ||
        checkpoint_file_open(&checkpoints->resumed, checkpoints->resumed_path, &sim->error))
        return sim->error.status;

    const char *seed =
        identity_find(section_find(&checkpoints->resumed, SECTION_IDENTITY), "--seed");
    if (!sim->seed_is_set && (!seed || prn_set(sim->system, "seed", seed)))
        prn_refuse(sim, DAMAGED, checkpoints->resumed_path);
    return sim->error.status;
}

static void compare_identity(prn_sim *sim)
{
    const struct checkpoints *checkpoints = &sim->study->checkpoints;
    const char *path = checkpoints->resumed_path;
    struct word_reader facts = section_find(&checkpoints->resumed, SECTION_IDENTITY);
    struct difference found = identity_compare(&sim->study->identity, &facts);
    if (facts.failed)
        prn_refuse(sim, DAMAGED, path);
    else if (found.is_certain)
        prn_refuse(sim, "this run and the checkpoint %s differ in %s", path, found.text);
    else if (*found.text)
        prn_warn(sim,
                 "this run and the checkpoint %s differ in %s; if setup reads the end, the results "
                 "may not be those of an unbroken run",
                 path, found.text);
}

static void refuse_stray_pointer(prn_sim *sim)
{
    const struct checkpoints *checkpoints = &sim->study->checkpoints;
    struct word_reader stray = section_find(&checkpoints->resumed, SECTION_STRAY_POINTER);
    uint64_t lp = words_get_up_to(&stray, sim->lps - 1);
    if (!options_switch(&sim->options, "trust-pointers") && !stray.failed)
        prn_refuse(sim,
                   "in the checkpoint %s, %s holds a pointer to `shared`, a function, a static or "
                   "memory from malloc, which means nothing in a new process; keep an index "
                   "instead, or if the model never follows it, give --trust-pointers on",
                   checkpoints->resumed_path, simulation_name(sim, (uint32_t)lp).text);
}

static bool read_progress(const struct checkpoints *checkpoints, struct progress *progress)
{
    struct word_reader reader = section_find(&checkpoints->resumed, SECTION_PROGRESS);
    bool is_whole = !reader.failed && (size_t)(reader.end - reader.next) == sizeof *progress / 8;
    if (is_whole)
        memcpy(progress, reader.next, sizeof *progress);
    return is_whole;
}

/* They are those of all processes, each of which kept to about `--memory`. */
static bool restore_extents(prn_sim *sim)
{
    double left = (double)sim->memory * PRN_MAX_NODES;
    const struct checkpoints *checkpoints = &sim->study->checkpoints;
    struct word_reader reader;
    for (size_t at = 0; section_next(&checkpoints->resumed, SECTION_EXTENTS, &at, &reader);) {
        while (reader_has_more(&reader)) {
            struct extent extent = {.address = words_get(&reader)};
            extent.size = words_get(&reader);
            left -= (double)extent.size;
            if (left < 0)
                prn_sim_fail(sim, "cannot resume from %s: it needs far more than --memory",
                             checkpoints->resumed_path);
            else if (!reader.failed && !arena_restore(&sim->arena, extent))
                prn_sim_fail(sim,
                             "cannot resume from %s: the addresses that its LPs had are taken, or "
                             "memory is out",
                             checkpoints->resumed_path);
            reader.failed |= sim->error.status != PRN_OK;
        }
        if (reader.failed)
            return false;
    }
    return true;
}

static bool restore_records(prn_sim *sim)
{
    struct word_reader reader;
    for (size_t at = 0;
         section_next(&sim->study->checkpoints.resumed, SECTION_RECORDS, &at, &reader);) {
        struct word_reader all = reader;
        while (reader_has_more(&reader)) {
            size_t size;
            words_get(&reader);
            words_get_up_to(&reader, sim->lps - 1);
            words_get_bytes(&reader, &size);
            reader.failed |= !sim->model.collect;
        }
        if (reader.failed ||
            spool_add(&sim->records.spool, all.next, (size_t)(all.end - all.next) * 8, &sim->error))
            return false;
    }
    return true;
}

static bool restore_results(prn_sim *sim)
{
    const struct checkpoint_file *file = &sim->study->checkpoints.resumed;
    struct word_reader milestones = section_find(file, SECTION_MILESTONES);
    struct word_reader statistics = section_find(file, SECTION_STATISTICS);
    milestones_read(sim, &milestones);
    if (!prn_is_root(sim->system))
        return !milestones.failed;
    statistics_read(&sim->study->statistics, &statistics);
    return !milestones.failed && !statistics.failed && restore_records(sim);
}

int checkpoints_open(prn_sim *sim)
{
    struct checkpoints *checkpoints = &sim->study->checkpoints;
    if (sim->resumable && sim->external)
        return prn_refuse(sim,
                          "--%s cannot be used with the model %s, which keeps its state in memory "
                          "that the engine cannot save",
                          checkpoints->saves ? "checkpoint" : "resume", sim->model.name);
    checkpoints->path = study_output(sim, "checkpoint");
    if (!sim->resuming || sim->error.status)
        return sim->error.status;

    struct progress progress = {0};
    compare_identity(sim);
    refuse_stray_pointer(sim);
    if (sim->error.status || !read_progress(checkpoints, &progress) || !restore_extents(sim) ||
        !restore_results(sim))
        return prn_refuse(sim, DAMAGED, checkpoints->resumed_path);
    checkpoints->resumed_at = progress.time;
    if (progress.time > sim->last_time)
        prn_refuse(sim, "the checkpoint %s is at time %.15g, after the end of this run, %.15g",
                   checkpoints->resumed_path, simulation_units(sim, progress.time),
                   simulation_units(sim, sim->last_time));
    return sim->error.status;
}

/* ---- On every node ---- */

static bool restore_lps(struct worker *worker, const struct checkpoint_file *file)
{
    uint32_t missing = worker->lp_count;
    struct word_reader reader;
    for (size_t at = 0; section_next(file, SECTION_LPS, &at, &reader);) {
        while (reader_has_more(&reader)) {
            size_t size;
            uint32_t id = (uint32_t)words_get_up_to(&reader, worker->sim->lps - 1);
            const void *packed = words_get_bytes(&reader, &size);
            if (!reader.failed && worker_owns(worker, id)) {
                reader.failed = !lp_unpack(worker, id, packed, size);
                missing--;
            }
            levels_read(worker, id, &reader);
        }
        if (reader.failed)
            return false;
    }
    return !missing;
}

static bool restore_events(struct worker *worker, const struct checkpoint_file *file, prn_time time)
{
    struct word_reader reader;
    for (size_t at = 0; section_next(file, SECTION_EVENTS, &at, &reader);) {
        while (reader_has_more(&reader)) {
            size_t size;
            const struct event *event = words_get_bytes(&reader, &size);
            if (size < sizeof *event || size != event_bytes(event) || event->time < time ||
                event->target >= worker->sim->lps ||
                (worker_owns(worker, event->target) && !pending_add(worker, event)))
                return false;
        }
    }
    return true;
}

static int begin(struct worker *worker, struct cut *cut)
{
    const prn_sim *sim = worker->sim;
    struct checkpoints *checkpoints = &sim->study->checkpoints;
    struct progress progress = {0};
    read_progress(checkpoints, &progress);
    cut->time = progress.time;
    if (worker->id == 0) {
        struct counts *counts = &worker->meter.counts;
        counts->committed = progress.committed;
        counts->last_event_time = progress.last_event_time;
        memcpy(counts->tallies, progress.tallies, sizeof counts->tallies);
    }
    if (!restore_lps(worker, &checkpoints->resumed) ||
        !restore_events(worker, &checkpoints->resumed, progress.time))
        return prn_fail(worker->node, DAMAGED, checkpoints->resumed_path);
    int status = cut_barrier(worker);
    if (!status && worker->id == sim->first_local)
        checkpoint_file_close(&checkpoints->resumed);
    return status;
}

static bool wanted(const prn_sim *sim)
{
    return sim->resuming;
}

const struct cut_client RESUMING = {wanted, begin, NULL};

void checkpoints_describe(const prn_sim *sim, json_t *json)
{
    const struct checkpoints *checkpoints = &sim->study->checkpoints;
    if (sim->resuming)
        json_object_set_new(json, "resumed_at",
                            figures_number(simulation_units(sim, checkpoints->resumed_at)));
    if (!checkpoints->saves)
        return;
    json_object_set_new(json, "checkpoints", figures_number((double)checkpoints->saved));
    json_object_set_new(json, "checkpoint_seconds",
                        figures_number((double)checkpoints->save_ns / 1e9));
}

void checkpoints_free(struct checkpoints *checkpoints)
{
    checkpoint_file_close(&checkpoints->resumed);
}
