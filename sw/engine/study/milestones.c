#include "engine/check/check.h"
#include "engine/study/study.h"
#include "support/address_space.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_ROWS = 100 };

static size_t shared_words(const prn_sim *sim)
{
    return (sim->model.shared_size + 7) / 8;
}

static uint64_t *copy_shared(prn_sim *sim)
{
    uint64_t *copy = calloc(shared_words(sim) + 1, sizeof *copy);
    if (!copy)
        simulation_out_of_memory(sim);
    return copy ? memcpy(copy, sim->shared, sim->model.shared_size) : NULL;
}

static void choose_series(prn_sim *sim)
{
    struct study *study = sim->study;
    bool asked = options_given(&sim->options, "series");
    bool stepped = options_given(&sim->options, "series-every");
    if (!study->statistics.declared.count || !(asked || stepped || sim->trace))
        return;
    prn_time step = study->statistics.interval;
    if (!step && sim->end != UINT64_MAX)
        step = sim->end / DEFAULT_ROWS + (sim->end % DEFAULT_ROWS || !sim->end);
    study->series.step = study_time(sim, "series-every", step);
    study->series.path = study_output(sim, "series");
    study->statistics.keeps_rows = study->series.step;
    if (!study->series.step && (asked || stepped))
        prn_refuse(sim, stepped ? "--series-every must be more than 0"
                                : "--series needs --series-every, since this run has no end");
}

int milestones_open(prn_sim *sim)
{
    static const char *const NEED_STATISTICS[] = {"warm-up", "series", "series-every"};
    struct study *study = sim->study;
    struct statistics *statistics = &study->statistics;
    for (size_t i = 0; i < COUNT_OF(NEED_STATISTICS) && !statistics->declared.count; i++) {
        if (options_given(&sim->options, NEED_STATISTICS[i]))
            return prn_refuse(sim, "--%s needs statistics, and the model %s declares none",
                              NEED_STATISTICS[i], sim->model.name);
    }
    if (sim->real_time && (statistics->declared.count || statistics->interval))
        return prn_refuse(sim, "a model whose times are doubles has no statistics or interval");
    if (sim->model.done && !statistics->interval)
        sim->model.done = NULL;
    statistics->warm_up = study_time(sim, "warm-up", statistics->warm_up);
    statistics->warm = !statistics->warm_up;
    choose_series(sim);
    if (sim->model.done) {
        study->milestones.as_set_up = copy_shared(sim);
        study->milestones.as_sent = copy_shared(sim);
    }
    return sim->error.status;
}

void milestones_free(struct milestones *milestones)
{
    free(milestones->as_set_up);
    free(milestones->as_sent);
}

/* ---- What `done` changes in `shared`. A pointer would mean nothing in another process. ---- */

static void write_changes(const prn_sim *sim, const uint64_t *before, struct words *words)
{
    struct address_space space = {0};
    const uint64_t *now = sim->shared;
    for (size_t i = 0; before && i < shared_words(sim); i++) {
        if (now[i] != before[i] &&
            !(looks_like_address(now[i]) && address_space_find(&space, now[i]))) {
            words_put(words, i);
            words_put(words, now[i]);
        }
    }
    free(space.mappings.items);
}

static void apply_changes(prn_sim *sim, struct word_reader *reader)
{
    while (reader_has_more(reader)) {
        uint64_t at = words_get(reader);
        uint64_t word = words_get(reader);
        reader->failed |= at >= shared_words(sim) || !sim->model.done;
        if (!reader->failed)
            ((uint64_t *)sim->shared)[at] = word;
    }
}

/* Threads see those changes, so other processes must too. */
static int send_changes(struct worker *worker)
{
    enum { AT_ONCE = 1024 };
    prn_sim *sim = worker->sim;
    struct words changes = {0};
    if (worker->id == 0) {
        write_changes(sim, sim->study->milestones.as_sent, &changes);
        memcpy(sim->study->milestones.as_sent, sim->shared, sim->model.shared_size);
    }
    uint64_t count = changes.count;
    int status = changes.failed ? prn_fail(worker->node, OUT_OF_MEMORY)
                                : cut_broadcast(worker, &count, sizeof count);
    for (uint64_t sent = 0; sent < count && !status; sent += AT_ONCE) {
        uint64_t part[AT_ONCE];
        size_t bytes = (count - sent < AT_ONCE ? count - sent : AT_ONCE) * sizeof *part;
        if (changes.items)
            memcpy(part, changes.items + sent, bytes);
        status = cut_broadcast(worker, part, bytes);
        struct word_reader reader = reader_of(part, bytes);
        if (!status)
            apply_changes(sim, &reader);
    }
    free(changes.items);
    return status;
}

void milestones_write(const prn_sim *sim, struct words *words)
{
    words_put(words, sim->study->milestones.passed);
    words_put(words, sim->study->milestones.stopped);
    write_changes(sim, sim->study->milestones.as_set_up, words);
}

void milestones_read(prn_sim *sim, struct word_reader *reader)
{
    struct study *study = sim->study;
    study->milestones.passed = words_get(reader);
    study->milestones.stopped = words_get_up_to(reader, 1);
    study->statistics.warm = study->milestones.passed >= study->statistics.warm_up;
    apply_changes(sim, reader);
}

/* ---- At a milestone ---- */

static prn_time next_multiple(prn_time after, prn_time step)
{
    return step ? time_after(after - after % step, step) : UINT64_MAX;
}

static prn_time next_milestone(const prn_sim *sim, prn_time after)
{
    const struct study *study = sim->study;
    prn_time next = next_multiple(after, study->statistics.interval);
    prn_time row = next_multiple(after, study->series.step);
    prn_time warm_up = study->statistics.declared.count ? study->statistics.warm_up : 0;
    next = row < next ? row : next;
    return warm_up > after && warm_up < next ? warm_up : next;
}

static void take_tallies(void *context, unsigned from, const void *data, size_t size)
{
    (void)from, (void)size;
    prn_sim *sim = context;
    for (unsigned tally = 0; tally < PRN_TALLIES; tally++)
        sim->totals[tally] += ((const uint64_t *)data)[tally];
}

static int ask_whether_done(struct worker *worker, prn_time time, bool *done)
{
    prn_sim *sim = worker->sim;
    const uint64_t *tallies = worker->meter.counts.tallies;
    int status = prn_gather(worker->node, tallies, sizeof sim->totals, take_tallies, sim);
    if (!status && worker->id == 0 && !(status = check_before_done(worker))) {
        *done = sim->model.done(sim, sim->shared, time);
        check_after_done(worker);
        memset(sim->totals, 0, sizeof sim->totals);
        if (sim->error.status) {
            struct error cause = sim->error;
            sim->error = (struct error){0};
            status = prn_fail(worker->node, "%s", cause.text);
        }
    }
    if (!status && prn_is_distributed(sim->system))
        status = send_changes(worker);
    return status ? status : cut_broadcast(worker, done, sizeof *done);
}

static int add_row(struct worker *worker, prn_time end)
{
    struct error error = {0};
    if (worker->id != 0 || !series_add_row(worker->sim, end, &error))
        return PRN_OK;
    return prn_fail(worker->node, "%s", error.text);
}

static int pass_milestone(struct worker *worker, prn_time time, bool *done)
{
    struct study *study = worker->sim->study;
    struct statistics *statistics = &study->statistics;
    bool at_interval = statistics->interval && time % statistics->interval == 0;
    statistics_hold_levels(worker, time);
    int status = statistics_gather(worker);
    if (!status && study->series.step && time % study->series.step == 0)
        status = add_row(worker, time);
    if (worker->id == 0) {
        if (at_interval && statistics->warm)
            statistics_end_batch(statistics);
        statistics->warm = time >= statistics->warm_up;
        study->milestones.passed = time;
    }
    return !status && at_interval && worker->sim->model.done ? ask_whether_done(worker, time, done)
                                                             : status;
}

/* Levels hold up to the end, or in a run without one, up to its last event. */
static int find_final_time(struct worker *worker, prn_time *time)
{
    *time = worker->sim->end;
    if (*time != UINT64_MAX)
        return PRN_OK;
    uint64_t inverted = ~worker->meter.counts.last_event_time;
    int status = cut_minima(worker, &inverted, 1);
    *time = ~inverted;
    return status;
}

static int conclude(struct worker *worker, prn_time time)
{
    prn_sim *sim = worker->sim;
    const struct study *study = sim->study;
    statistics_hold_levels(worker, time);
    int status = statistics_gather(worker);
    if (status || worker->id != 0 || !study->statistics.declared.count)
        return status;
    if (study->statistics.warm_up && time <= study->statistics.warm_up)
        prn_warn(sim, "the run ended within its warm-up of %.15g, so its statistics are empty",
                 simulation_units(sim, study->statistics.warm_up));
    bool has_rest = false;
    for (size_t i = 0; i < study->statistics.declared.count; i++)
        has_rest |= study->statistics.declared.items[i].row.has_extremes;
    return has_rest ? add_row(worker, time) : PRN_OK;
}

/* When the events run out early, one cut stands for all the milestones that are left. */
static int at(struct worker *worker, struct cut *cut)
{
    const prn_sim *sim = worker->sim;
    prn_time reached = cut->time;
    struct milestones known = {0};
    if (worker->id == 0)
        known = sim->study->milestones;
    int status = cut_broadcast(worker, &known, offsetof(struct milestones, as_set_up));
    if (!status && cut->last)
        status = find_final_time(worker, &reached);
    prn_time time = known.passed;
    cut->stop = known.stopped;
    for (prn_time next; !status && !cut->stop && (next = next_milestone(sim, time)) <= reached;)
        status = pass_milestone(worker, time = next, &cut->stop);

    if (cut->stop || cut->last) {
        if (worker->id == 0)
            sim->study->milestones.stopped = cut->stop;
        cut->time = cut->stop || time > reached ? time : reached;
        return status ? status : conclude(worker, cut->time);
    }
    prn_time next = next_milestone(sim, time);
    cut->next = next < cut->next ? next : cut->next;
    return status;
}

static int begin(struct worker *worker, struct cut *cut)
{
    prn_sim *sim = worker->sim;
    struct milestones *milestones = &sim->study->milestones;
    struct error error = {0};
    if (worker->id != 0)
        return PRN_OK;
    milestones->passed = cut->time;
    prn_time next = milestones->stopped ? cut->time : next_milestone(sim, cut->time);
    cut->next = next < cut->next ? next : cut->next;
    return series_begin(sim, cut->time, &error) ? prn_fail(worker->node, "%s", error.text) : PRN_OK;
}

static bool wanted(const prn_sim *sim)
{
    return sim->study->statistics.declared.count || sim->model.done;
}

const struct cut_client MILESTONES = {wanted, begin, at};
