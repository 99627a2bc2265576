#include "cli/sweep/grid.h"

#include "cli/common/console.h"
#include "cli/common/outcome.h"
#include "cli/common/outputs.h"
#include "support/json.h"
#include "support/parse.h"
#include "support/quantity.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The values of one option. */
struct list {
    const struct usage *usage;
    const char *name;
    json_t *values;
    json_t *seen; /* as a set */
};

static int too_many(const struct usage *usage)
{
    return wrong_call(usage, "the lists make more than %d runs", MOST_SWEPT_RUNS);
}

/* A seed that ran twice would narrow the intervals falsely. */
static int add_value(struct list *list, const char *value)
{
    uint64_t seed = 0;
    bool is_seed = strcmp(list->name, "seed") == 0;
    if (!*value)
        return wrong_call(list->usage, "--%s: a value in the list is empty", list->name);
    if (is_seed && !parse_integer(value, &seed))
        return wrong_call(
            list->usage, "--seed: '%s' is neither a whole number nor a range such as 1..30", value);
    struct phrase digits = phrase("%" PRIu64, seed);
    value = is_seed ? digits.text : value;
    if (json_object_get(list->seen, value))
        return wrong_call(list->usage, "--%s: %s is in the list twice", list->name, value);
    if (json_array_size(list->values) == MOST_SWEPT_RUNS)
        return too_many(list->usage);
    if (json_object_set_new_nocheck(list->seen, value, json_true()) ||
        json_array_append_new(list->values, json_string_nocheck(value)))
        return complain(PRN_FAILED, "out of memory");
    return PRN_OK;
}

static int add_whole_numbers(struct list *list, uint64_t first, uint64_t last, uint64_t step)
{
    for (uint64_t value = first;; value += step) {
        int status = add_value(list, phrase("%" PRIu64, value).text);
        if (status != PRN_OK || last - value < step)
            return status;
    }
}

/* Rounded, so that 0.1..0.3:0.1 is what a person would have typed. */
static int add_reals(struct list *list, double first, double last, double step)
{
    int status = PRN_OK;
    for (size_t i = 0; status == PRN_OK && (double)i <= (last - first) / step + 1e-9; i++) {
        double value = first + (double)i * step;
        json_t *number = json_real(fabs(value) < 1e-9 * step ? 0 : value);
        char text[32] = ""; /* jansson writes a point in any locale */
        size_t length =
            json_dumpb(number, text, sizeof text - 1, JSON_ENCODE_ANY | JSON_REAL_PRECISION(14));
        json_decref(number);
        if (length > 2 && strcmp(text + length - 2, ".0") == 0)
            text[length - 2] = '\0';
        status = add_value(list, text);
    }
    return status;
}

/* FIRST..LAST or FIRST..LAST:STEP. Any other item, such as ../file, is one value. */
static int add_item(struct list *list, const char *item)
{
    struct phrase copy = phrase("%s", item);
    char *first = copy.text, *last = strstr(first, ".."), *step = strchr(first, ':');
    if (!last || (step && step < last))
        return add_value(list, item);
    *last = '\0';
    last += 2;
    if (step)
        *step++ = '\0';
    double from, to, by = 1;
    if (*last == '.' || !parse_real(first, &from) || !parse_real(last, &to) ||
        (step && !parse_real(step, &by)))
        return add_value(list, item);
    if (from > to || by <= 0)
        return wrong_call(list->usage, "--%s: the range %s must rise", list->name, item);
    if (!step && (from != floor(from) || to != floor(to)))
        return wrong_call(list->usage, "--%s: the range %s needs a step, as in 0.5..0.9:0.1",
                          list->name, item);
    uint64_t low, high, stride = 1;
    if (parse_integer(first, &low) && parse_integer(last, &high) && low <= high &&
        (!step || parse_integer(step, &stride)))
        return add_whole_numbers(list, low, high, stride);
    return add_reals(list, from, to, by);
}

/* Distributions have commas of their own: uniform:0,2ms and table:1ms=9,5ms=1. */
static bool comma_is_inside(const char *item, const char *rest)
{
    if (strncmp(item, "uniform:", 8) == 0)
        return !strchr(item, ',');
    return strncmp(item, "table:", 6) == 0 && rest[strcspn(rest, ",:=")] == '=';
}

static int add_items(struct list *list, const char *text)
{
    if (access(text, F_OK) == 0 && !strstr(text, ".."))
        return add_value(list, text);
    char *item = calloc(strlen(text) + 1, 1);
    int status = item ? PRN_OK : complain(PRN_FAILED, "out of memory");
    for (size_t length = 0; item && status == PRN_OK; text++) {
        bool is_escaped = text[0] == '\\' && text[1] == ',';
        text += is_escaped;
        item[length] = '\0';
        if (*text && (*text != ',' || is_escaped || comma_is_inside(item, text + 1))) {
            item[length++] = *text;
            continue;
        }
        status = add_item(list, item + strspn(item, " "));
        length = 0;
        if (!*text)
            break;
    }
    free(item);
    return status;
}

static int read_option(struct grid *grid, const struct usage *usage, const struct setting *setting)
{
    bool is_seed = !setting->group->of_model && strcmp(setting->option->name, "seed") == 0;
    struct list list = {usage, setting->name, json_array(), json_object()};
    int status =
        is_output(setting) ? add_value(&list, setting->value) : add_items(&list, setting->value);
    size_t count = json_array_size(list.values);
    json_object_del(grid->fixed, setting->name);
    if (is_seed)
        json_array_extend(grid->seeds, list.values);
    else if (count == 1)
        json_object_set(grid->fixed, setting->name, json_array_get(list.values, 0));
    else
        json_object_set(grid->lists, setting->name, list.values);
    grid->settings *= is_seed ? 1 : count;
    json_decref(list.values);
    json_decref(list.seen);
    return status == PRN_OK && grid->settings > MOST_SWEPT_RUNS ? too_many(usage) : status;
}

int grid_read(struct grid *grid, const struct arguments *arguments)
{
    *grid = (struct grid){simulation_options(arguments, arguments->context), json_object(),
                          json_array(), 1};
    const struct setting *first = arguments->settings, *end = first + arguments->setting_count;
    for (const struct setting *setting = first; setting < end; setting++) {
        int status = json_object_get(grid->fixed, setting->name)
                         ? read_option(grid, arguments->usage, setting)
                         : PRN_OK;
        if (status != PRN_OK)
            return status;
    }
    if (json_array_size(grid->seeds) == 0)
        json_array_append_new(grid->seeds, json_string(argument(arguments, "seed")));
    grid->runs = grid->settings * json_array_size(grid->seeds);
    if (grid->runs > MOST_SWEPT_RUNS)
        return too_many(arguments->usage);
    for (const struct setting *setting = first; setting < end && grid->runs > 1; setting++)
        if (is_output(setting) && json_object_get(grid->fixed, setting->name))
            return wrong_call(
                arguments->usage,
                "--%s is the file of a single run, and each run of the sweep would replace it",
                setting->name);
    return grid->runs ? PRN_OK : complain(PRN_FAILED, "out of memory");
}

void grid_free(struct grid *grid)
{
    json_decref(grid->fixed);
    json_decref(grid->lists);
    json_decref(grid->seeds);
}

json_t *grid_setting(const struct grid *grid, size_t setting)
{
    json_t *options = json_object(), *values;
    size_t stride = grid->settings;
    const char *name;
    json_object_foreach(grid->lists, name, values) {
        stride /= json_array_size(values);
        json_object_set(options, name,
                        json_array_get(values, setting / stride % json_array_size(values)));
    }
    return options;
}

json_t *grid_options(const struct grid *grid, size_t run)
{
    json_t *options = grid_setting(grid, run % grid->settings);
    json_object_set(options, "seed", json_array_get(grid->seeds, run / grid->settings));
    json_object_update(options, grid->fixed);
    return options;
}

json_t *typed_value(const json_t *text)
{
    json_t *number = json_loads(json_string_value(text), JSON_DECODE_ANY, NULL);
    if (json_is_number(number))
        return number;
    json_decref(number);
    return json_text(json_string_value(text));
}
