#include "cli/compare/comparison.h"

#include "cli/common/figures.h"
#include "cli/compare/difference.h"
#include "support/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *comparison_new(json_t *reference)
{
    return json_pack("{ss, sO, sO?, sO, sn, s[], s[], sn, so}", "version", PRN_VERSION, "model",
                     json_object_get(reference, "model"), "options",
                     json_object_get(reference, "options"), "digest",
                     json_object_get(reference, "digest"), "ranked_by", "runs", "not_run", "choice",
                     "reference", reference);
}

void comparison_add_run(json_t *comparison, json_t *options, json_t *run)
{
    bool matches =
        json_equal(json_object_get(run, "digest"), json_object_get(comparison, "digest"));
    json_object_set(run, "options", options);
    json_object_set_new(run, "digest_matches", json_boolean(matches));
    json_t *other = find_other_result(json_object_get(comparison, "reference"), run);
    json_object_set_new(run, "results_match", json_boolean(!other));
    json_decref(other);
    json_array_append(json_object_get(comparison, "runs"), run);
}

void comparison_add_failure(json_t *comparison, json_t *options, const char *reason)
{
    json_array_append_new(json_object_get(comparison, "not_run"),
                          json_pack("{sO, sO, so}", "protocol",
                                    json_object_get(options, "protocol"), "options", options,
                                    "reason", json_text(reason)));
}

bool is_approximate(const json_t *run)
{
    return strcmp(figure_text(run, "protocol"), "srads") == 0;
}

bool is_sequential(const json_t *run)
{
    return strcmp(figure_text(run, "protocol"), "sequential") == 0;
}

bool is_wrong(const json_t *run)
{
    bool matches = json_is_true(json_object_get(run, "digest_matches")) &&
                   json_is_true(json_object_get(run, "results_match"));
    return !matches && !is_approximate(run);
}

/* Simulated and wall time cannot be set against each other, and only the latter is in every run. */
static const char *common_measure(const json_t *runs)
{
    for (size_t i = 0; i < json_array_size(runs); i++)
        if (!ran_in_simulated_time(json_array_get(runs, i)))
            return "wall_seconds";
    return "simulated_seconds";
}

/* By insertion, which keeps ties in the order of the plan. */
static void sort_by(json_t *runs, const char *measure)
{
    for (size_t i = 1; i < json_array_size(runs); i++) {
        json_t *run = json_array_get(runs, i);
        size_t place = i;
        while (place && figure(json_array_get(runs, place - 1), measure) > figure(run, measure))
            place--;
        if (json_array_insert(runs, place, run) == 0)
            json_array_remove(runs, i + 1);
    }
}

void comparison_rank(json_t *comparison)
{
    json_t *runs = json_object_get(comparison, "runs");
    const char *measure = common_measure(runs);
    json_object_set_new(comparison, "ranked_by", json_string(measure));
    sort_by(runs, measure);

    /* Wall times vary, and a sequential run in the table should not seem to outrun itself. */
    for (size_t i = json_array_size(runs); i--;)
        if (is_sequential(json_array_get(runs, i)) && !is_wrong(json_array_get(runs, i)))
            json_object_set(comparison, "reference", json_array_get(runs, i));

    double sequential = figure(json_object_get(comparison, "reference"), measure);
    for (size_t i = json_array_size(runs); i--;) {
        json_t *run = json_array_get(runs, i);
        double speedup = sequential / figure(run, measure);
        json_object_set_new(run, "speedup", isfinite(speedup) ? json_real(speedup) : json_null());
        if (!is_wrong(run) && !is_approximate(run) && (is_sequential(run) || !(speedup <= 1)))
            json_object_set_new(comparison, "choice", json_integer((json_int_t)i));
    }
}

struct phrase describe_measure(const json_t *comparison)
{
    bool simulated = strcmp(figure_text(comparison, "ranked_by"), "simulated_seconds") == 0;
    return phrase("%s time", simulated ? "simulated" : "wall");
}

struct phrase describe_choice(const json_t *comparison)
{
    double choice = figure(comparison, "choice");
    const json_t *runs = json_object_get(comparison, "runs");
    bool has_exact_run = false;
    for (size_t i = 0; i < json_array_size(runs); i++)
        has_exact_run |=
            !is_wrong(json_array_get(runs, i)) && !is_approximate(json_array_get(runs, i));
    if (!has_exact_run)
        return phrase(
            "Choose --protocol sequential: none of these runs is sure to give its result.");
    const json_t *run = isnan(choice) ? NULL : json_array_get(runs, (size_t)choice);
    if (!run || is_sequential(run))
        return phrase("Choose --protocol sequential: no exact parallel run was faster.");

    double speedup = figure(run, "speedup");
    struct phrase options = spell_options(json_object_get(run, "options"));
    if (isnan(speedup))
        return phrase("Choose %s.", options.text);
    return phrase("Choose %s: %s the speed of the sequential run.", options.text,
                  quantity(speedup, UNIT_FACTOR).text);
}
