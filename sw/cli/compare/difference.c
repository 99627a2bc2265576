#include "cli/compare/difference.h"

#include "cli/common/console.h"
#include "cli/common/figures.h"
#include "cli/common/results.h"
#include "support/cells.h"
#include "support/option_names.h"
#include "support/parse.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A race may need several tries to show again. */
enum { TRIES = 3, FIRST_EVENTS = 200000, GROWTH = 8 };
/* The columns of --log-events. Its rows are in the order of the three after the first. */
enum { TIME, TICK, DEPTH, LP, SENDER, SIZE, PAYLOAD, COLUMNS };

struct log {
    struct order order;
    char path[PATH_MAX];
    FILE *file;
    char *line; /* empty at the end */
    size_t room;
};

static void read_line(struct log *log)
{
    if (getline(&log->line, &log->room, log->file) < 0 && log->line)
        *log->line = '\0';
    if (log->line)
        log->line[strcspn(log->line, "\n")] = '\0';
}

/* NULL at the end of the log. */
static json_t *read_event(const char *line, uint64_t *numbers)
{
    struct cells cells = {0};
    double time;
    bool is_whole = line && cells_split(&cells, line, ',') && cells.list.count == COLUMNS &&
                    parse_real(cells.list.items[TIME], &time);
    for (int column = TICK; is_whole && column < PAYLOAD; column++)
        is_whole = parse_integer(cells.list.items[column], &numbers[column]);
    json_t *event =
        is_whole
            ? json_pack("{sfsIsIsIsIss}", "time", time, "depth", (json_int_t)numbers[DEPTH], "lp",
                        (json_int_t)numbers[LP], "sender", (json_int_t)numbers[SENDER], "size",
                        (json_int_t)numbers[SIZE], "payload", cells.list.items[PAYLOAD])
            : NULL;
    cells_free(&cells);
    return event;
}

/* Of two events at different places, the later one may well be in both runs. */
static json_t *describe(const struct log *logs)
{
    uint64_t keys[2][COLUMNS] = {{0}};
    json_t *events[] = {read_event(logs[0].line, keys[0]), read_event(logs[1].line, keys[1])};
    for (int column = TICK; events[0] && events[1] && column <= LP; column++) {
        if (keys[0][column] != keys[1][column]) {
            int later = keys[1][column] > keys[0][column];
            json_decref(events[later]);
            events[later] = NULL;
        }
    }
    const json_t *first = events[0] ? events[0] : events[1];
    return first ? json_pack("{sOsOso?so?}", "time", json_object_get(first, "time"), "lp",
                             json_object_get(first, "lp"), "sequential", events[0], "other",
                             events[1])
                 : NULL;
}

static json_t *compare_logs(struct log *logs)
{
    json_t *difference = NULL;
    for (int i = 0; i < 2; i++)
        logs[i].file = fopen(logs[i].path, "re");
    while (logs[0].file && logs[1].file) {
        read_line(&logs[0]);
        read_line(&logs[1]);
        if (!logs[0].line || !logs[1].line || (!*logs[0].line && !*logs[1].line))
            break;
        if (strcmp(logs[0].line, logs[1].line) != 0) {
            difference = describe(logs);
            break;
        }
    }
    for (int i = 0; i < 2; i++)
        if (logs[i].file)
            fclose(logs[i].file);
    return difference;
}

static bool write_log(struct log *log, double until,
                      struct outcome (*run)(const struct order *order))
{
    struct order order = log->order;
    order.options = json_copy(order.options);
    json_object_set_new(order.options, OPTION_PREFIX "log-events", json_string_nocheck(log->path));
    json_t *time = isfinite(until) ? json_real(until) : NULL;
    char text[32] = "";
    if (json_dumpb(time, text, sizeof text - 1, JSON_ENCODE_ANY))
        json_object_set_new(order.options, OPTION_PREFIX "log-until", json_string(text));
    struct outcome outcome = run(&order);
    if (outcome.error.status)
        complain(PRN_FAILED, "cannot repeat a run with --log-events: %s", outcome.error.text);
    json_decref(time);
    json_decref(order.options);
    json_decref(outcome.figures);
    return outcome.error.status == PRN_OK && outcome.ending.cause == BY_ITSELF;
}

/* The log of a long run could fill the disk, so it covers a short time at first. */
static json_t *search(struct log *logs, const json_t *reference,
                      struct outcome (*run)(const struct order *order))
{
    double last = figure(reference, "last_event_time");
    double share = last > 0 ? FIRST_EVENTS / figure(reference, "events_committed") : 1;
    for (int tries = 0; tries < TRIES; tries += share >= 1, share *= GROWTH) {
        double until = share < 1 ? share * last : INFINITY;
        if (!write_log(&logs[0], until, run) || !write_log(&logs[1], until, run))
            return NULL;
        json_t *difference = compare_logs(logs);
        if (difference)
            return difference;
    }
    return NULL;
}

json_t *find_first_difference(struct order sequential, struct order other, const json_t *reference,
                              struct outcome (*run)(const struct order *order))
{
    const char *temporary = getenv("TMPDIR");
    char folder[PATH_MAX - 16];
    snprintf(folder, sizeof folder, "%s/prn-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    if (!mkdtemp(folder))
        return NULL;
    struct log logs[] = {{sequential}, {other}};
    for (int i = 0; i < 2; i++)
        snprintf(logs[i].path, sizeof logs[i].path, "%s/%c.csv", folder, 'a' + i);
    json_t *difference = search(logs, reference, run);
    for (int i = 0; i < 2; i++) {
        unlink(logs[i].path);
        free(logs[i].line);
    }
    rmdir(folder);
    return difference;
}

static json_t *find_change(json_t *from, const json_t *to)
{
    const char *name;
    json_t *value;
    json_object_foreach(from, name, value)
        if (!json_equal(value, json_object_get(to, name)))
            return json_string(name);
    return NULL;
}

json_t *find_other_result(const json_t *reference, const json_t *run)
{
    json_t *expected = flat_results(reference), *given = flat_results(run);
    json_t *name = find_change(expected, given);
    if (!name)
        name = find_change(given, expected);
    json_decref(expected);
    json_decref(given);
    return name;
}

static struct phrase describe_event(const json_t *event)
{
    if (!json_is_object(event))
        return phrase("no such event");
    const char *payload = figure_text(event, "payload");
    return phrase("from LP %.0f, with %s%s", figure(event, "sender"),
                  *payload ? "the payload " : "no payload", payload);
}

void print_difference(const json_t *difference)
{
    complain(PRN_FAILED,
             "the first event that differs is at LP %.0f, at time %.15g\n"
             "  sequential: %s\n"
             "  this run:   %s\n"
             "The handler that sent it depends on something outside its LP; --check may say what.",
             figure(difference, "lp"), figure(difference, "time"),
             describe_event(json_object_get(difference, "sequential")).text,
             describe_event(json_object_get(difference, "other")).text);
}
