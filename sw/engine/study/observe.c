/* An observation's way from a handler to node 0. */
#include "engine/lp.h"
#include "engine/notes.h"
#include "engine/study/funnel.h"
#include "engine/study/study.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct observation {
    double value;
    uint64_t statistic;
};

struct observer {
    ARRAY(uint32_t) observed; /* the statistics that have an accumulator */
    struct accumulator *accumulators[];
};

/* The levels that one LP holds, in the order of their statistics. They stay with the process, so
 * they need not move with the LP. */
struct levels {
    uint32_t count;
    struct level {
        uint32_t statistic;
        double value;
        prn_time since;
    } items[];
};

void prn_observe(prn_lp *lp, unsigned statistic, double value)
{
    const struct statistics *statistics = &worker_of(lp)->sim->study->statistics;
    if (statistic >= statistics->declared.count)
        prn_raise(lp, "it observed statistic %u, but the model declares %zu", statistic,
                  statistics->declared.count);
    else if (!isfinite(value))
        prn_raise(lp, "it observed %g for the statistic %s", value,
                  statistics->declared.items[statistic].name);
    else if (lp_may_change(lp, __func__))
        note_add(lp, NOTE_OBSERVATION, &(struct observation){value, statistic},
                 sizeof(struct observation));
}

/* ---- On each node ---- */

static void *must_have(struct worker *worker, void *memory)
{
    if (!memory)
        longjmp(worker->pool.exhausted, 1);
    return memory;
}

static struct accumulator *accumulator_of(struct worker *worker, uint32_t statistic)
{
    const struct statistics *statistics = &worker->sim->study->statistics;
    struct observer **observer = &statistics->of_node[worker->id];
    if (UNLIKELY(!*observer))
        *observer = must_have(
            worker, calloc(1, sizeof **observer + statistics->declared.count * sizeof(void *)));
    struct accumulator **accumulator = &(*observer)->accumulators[statistic];
    if (UNLIKELY(!*accumulator)) {
        if (ARRAY_PUSH(&(*observer)->observed, statistic))
            *accumulator = calloc(1, sizeof **accumulator);
        must_have(worker, *accumulator);
    }
    return *accumulator;
}

static void add(struct worker *worker, struct accumulator *to, double value, uint64_t weight)
{
    if (!accumulator_add(to, value, weight))
        must_have(worker, NULL);
}

static struct level *find_level(struct worker *worker, uint32_t lp, uint32_t statistic,
                                prn_time now)
{
    struct levels **levels = &worker->sim->study->statistics.of_lp[lp];
    uint32_t count = *levels ? (*levels)->count : 0;
    uint32_t at = 0;
    for (uint32_t end = count; at < end;) {
        uint32_t middle = (at + end) / 2;
        if ((*levels)->items[middle].statistic == statistic)
            return &(*levels)->items[middle];
        if ((*levels)->items[middle].statistic < statistic)
            at = middle + 1;
        else
            end = middle;
    }
    *levels =
        must_have(worker, realloc(*levels, sizeof **levels + (count + 1) * sizeof(struct level)));
    struct level *level = &(*levels)->items[at];
    memmove(level + 1, level, (count - at) * sizeof *level);
    (*levels)->count = count + 1;
    *level = (struct level){statistic, 0, now};
    return level;
}

static void hold_until(struct worker *worker, struct level *level, prn_time time)
{
    if (time <= level->since)
        return;
    add(worker, accumulator_of(worker, level->statistic), level->value, time - level->since);
    level->since = time;
}

static void count_observation(struct worker *worker, const struct note *note, uint32_t lp,
                              prn_time now)
{
    struct observation seen;
    memcpy(&seen, note->bytes, sizeof seen);
    uint32_t statistic = (uint32_t)seen.statistic;
    bool is_level = worker->sim->study->statistics.declared.items[statistic].kind == PRN_LEVEL;
    struct accumulator *accumulator = accumulator_of(worker, statistic);
    accumulator->count++;
    add(worker, accumulator, seen.value, !is_level);
    if (is_level) {
        struct level *level = find_level(worker, lp, statistic, now);
        hold_until(worker, level, now);
        level->value = seen.value;
    }
}

/* Of the values that one handler gave a level, the last one holds. */
struct note *statistics_commit(struct worker *worker, struct note *notes, uint32_t lp, prn_time now)
{
    struct note *earliest = NULL;
    for (struct note *next; notes; notes = next) {
        next = notes->next;
        notes->next = earliest;
        earliest = notes;
    }
    for (const struct note *note = earliest; note; note = note->next) {
        if (note->kind == NOTE_OBSERVATION)
            count_observation(worker, note, lp, now);
    }
    return earliest;
}

void levels_write(const struct statistics *statistics, uint32_t lp, struct words *words)
{
    const struct levels *levels = statistics->of_lp ? statistics->of_lp[lp] : NULL;
    words_put(words, levels ? levels->count : 0);
    for (uint32_t i = 0; levels && i < levels->count; i++) {
        words_put(words, levels->items[i].statistic);
        words_put_real(words, levels->items[i].value);
        words_put(words, levels->items[i].since);
    }
}

void levels_read(struct worker *worker, uint32_t lp, struct word_reader *reader)
{
    const struct statistics *statistics = &worker->sim->study->statistics;
    for (uint64_t left = words_get(reader); left && !reader->failed; left--) {
        uint64_t statistic = words_get(reader);
        double value = words_get_real(reader);
        prn_time since = words_get(reader);
        reader->failed |= statistic >= statistics->declared.count ||
                          statistics->declared.items[statistic].kind != PRN_LEVEL;
        if (!reader->failed && worker_owns(worker, lp))
            find_level(worker, lp, (uint32_t)statistic, since)->value = value;
    }
}

/* ---- Gathering ---- */

static bool merge_copy(struct accumulator *into, struct word_reader reader)
{
    return accumulator_merge(into, &reader);
}

static void take_accumulators(void *context, const void *chunk, size_t bytes, struct error *error)
{
    struct statistics *statistics = context;
    bool warm = statistics->warm;
    for (struct word_reader reader = reader_of(chunk, bytes); reader_has_more(&reader);) {
        struct statistic *statistic = &statistics->declared.items[words_get(&reader)];
        uint64_t length = words_get(&reader);
        struct word_reader part = reader_of(reader.next, length * sizeof *reader.next);
        reader.next += length;
        if ((warm && !merge_copy(&statistic->total, part)) ||
            (warm && statistics->interval && !merge_copy(&statistic->batch, part)) ||
            (statistics->keeps_rows && !merge_copy(&statistic->row, part)))
            error_set(error, PRN_FAILED, OUT_OF_MEMORY);
    }
}

static void forget(struct observer *observer)
{
    while (observer && observer->observed.count) {
        struct accumulator **accumulator =
            &observer->accumulators[observer->observed.items[--observer->observed.count]];
        if (*accumulator)
            accumulator_free(*accumulator);
        free(*accumulator);
        *accumulator = NULL;
    }
}

void statistics_hold_levels(struct worker *worker, prn_time time)
{
    const struct statistics *statistics = &worker->sim->study->statistics;
    for (uint32_t i = 0; statistics->of_lp && i < worker->lp_count; i++) {
        struct levels *levels = statistics->of_lp[worker_lp_at(worker, i)];
        for (uint32_t level = 0; levels && level < levels->count; level++)
            hold_until(worker, &levels->items[level], time);
    }
}

int statistics_gather(struct worker *worker)
{
    struct statistics *statistics = &worker->sim->study->statistics;
    if (!statistics->declared.count)
        return PRN_OK;
    struct observer *observer = statistics->of_node[worker->id];
    struct funnel funnel = {worker, take_accumulators, statistics};
    struct words *chunk = &funnel.chunk;
    for (size_t i = 0; observer && i < observer->observed.count && !funnel_pass(&funnel); i++) {
        words_put(chunk, observer->observed.items[i]);
        words_put(chunk, 0);
        size_t start = chunk->count;
        accumulator_write(observer->accumulators[observer->observed.items[i]], chunk);
        if (!chunk->failed)
            chunk->items[start - 1] = chunk->count - start;
    }
    forget(observer);
    return funnel_close(&funnel);
}

int statistics_open(prn_sim *sim)
{
    struct statistics *statistics = &sim->study->statistics;
    bool has_levels = false;
    for (size_t i = 0; i < statistics->declared.count; i++)
        has_levels |= statistics->declared.items[i].kind == PRN_LEVEL;
    if (!(statistics->of_node = calloc(PRN_MAX_NODES, sizeof *statistics->of_node)) ||
        (has_levels && !(statistics->of_lp = calloc(sim->lps, sizeof *statistics->of_lp))))
        return simulation_out_of_memory(sim);
    return PRN_OK;
}

void statistics_free(prn_sim *sim)
{
    struct statistics *statistics = &sim->study->statistics;
    for (unsigned node = 0; statistics->of_node && node < PRN_MAX_NODES; node++) {
        struct observer *observer = statistics->of_node[node];
        forget(observer);
        free(observer ? observer->observed.items : NULL);
        free(observer);
    }
    for (uint32_t lp = 0; statistics->of_lp && lp < sim->lps; lp++)
        free(statistics->of_lp[lp]);
    for (size_t i = 0; i < statistics->declared.count; i++) {
        struct statistic *statistic = &statistics->declared.items[i];
        free(statistic->name);
        accumulator_free(&statistic->total);
        accumulator_free(&statistic->row);
        accumulator_free(&statistic->batch);
    }
    free(statistics->of_node);
    free(statistics->of_lp);
    free(statistics->declared.items);
    json_decref(statistics->names);
}
