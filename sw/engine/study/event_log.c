#include "engine/study/study.h"
#include "support/csv.h"
#include "support/parse.h"
#include "support/replace.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

enum { SHOWN_BYTES = 32 };

/* Its key has the time, the depth and the LP. A payload is cut off after its own size. */
struct logged {
    uint32_t sender, size;
    unsigned char payload[SHOWN_BYTES];
    uint64_t hash; /* of a payload that is longer */
};

static bool choose_range(prn_sim *sim, char *range)
{
    char *dots = strstr(range, "..");
    if (dots)
        *dots = '\0';
    uint64_t first, last;
    if (!parse_integer(range, &first) || !parse_integer(dots ? dots + 2 : range, &last) ||
        first > last)
        return false;
    if (last >= sim->lps)
        prn_refuse(sim, "--log-lps names LP %" PRIu64 ", but the last is %" PRIu32, last,
                   sim->lps - 1);
    else
        memset(sim->study->log.of_lp + first, true, last - first + 1);
    return true;
}

static void choose_lps(prn_sim *sim, const char *list)
{
    char *copy = strdup(list);
    if (!copy || !(sim->study->log.of_lp = calloc(sim->lps, sizeof(bool))))
        simulation_out_of_memory(sim);
    for (char *rest = copy, *range; !sim->error.status && (range = strsep(&rest, ","));) {
        if (!choose_range(sim, range + strspn(range, " ")))
            prn_refuse(sim, "--log-lps takes LPs and ranges of them, such as 3,7..9, not '%s'",
                       list);
    }
    free(copy);
}

int event_log_open(prn_sim *sim)
{
    struct event_log *log = &sim->study->log;
    sim->logs_events = options_given(&sim->options, "log-events") && !sim->study->is_rerun;
    log->path = study_output(sim, "log-events");
    log->from = study_time(sim, "log-from", 0);
    log->until = study_time(sim, "log-until", UINT64_MAX);
    if (log->from >= log->until)
        prn_refuse(sim, "--log-until must be later than --log-from");
    if (options_given(&sim->options, "log-lps"))
        choose_lps(sim, options_text(&sim->options, "log-lps"));
    return sim->error.status;
}

void event_log_add(struct worker *worker, const struct event *event)
{
    struct event_log *log = &worker->sim->study->log;
    if (event->time < log->from || event->time >= log->until ||
        (log->of_lp && !log->of_lp[event->target]))
        return;
    /* Such a model's payloads are no part of its digest either. */
    size_t size = worker->sim->external ? 0 : event->size;
    struct logged entry = {event->sender, event->size};
    memcpy(entry.payload, event->payload, size < SHOWN_BYTES ? size : SHOWN_BYTES);
    size_t kept = size > SHOWN_BYTES ? sizeof entry : offsetof(struct logged, payload) + size;
    if (size > SHOWN_BYTES)
        entry.hash = XXH3_64bits(event->payload, size);
    struct spool_item head = {event->time, (uint64_t)event->depth << 32 | event->target, kept};
    records_add(worker, &log->entries, &worker->logged, &head, &entry);
}

int event_log_gather(struct worker *worker)
{
    return worker->sim->logs_events
               ? records_gather(worker, &worker->sim->study->log.entries, &worker->logged)
               : PRN_OK;
}

struct printer {
    const prn_sim *sim;
    FILE *out;
};

static int print_entry(void *context, const struct spool_item *item)
{
    const struct printer *printer = context;
    FILE *out = printer->out;
    struct logged entry = {0};
    memcpy(&entry, item->bytes, item->size);
    csv_print_number(out, simulation_units(printer->sim, item->major));
    fprintf(out, ",%" PRIu64 ",%" PRIu32 ",%" PRIu32 ",%" PRIu32 ",%" PRIu32 ",", item->major,
            (uint32_t)(item->minor >> 32), (uint32_t)item->minor, entry.sender, entry.size);
    for (size_t i = 0; i < SHOWN_BYTES && offsetof(struct logged, payload) + i < item->size; i++) {
        putc_unlocked("0123456789abcdef"[entry.payload[i] >> 4], out);
        putc_unlocked("0123456789abcdef"[entry.payload[i] & 15], out);
    }
    if (item->size == sizeof entry)
        fprintf(out, "..%016" PRIx64, entry.hash);
    putc_unlocked('\n', out);
    return ferror_unlocked(out) ? PRN_FAILED : PRN_OK;
}

int event_log_write(prn_sim *sim)
{
    struct event_log *log = &sim->study->log;
    struct replacement file;
    if (!log->path || replace_begin(&file, log->path, &sim->error))
        return sim->error.status;
    fputs("time,tick,depth,lp,sender,size,payload\n", file.stream);
    spool_visit(&log->entries.spool, print_entry, &(struct printer){sim, file.stream}, &sim->error);
    spool_clear(&log->entries.spool);
    if (sim->error.status)
        replace_abandon(&file);
    else
        replace_commit(&file, &sim->error);
    return sim->error.status;
}

void event_log_free(struct event_log *log)
{
    free(log->of_lp);
    spool_clear(&log->entries.spool);
}
