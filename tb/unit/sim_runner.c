#include "sim_runner.h"

#include <check.h>
#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void read_figures(struct sim_outcome *outcome, const prn_sim *sim)
{
    json_t *json = json_loads(prn_sim_json(sim), 0, NULL);
    const char *digest = NULL;
    ck_assert(!json_unpack(json, "{sssFsFsFsF}", "digest", &digest, "events_committed",
                           &outcome->committed, "events_rolled_back", &outcome->rolled_back,
                           "cancelbacks", &outcome->cancelbacks, "peak_memory_bytes",
                           &outcome->peak_memory));
    outcome->moves = json_number_value(json_object_get(json, "moves"));
    outcome->last_event_time = json_number_value(json_object_get(json, "last_event_time"));
    (void)snprintf(outcome->end_reason, sizeof outcome->end_reason, "%s",
                   json_string_value(json_object_get(json, "end_reason")));
    (void)snprintf(outcome->digest, sizeof outcome->digest, "%s", digest);
    ck_assert(!json_unpack(json, "{s?Fs?Fs?Fs?Fs?Fs?F}", "rounds", &outcome->rounds, "aniw",
                           &outcome->aniw, "anew", &outcome->anew, "null_messages",
                           &outcome->null_messages, "polls", &outcome->polls, "order_slips",
                           &outcome->order_slips));
    outcome->warnings = json_array_size(json_object_get(json, "warnings"));
    json_decref(json);
    for (unsigned tally = 0; tally < PRN_TALLIES; tally++)
        outcome->totals[tally] = prn_total(sim, tally);
}

static PRN_PRINTF(3, 0) struct sim_outcome
    run(const struct prn_model *model, bool must_succeed, const char *format, va_list arguments)
{
    char options[512];
    char words[sizeof options];
    (void)vsnprintf(options, sizeof options, format, arguments);
    memcpy(words, options, sizeof words);

    prn_sim *sim = prn_sim_new(model);
    ck_assert_ptr_nonnull(sim);
    char *rest = words;
    for (char *word; (word = strtok_r(rest, " ", &rest));) {
        const char *name = strsep(&word, "=");
        prn_sim_set(sim, name, word);
    }
    struct sim_outcome outcome = {.status = prn_sim_run(sim)};
    (void)snprintf(outcome.error, sizeof outcome.error, "%s", prn_sim_error(sim));
    if (!outcome.status)
        read_figures(&outcome, sim);
    prn_sim_free(sim);
    ck_assert_msg(!must_succeed || !outcome.status, "%s: %s", options, outcome.error);
    return outcome;
}

struct sim_outcome sim_try(const struct prn_model *model, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct sim_outcome outcome = run(model, false, format, arguments);
    va_end(arguments);
    return outcome;
}

struct sim_outcome sim_run(const struct prn_model *model, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct sim_outcome outcome = run(model, true, format, arguments);
    va_end(arguments);
    return outcome;
}
