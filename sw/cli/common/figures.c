#include "cli/common/figures.h"

#include "cli/common/console.h"
#include "report/page.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char INTERVAL[] = "_ci95";

const struct activity ACTIVITIES[ACTIVITY_COUNT] = {
    {"time_share.events", "Running events"}, {"time_share.rollback", "Rolling back"},
    {"time_share.commit", "Committing"},     {"time_share.messages", "Messages"},
    {"time_share.waiting", "Waiting"},
};

/* A row of the summary. Its remark is a second figure between two texts. */
static const struct row {
    const char *label, *path;
    enum unit unit;
    bool even_if_zero;
    struct {
        const char *before, *path, *after;
        enum unit unit;
    } remark;
} ROWS[] = {
    {"Events committed", "events_committed", UNIT_NUMBER, true, {0}},
    {"Events rolled back",
     "events_rolled_back",
     UNIT_NUMBER,
     false,
     {"in ", "rollbacks", " rollbacks", UNIT_NUMBER}},
    {"Messages", "messages", UNIT_NUMBER, false, {0}},
    {"Antimessages", "antimessages", UNIT_NUMBER, false, {0}},
    {"Control messages", "control_messages", UNIT_NUMBER, false, {0}},
    {"Null messages", "null_messages", UNIT_NUMBER, false, {0}},
    {"Cancelbacks", "cancelbacks", UNIT_NUMBER, false, {0}},
    {"LPs moved", "lps_moved", UNIT_NUMBER, false, {"in ", "moves", " moves", UNIT_NUMBER}},
    {"Rounds", "rounds", UNIT_NUMBER, false, {0}},
    {"Windows a round", "aniw", UNIT_NUMBER, false, {"of ", "anew", " events each", UNIT_NUMBER}},
    {"Order slips", "order_slips", UNIT_NUMBER, true, {0}},
    {"Saved states, mean", "saved_states_mean", UNIT_NUMBER, false, {0}},
    {"Peak memory", "peak_memory_bytes", UNIT_BYTES, false, {0}},
    {"Set-up time", "setup_seconds", UNIT_SECONDS, true, {0}},
    {"Wall time",
     "wall_seconds",
     UNIT_SECONDS,
     true,
     {"", "events_per_second", " events a second", UNIT_SCALED}},
    {"Simulated time",
     "simulated_seconds",
     UNIT_SECONDS,
     true,
     {"", "network_cycles", " network cycles", UNIT_NUMBER}},
    {"GVT lag, mean",
     "gvt_lag_ns.mean",
     UNIT_NANOSECONDS,
     false,
     {"at most ", "gvt_lag_ns.max", "", UNIT_NANOSECONDS}},
    {"Acknowledgment, mean",
     "ack_ns.mean",
     UNIT_NANOSECONDS,
     false,
     {"at most ", "ack_ns.max", "", UNIT_NANOSECONDS}},
    {"Outstanding list, mean",
     "outstanding_list.mean",
     UNIT_NUMBER,
     false,
     {"at most ", "outstanding_list.max", "", UNIT_NUMBER}},
    {"Unacknowledged list, mean",
     "unacknowledged_list.mean",
     UNIT_NUMBER,
     false,
     {"at most ", "unacknowledged_list.max", "", UNIT_NUMBER}},
    {"Batch size, mean",
     "batch_size.mean",
     UNIT_NUMBER,
     false,
     {"at most ", "batch_size.max", "", UNIT_NUMBER}},
    {"68020 instructions", "ap_instructions", UNIT_NUMBER, false, {0}},
    {"Resumed at time", "resumed_at", UNIT_NUMBER, true, {0}},
    {"Checkpoints",
     "checkpoints",
     UNIT_NUMBER,
     false,
     {"the last took ", "checkpoint_seconds", "", UNIT_SECONDS}},
};

double figure(const json_t *run, const char *path)
{
    size_t length = strcspn(path, ".");
    const json_t *value = json_object_getn(run, path, length);
    if (path[length])
        return figure(value, path + length + 1);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *figure_text(const json_t *run, const char *key)
{
    const char *text = json_string_value(json_object_get(run, key));
    return text ? text : "";
}

bool ran_in_simulated_time(const json_t *run)
{
    return json_object_get(run, "simulated_seconds") != NULL;
}

double share_undone(const json_t *run)
{
    double undone = figure(run, "events_rolled_back");
    return undone > 0 ? undone / (undone + figure(run, "events_committed")) : 0;
}

struct phrase describe_machine(const json_t *run)
{
    return phrase("%s on %s, %s", figure_text(run, "protocol"), figure_text(run, "fabric"),
                  counted(figure(run, "nodes"), "node").text);
}

static struct phrase describe_ending(const json_t *run)
{
    const char *reason = json_string_value(json_object_get(run, "end_reason"));
    double last = figure(run, "last_event_time");
    if (!reason || !strcmp(reason, "end"))
        return phrase("%s", "");
    if (isnan(last))
        return phrase("; no event ran");
    return strcmp(reason, "drained")
               ? phrase("; the model stopped after its event at time %.9g", last)
               : phrase("; the events ran out at time %.9g", last);
}

struct phrase describe_workload(const json_t *run)
{
    double end = figure(run, "end");
    const json_t *seed = json_object_get(run, "seed"); /* a string from 2^63 on */
    struct phrase digits = phrase("%" JSON_INTEGER_FORMAT, json_integer_value(seed));
    return phrase("%s, seed %s%s%s", counted(figure(run, "lps"), "LP").text,
                  json_is_string(seed) ? json_string_value(seed) : digits.text,
                  isfinite(end) ? phrase(", to time %.15g", end).text : "",
                  describe_ending(run).text);
}

struct phrase spell_value(const json_t *value)
{
    if (json_is_integer(value))
        return phrase("%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (json_is_real(value))
        return phrase("%.15g", json_real_value(value));
    return phrase("%s", json_is_string(value) ? json_string_value(value) : "");
}

struct phrase spell_options(json_t *options)
{
    struct phrase words = {""};
    const char *name;
    json_t *value;
    json_object_foreach(options, name, value)
        if (!json_is_null(value))
            words = phrase("%s%s--%s %s", words.text, *words.text ? " " : "", name,
                           spell_value(value).text);
    return words;
}

struct phrase with_margin(double value, double margin)
{
    struct phrase number = quantity(value, UNIT_NUMBER);
    if (!isfinite(value) || !isfinite(margin))
        return number;
    return phrase(
        "%s ± %s", number.text,
        (margin < 10 ? phrase("%.2g", margin) : quantity(round(margin), UNIT_NUMBER)).text);
}

/* The caller frees it. NULL if memory is out. */
static char *describe_origin(const json_t *result)
{
    char *words = NULL;
    size_t size;
    FILE *text = open_memstream(&words, &size);
    if (!text)
        return NULL;
    fputs("prn " PRN_VERSION, text);
    const char *name, *joint = ", with";
    json_t *value;
    json_object_foreach(json_object_get(result, "options"), name, value) {
        if (json_is_null(value))
            continue;
        fprintf(text, "%s --%s", joint, name);
        print_shell_word(text, json_is_string(value) ? json_string_value(value)
                                                     : spell_value(value).text);
        joint = "";
    }
    fclose(text);
    return words;
}

void print_origin(const json_t *result)
{
    char *words = describe_origin(result);
    puts(words ? words : "");
    free(words);
}

void show_origin(FILE *page, const json_t *result)
{
    char *words = describe_origin(result);
    page_paragraph(page, words ? words : "");
    free(words);
}

/* The busiest node's events, as a multiple of the mean. */
static double imbalance(const json_t *run)
{
    const json_t *nodes = json_object_get(run, "per_node");
    double most = 0;
    for (size_t i = 0; i < json_array_size(nodes); i++)
        most = fmax(most, figure(json_array_get(nodes, i), "events_committed"));
    return most * (double)json_array_size(nodes) / figure(run, "events_committed");
}

const char *advice(const json_t *run)
{
    if (figure(run, "nodes") == 1 || figure(run, "moves") > 0)
        return NULL;
    if (figure(run, "nodes") > figure(run, "lps"))
        return "There are more nodes than LPs. Try fewer --nodes.";
    if (imbalance(run) > 1.5)
        return "One node had far more than its share of the events. Try another --partition.";
    if (share_undone(run) > 0.4)
        return "Much of the work was undone. Try fewer --nodes, or another --protocol.";
    if (figure(run, "time_share.waiting") > 0.6)
        return "The nodes mostly waited. Try fewer --nodes, or another --protocol.";
    return NULL;
}

void tabulate_figures(struct table *table, const json_t *run)
{
    table_column(table, NULL, false);
    table_column(table, NULL, true);
    table_column(table, NULL, false);
    for (const struct row *row = ROWS; row < ROWS + COUNT_OF(ROWS); row++) {
        double value = figure(run, row->path);
        if (isnan(value) || (value == 0 && !row->even_if_zero))
            continue;
        double other = row->remark.path ? figure(run, row->remark.path) : NAN;
        table_cell(table, row->label);
        table_cell(table, quantity(value, row->unit).text);
        table_cell(table, isnan(other)
                              ? ""
                              : phrase("%s%s%s", row->remark.before,
                                       quantity(other, row->remark.unit).text, row->remark.after)
                                    .text);
    }
    if (json_is_true(json_object_get(run, "checked"))) {
        table_cell(table, "Checked");
        table_cell(table, "no mistake found");
        table_cell(table, "");
    }
    table_cell(table, "Digest");
    table_cell(table, figure_text(run, "digest"));
    table_cell(table, "");
}

/* A result called NAME_ci95 is shown with NAME, and not by itself. */
static bool is_interval(const json_t *results, const char *name)
{
    const char *suffix = strrchr(name, '_');
    return suffix && strcmp(suffix, INTERVAL) == 0 &&
           json_is_number(json_object_getn(results, name, (size_t)(suffix - name)));
}

static void result_cell(struct table *table, const json_t *results, const char *name)
{
    const json_t *value = json_object_get(results, name);
    const json_t *margin = json_object_get(results, phrase("%s%s", name, INTERVAL).text);
    struct phrase number = with_margin(json_is_number(value) ? json_number_value(value) : NAN,
                                       json_is_number(margin) ? json_number_value(margin) : NAN);
    table_cell(table, json_is_string(value) ? json_string_value(value) : number.text);
}

void tabulate_results(struct table *table, const json_t *run)
{
    table_column(table, NULL, false);
    table_column(table, NULL, true);
    const char *name;
    json_t *results = json_object_get(run, "results"), *value;
    json_object_foreach(results, name, value) {
        if (!json_is_object(value) && !is_interval(results, name)) {
            table_cell(table, name);
            result_cell(table, results, name);
        }
    }
}

void tabulate_group(struct table *table, const char *name, json_t *group, size_t most)
{
    const char *item, *field;
    json_t *fields, *value;
    table_column(table, name, false);
    json_object_foreach(group, item, fields)
        json_object_foreach(fields, field, value)
            if (table->width < MAX_COLUMNS && !table_has_column(table, field) &&
                !is_interval(fields, field))
                table_column(table, field, true);

    json_object_foreach(group, item, fields) {
        size_t left = json_object_size(group) - table_rows(table);
        bool is_cut = table_rows(table) == most;
        table_cell(table, is_cut ? phrase("and %zu more in --json", left).text : item);
        for (size_t column = 1; column < table->width; column++)
            result_cell(table, is_cut ? NULL : fields, table->columns[column].title);
        if (is_cut)
            break;
    }
}
