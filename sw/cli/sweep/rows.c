/* What is kept of each run. */
#include "cli/sweep/sweep.h"

#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "cli/common/results.h"
#include "support/json.h"

#include <string.h>

/* Those that were given, and then the rest of the model's. */
static json_t *options_of_row(const struct sweep *sweep, json_t *given)
{
    const struct prn_model *model = sweep->arguments->context;
    json_t *options = json_object(), *value;
    const char *name;
    json_object_foreach(given, name, value)
        if (strcmp(name, "seed") != 0)
            json_object_set_new(options, name, typed_value(value));
    for (const struct prn_option *option = model->options; option && option->name; option++) {
        if (!option->fallback || json_object_get(options, option->name))
            continue;
        json_t *fallback = json_string_nocheck(option->fallback);
        json_object_set_new(options, option->name, typed_value(fallback));
        json_decref(fallback);
    }
    return options;
}

static void say_once(struct sweep *sweep, json_t *given, const char *kind, const char *text)
{
    if (json_object_get(sweep->said, text))
        return;
    json_object_set_new_nocheck(sweep->said, text, json_true());
    json_t *own = json_copy(given), *value;
    const char *name;
    json_object_foreach(sweep->grid.fixed, name, value)
        json_object_del(own, name);
    complain(PRN_OK, "%s%s: %s", kind, spell_options(own).text, text);
    json_decref(own);
}

static void keep_figures(struct sweep *sweep, json_t *row, json_t *run)
{
    json_t *results = flat_results(run), *value;
    const char *name;
    json_object_foreach(results, name, value)
        json_object_set_new(sweep->results, name, json_true());
    json_object_set(row, "digest", json_object_get(run, "digest"));
    json_object_set_new(row, "results", results);
    static const char *const KEPT[] = {"events_committed", "end",          "end_reason",
                                       "last_event_time",  "wall_seconds", "simulated_seconds",
                                       "warnings"};
    for (size_t i = 0; i < COUNT_OF(KEPT); i++)
        json_object_set(row, KEPT[i], json_object_get(run, KEPT[i]));
}

void sweep_add_row(struct sweep *sweep, size_t run, const struct outcome *outcome)
{
    json_t *given = grid_options(&sweep->grid, run), *row = json_object();
    json_object_set_new(row, "options", options_of_row(sweep, given));
    json_object_set_new(row, "seed", typed_value(json_object_get(given, "seed")));
    if (outcome->figures) {
        keep_figures(sweep, row, outcome->figures);
    } else {
        json_object_set_new(row, "error", json_text(outcome->error.text));
        say_once(sweep, given, "", outcome->error.text);
        sweep->failed++;
        sweep->refused += outcome->error.status == PRN_INVALID;
    }
    const json_t *warnings = json_object_get(row, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++)
        say_once(sweep, given, "warning: ", json_string_value(json_array_get(warnings, i)));
    sweep->rows[run] = row;
    sweep->ended++;
    json_decref(outcome->figures);
    json_decref(given);
}
