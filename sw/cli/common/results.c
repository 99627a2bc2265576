#include "cli/common/results.h"

#include <string.h>

/* The depth is that of results[group][item][name]. */
static void flatten(json_t *flat, const char *path, json_t *object)
{
    const char *name;
    json_t *value;
    json_object_foreach(object, name, value) {
        json_t *whole = json_sprintf("%s%s%s", path, *path ? "." : "", name);
        if (whole && json_is_object(value))
            flatten(flat, json_string_value(whole), value);
        else if (whole)
            json_object_set(flat, json_string_value(whole), value);
        json_decref(whole);
    }
}

json_t *flat_results(const json_t *run)
{
    json_t *flat = json_object(), *statistic;
    flatten(flat, "", json_object_get(run, "results"));
    const char *name;
    json_object_foreach(json_object_get(run, "statistics"), name, statistic) {
        json_t *numbers = json_copy(statistic), *path = json_sprintf("statistics.%s", name);
        json_object_update(numbers, json_object_get(statistic, "quantiles"));
        json_object_del(numbers, "quantiles");
        json_object_del(numbers, "histogram");
        json_object_del(numbers, "kind");
        if (path)
            flatten(flat, json_string_value(path), numbers);
        json_decref(numbers);
        json_decref(path);
    }
    return flat;
}
