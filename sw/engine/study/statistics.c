/* Declaring statistics, and reading what node 0 has gathered of them. */
#include "engine/figures.h"
#include "engine/study/study.h"
#include "support/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const KINDS[] = {[PRN_SAMPLES] = "samples", [PRN_LEVEL] = "level"};

static const struct {
    const char *name;
    double share;
} QUANTILES[] = {{"p1", 0.01}, {"p5", 0.05},  {"p25", 0.25}, {"p50", 0.5},   {"p75", 0.75},
                 {"p90", 0.9}, {"p95", 0.95}, {"p99", 0.99}, {"p999", 0.999}};

static void add_statistic(prn_sim *sim, const char *name, enum prn_statistic_kind kind)
{
    struct statistics *statistics = &sim->study->statistics;
    if (!statistics->names)
        statistics->names = json_object();
    if (json_object_get(statistics->names, name)) {
        prn_refuse(sim, "the model declares the statistic %s twice", name);
        return;
    }
    char *copy = strdup(name);
    if (!copy || json_object_set_new(statistics->names, name, json_true()) ||
        !ARRAY_PUSH(&statistics->declared, (struct statistic){copy, kind})) {
        free(copy);
        simulation_out_of_memory(sim);
    }
}

unsigned prn_declare_statistic(prn_sim *sim, const char *name, enum prn_statistic_kind kind)
{
    size_t number = sim->study->statistics.declared.count;
    if (!simulation_may_declare(sim, __func__))
        return 0;
    json_t *text = json_text(name ? name : "");
    if (!text)
        simulation_out_of_memory(sim);
    else if (!json_string_length(text) || (kind != PRN_SAMPLES && kind != PRN_LEVEL))
        prn_refuse(sim, "a statistic needs a name, and the kind PRN_SAMPLES or PRN_LEVEL");
    else if (number == PRN_MAX_STATISTICS)
        prn_refuse(sim, "a model has at most %u statistics", PRN_MAX_STATISTICS);
    else
        add_statistic(sim, json_string_value(text), kind);
    json_decref(text);
    return (unsigned)number;
}

void prn_declare_warm_up(prn_sim *sim, prn_time warm_up)
{
    if (simulation_may_declare(sim, __func__))
        sim->study->statistics.warm_up = warm_up;
}

void prn_declare_interval(prn_sim *sim, prn_time interval)
{
    if (simulation_may_declare(sim, __func__) && !interval)
        prn_refuse(sim, "an interval is one tick or more");
    if (!sim->error.status)
        sim->study->statistics.interval = interval;
}

void statistics_end_batch(struct statistics *statistics)
{
    for (size_t i = 0; i < statistics->declared.count; i++) {
        struct statistic *statistic = &statistics->declared.items[i];
        batches_add(&statistic->batches, (struct weighted_mean){accumulator_mean(&statistic->batch),
                                                                (double)statistic->batch.weight});
        accumulator_clear(&statistic->batch);
    }
}

void statistics_write(const struct statistics *statistics, struct words *words)
{
    for (size_t i = 0; i < statistics->declared.count; i++) {
        const struct statistic *statistic = &statistics->declared.items[i];
        accumulator_write(&statistic->total, words);
        accumulator_write(&statistic->row, words);
        accumulator_write(&statistic->batch, words);
        batches_write(&statistic->batches, words);
    }
}

void statistics_read(struct statistics *statistics, struct word_reader *reader)
{
    for (size_t i = 0; i < statistics->declared.count; i++) {
        struct statistic *statistic = &statistics->declared.items[i];
        reader->failed |= !accumulator_merge(&statistic->total, reader) ||
                          !accumulator_merge(&statistic->row, reader) ||
                          !accumulator_merge(&statistic->batch, reader);
        batches_read(&statistic->batches, reader);
        if (!statistics->keeps_rows)
            accumulator_clear(&statistic->row);
    }
}

static struct statistic *find(prn_sim *sim, unsigned number)
{
    struct statistics *statistics = &sim->study->statistics;
    if (number < statistics->declared.count)
        return &statistics->declared.items[number];
    prn_refuse(sim, "the model reads statistic %u, but declares %zu", number,
               statistics->declared.count);
    return NULL;
}

const struct prn_statistic *prn_statistic(prn_sim *sim, unsigned number)
{
    static const struct prn_statistic NONE = {0, NAN, NAN, NAN, NAN, NAN};
    struct statistic *statistic = find(sim, number);
    if (!statistic || !statistic->total.has_extremes)
        return &NONE;
    const struct accumulator *total = &statistic->total;
    statistic->shown = (struct prn_statistic){
        .count = total->count,
        .mean = accumulator_mean(total),
        .mean_ci95 = batches_margin(&statistic->batches),
        .deviation = accumulator_deviation(total, statistic->kind == PRN_SAMPLES),
        .min = total->least,
        .max = total->most,
    };
    return &statistic->shown;
}

double prn_quantile(prn_sim *sim, unsigned number, double share)
{
    struct statistic *statistic = find(sim, number);
    if (!(share >= 0 && share <= 1))
        prn_refuse(sim, "a quantile's share is from 0 to 1, not %g", share);
    return statistic ? accumulator_quantile(&statistic->total, share) : NAN;
}

static json_t *describe_histogram(const struct histogram *histogram)
{
    json_t *edges = json_array();
    json_t *shares = json_array();
    for (unsigned bin = 0; bin <= histogram->bins; bin++) {
        json_array_append_new(edges, figures_number((histogram->first + bin) * histogram->width));
        if (bin < histogram->bins)
            json_array_append_new(shares, figures_number(histogram->shares[bin]));
    }
    return json_pack("{soso}", "edges", edges, "shares", shares);
}

static json_t *describe(prn_sim *sim, unsigned number)
{
    struct statistic *statistic = find(sim, number);
    const struct prn_statistic *shown = prn_statistic(sim, number);
    json_t *json = json_pack("{sssIsosososo}", "kind", KINDS[statistic->kind], "count",
                             (json_int_t)shown->count, "mean", figures_number(shown->mean),
                             "deviation", figures_number(shown->deviation), "min",
                             figures_number(shown->min), "max", figures_number(shown->max));
    if (!isnan(shown->mean_ci95))
        json_object_set_new(json, "mean_ci95", figures_number(shown->mean_ci95));
    for (size_t i = 0; i < COUNT_OF(QUANTILES); i++)
        json_object_set_new(figures_group(json, "quantiles"), QUANTILES[i].name,
                            figures_number(prn_quantile(sim, number, QUANTILES[i].share)));
    struct histogram histogram = accumulator_histogram(&statistic->total);
    if (histogram.bins)
        json_object_set_new(json, "histogram", describe_histogram(&histogram));
    return json;
}

void statistics_describe(prn_sim *sim, json_t *json)
{
    const struct statistics *statistics = &sim->study->statistics;
    if (!statistics->declared.count)
        return;
    json_object_set_new(json, "warm_up",
                        figures_number(simulation_units(sim, statistics->warm_up)));
    for (unsigned i = 0; i < statistics->declared.count; i++)
        json_object_set_new(figures_group(json, "statistics"), statistics->declared.items[i].name,
                            describe(sim, i));
}
