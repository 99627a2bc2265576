#include "cli/compare/plan.h"

#include "cli/common/figures.h"
#include "support/parse.h"
#include "support/text.h"

#include <prn/sim.h>

#include <string.h>

#define SPELL(macro) QUOTE(macro)
#define QUOTE(text) #text

/* None of these changes a model's result. They are in the order in which a run is labelled. */
static const char *const VARIABLES[] = {"protocol", "fabric",    "nodes",  "ack",      "reduce",
                                        "profile",  "partition", "memory", "optimism", "save-every",
                                        "scale",    "threshold", "lag"};

/* What a value should have been, or NULL if it is well formed. A run that is refused is only
 * listed, so without this a slip of the pen would pass for a protocol's answer. */
static const char *missed_form(const char *name, const char *value)
{
    uint64_t count;
    double time;
    bool is_count = parse_integer(value, &count) && count;
    if (text_is_one_of(name, "optimism save-every scale lag") && !strcmp(value, "auto"))
        return NULL;
    if (!strcmp(name, "nodes") && !(is_count && count <= PRN_MAX_NODES))
        return "a number from 1 to " SPELL(PRN_MAX_NODES);
    if (text_is_one_of(name, "optimism save-every") && !is_count)
        return "a number of events";
    if (!strcmp(name, "memory") && !parse_size(value, &count))
        return "a size such as 64M or 2G";
    if (!strcmp(name, "scale") && !parse_duration(value, &count))
        return "a duration such as 100us";
    if (text_is_one_of(name, "threshold lag") && !(parse_real(value, &time) && time >= 0))
        return "a time in the model's units";

    const struct prn_choice *choice;
    size_t index = 0;
    while ((choice = option_choice(name, index)) && strcmp(choice->name, value) != 0)
        index++;
    return !choice && index ? "among those that `prn list` shows" : NULL;
}

static int check_value(const struct usage *usage, const char *name, const char *value)
{
    if (!*value)
        return wrong_call(usage, "--%s: a value in the list is empty", name);
    const char *form = missed_form(name, value);
    return form ? wrong_call(usage, "--%s: '%s' is not %s", name, value, form) : PRN_OK;
}

static int split(const struct usage *usage, const char *name, const char *list, json_t *values)
{
    for (;; list++) {
        size_t length = strcspn(list, ",");
        json_t *value = json_stringn(list, length);
        if (json_array_append_new(values, value) != 0)
            return wrong_call(usage, "--%s: the list is not in UTF-8", name);
        if (check_value(usage, name, json_string_value(value)) != PRN_OK)
            return PRN_INVALID;
        list += length;
        if (!*list)
            return PRN_OK;
    }
}

/* Replaces each run of the plan with one for each value. */
static void multiply(json_t *plan, const char *name, const json_t *values)
{
    json_t *before = json_copy(plan);
    json_array_clear(plan);
    for (size_t i = 0; i < json_array_size(before); i++) {
        for (size_t j = 0; j < json_array_size(values); j++) {
            json_t *run = json_copy(json_array_get(before, i));
            json_object_set(run, name, json_array_get(values, j));
            json_array_append_new(plan, run);
        }
    }
    json_decref(before);
}

static int vary(const struct usage *usage, json_t *plan, const char *name, const char *list)
{
    json_t *values = json_array();
    int status = split(usage, name, list, values);
    if (status == PRN_OK && json_array_size(plan) * json_array_size(values) > MOST_RUNS)
        status = wrong_call(usage, "the lists make more than %d runs", MOST_RUNS);
    if (status == PRN_OK)
        multiply(plan, name, values);
    json_decref(values);
    return status;
}

/* Where no protocol is asked for, all take part, but the sequential run only once. */
static void drop_repeated_sequential_runs(json_t *plan)
{
    while (!strcmp(figure_text(json_array_get(plan, 1), "protocol"), "sequential"))
        json_array_remove(plan, 1);
}

int plan_runs(const struct usage *usage, json_t *options, json_t *plan)
{
    bool all_protocols = !json_object_get(options, "protocol");
    if (all_protocols) {
        json_array_append_new(plan, json_pack("{ss}", "protocol", "sequential"));
        for (size_t i = 0; prn_protocol(i); i++)
            if (strcmp(prn_protocol(i)->name, "sequential") != 0)
                json_array_append_new(plan, json_pack("{ss}", "protocol", prn_protocol(i)->name));
    } else {
        json_array_append_new(plan, json_object());
    }

    for (const char *const *name = VARIABLES; name < VARIABLES + COUNT_OF(VARIABLES); name++) {
        const char *list = json_string_value(json_object_get(options, *name));
        if (!list)
            continue;
        if (name != VARIABLES && !strchr(list, ',')) {
            if (check_value(usage, *name, list) != PRN_OK)
                return PRN_INVALID;
            continue;
        }
        if (vary(usage, plan, *name, list) != PRN_OK)
            return PRN_INVALID;
        json_object_del(options, *name);
    }
    if (all_protocols)
        drop_repeated_sequential_runs(plan);
    return PRN_OK;
}
