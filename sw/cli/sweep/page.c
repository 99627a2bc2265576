/* The page of a sweep: a chart of each result, with its confidence intervals. */
#include "cli/sweep/sweep.h"

#include "cli/common/figures.h"
#include "report/page.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CURVES = 12, MOST_POINTS = 200, MOST_BARS = 32, RESULTS_IN_A_TABLE = 6 };

static double option_number(const json_t *setting, const char *name)
{
    const json_t *value = json_object_get(json_object_get(setting, "options"), name);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static size_t count_values(const json_t *settings, const char *name)
{
    json_t *seen = json_object();
    for (size_t i = 0; i < json_array_size(settings); i++) {
        double value = option_number(json_array_get(settings, i), name);
        if (isnan(value)) {
            json_object_clear(seen);
            break;
        }
        json_object_set_new(seen, phrase("%a", value).text, json_true());
    }
    size_t count = json_object_size(seen);
    json_decref(seen);
    return count;
}

/* The option with the most values, of those that have only numbers. Its label is NULL if there is
 * none, and it is logarithmic if its values crowd at its low end. */
static struct axis choose_axis(const json_t *settings)
{
    struct axis axis = {NULL, UNIT_NUMBER};
    size_t most = 0;
    const char *name;
    json_t *value;
    json_object_foreach(json_object_get(json_array_get(settings, 0), "options"), name, value) {
        size_t count = count_values(settings, name);
        axis.label = count > most ? name : axis.label;
        most = count > most ? count : most;
    }
    double least = INFINITY, greatest = 0, logs = 0, count = (double)json_array_size(settings);
    for (size_t i = 0; axis.label && i < json_array_size(settings); i++) {
        double x = option_number(json_array_get(settings, i), axis.label);
        least = fmin(least, x);
        greatest = fmax(greatest, x);
        logs += log(x);
    }
    axis.logarithmic = most > 2 && least > 0 && greatest >= 30 * least &&
                       logs / count < log(least) + 0.6 * log(greatest / least);
    return axis;
}

/* "servers 2, policy fifo" */
static struct phrase name_setting(const json_t *setting, const char *but)
{
    struct phrase words = {""};
    const char *name;
    json_t *value;
    json_object_foreach(json_object_get(setting, "options"), name, value)
        if (!but || strcmp(name, but) != 0)
            words = phrase("%s%s%s %s", words.text, *words.text ? ", " : "", name,
                           spell_value(value).text);
    return words;
}

static const json_t *result_of(const json_t *setting, const char *name)
{
    return json_object_get(json_object_get(setting, "results"), name);
}

/* The settings that differ only in the option on the axis, from left to right. */
struct curve {
    struct phrase name;
    size_t count;
    double x[MOST_POINTS], y[MOST_POINTS], margin[MOST_POINTS];
};

static void extend_curve(struct curve *curve, double x, const json_t *result)
{
    size_t place = curve->count++;
    for (; place && curve->x[place - 1] > x; place--) {
        curve->x[place] = curve->x[place - 1];
        curve->y[place] = curve->y[place - 1];
        curve->margin[place] = curve->margin[place - 1];
    }
    curve->x[place] = x;
    curve->y[place] = figure(result, "mean");
    curve->margin[place] = fmax(figure(result, "ci95"), 0);
}

static void chart_curves(FILE *page, struct card card, const json_t *settings, struct axis axis)
{
    struct curve *curves = calloc(MOST_CURVES, sizeof *curves);
    struct series series[MOST_CURVES];
    size_t count = 0;
    for (size_t i = 0; curves && i < json_array_size(settings); i++) {
        const json_t *setting = json_array_get(settings, i);
        struct phrase name = name_setting(setting, axis.label);
        size_t at = 0;
        while (at < count && strcmp(curves[at].name.text, name.text) != 0)
            at++;
        if (at == MOST_CURVES || curves[at].count == MOST_POINTS) {
            card.caption = "Not every setting is drawn. The table has them all.";
            continue;
        }
        count += at == count;
        struct curve *curve = &curves[at];
        curve->name = name;
        extend_curve(curve, option_number(setting, axis.label), result_of(setting, card.title));
        series[at] = (struct series){*name.text ? curve->name.text : NULL,
                                     curve->count,
                                     curve->x,
                                     curve->y,
                                     curve->margin,
                                     STROKE_POINTS};
    }
    page_lines(page, card, &(struct line_chart){axis, {NULL, UNIT_NUMBER}, series, count});
    free(curves);
}

static void chart_bars(FILE *page, struct card card, const json_t *settings)
{
    struct phrase names[MOST_BARS];
    const char *labels[MOST_BARS];
    double means[MOST_BARS], margins[MOST_BARS];
    size_t count = 0;
    for (; count < MOST_BARS && count < json_array_size(settings); count++) {
        const json_t *setting = json_array_get(settings, count);
        names[count] = name_setting(setting, NULL);
        labels[count] = *names[count].text ? names[count].text : "mean";
        means[count] = figure(result_of(setting, card.title), "mean");
        margins[count] = fmax(figure(result_of(setting, card.title), "ci95"), 0);
    }
    if (count < json_array_size(settings))
        card.caption = "Not every setting is drawn. The table has them all.";
    struct series series = {.count = count, .y = means, .margin = margins};
    page_bars(page, card, &(struct bar_chart){{NULL, UNIT_NUMBER}, labels, count, &series, 1});
}

void write_sweep_page(FILE *page, const void *subject)
{
    const json_t *summary = subject, *settings = json_object_get(summary, "settings");
    const json_t *shown = json_object_get(summary, "shown");
    page_begin(page, phrase("%s: a sweep", figure_text(summary, "model")).text,
               describe_sweep(summary).text);
    double good = 0;
    for (size_t i = 0; i < json_array_size(settings); i++)
        good += figure(json_array_get(settings, i), "runs");
    if (good < figure(summary, "planned"))
        page_callout(page, phrase("Only %.0f of the %.0f runs gave results, because %s.", good,
                                  figure(summary, "planned"),
                                  json_is_true(json_object_get(summary, "interrupted"))
                                      ? "the sweep was interrupted"
                                      : "the others failed")
                               .text);

    struct axis axis = choose_axis(settings);
    for (size_t i = 0; i < json_array_size(shown); i++) {
        struct card card = {json_string_value(json_array_get(shown, i)),
                            .wide = json_array_size(shown) == 1};
        if (axis.label)
            chart_curves(page, card, settings, axis);
        else
            chart_bars(page, card, settings);
    }
    for (size_t i = 0; i < json_array_size(shown); i += RESULTS_IN_A_TABLE) {
        struct table table = {0};
        tabulate_means(&table, summary, i, RESULTS_IN_A_TABLE);
        page_table(page, (struct card){"Means", .wide = true}, &table);
        table_free(&table);
    }
    show_origin(page, summary);
}
