/* Any file is refused or resumed. So is a real checkpoint with bytes changed and its checksums made
 * good again, which reaches the readers of the sections. Its model has one LP and no blocks, since
 * nothing but the checksums keeps addresses in a checkpoint from overlapping. */
#include "engine/study/checkpoint_file.h"
#include "fuzz.h"

#include <prn/sim.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LARGEST = 1 << 16 };

static int setup(prn_sim *sim, void *shared)
{
    (void)shared;
    prn_declare_lps(sim, 1, sizeof(uint64_t));
    prn_declare_statistic(sim, "level", PRN_LEVEL);
    prn_declare_statistic(sim, "samples", PRN_SAMPLES);
    prn_declare_interval(sim, 4);
    return prn_sim_status(sim);
}

static void start(prn_lp *lp, void *state)
{
    prn_schedule(lp, 0, 1, state, sizeof(uint64_t));
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    prn_observe(lp, event->time % 2, prn_normal(lp, 0, 1));
    start(lp, state);
}

static void commit(prn_lp *lp, const struct prn_event *event)
{
    prn_record(lp, event->payload, event->size);
}

static void collect(prn_sim *sim, void *shared, const struct prn_event *record)
{
    (void)sim;
    *(uint64_t *)shared += record->size;
}

static bool done(prn_sim *sim, void *shared, prn_time now)
{
    *(uint64_t *)shared = now;
    return prn_quantile(sim, 0, 0.5) > 100;
}

static int run(const char *option, const char *path, const char *end)
{
    static const struct prn_model MODEL = {.size = sizeof MODEL,
                                           .shared_size = sizeof(uint64_t),
                                           .setup = setup,
                                           .start = start,
                                           .event = event,
                                           .commit = commit,
                                           .collect = collect,
                                           .done = done};
    prn_sim *sim = prn_sim_new(&MODEL);
    prn_sim_set(sim, "protocol", "sequential");
    prn_sim_set(sim, "memory", "256K");
    prn_sim_set(sim, "end", end);
    prn_sim_set(sim, option, path);
    int status = prn_sim_run(sim);
    assert(status ? *prn_sim_error(sim) : prn_sim_json(sim) != NULL);
    prn_sim_free(sim);
    return status;
}

static size_t make_checkpoint(uint64_t *words)
{
    char path[] = "/tmp/prn-fuzz-XXXXXX";
    close(mkstemp(path));
    assert(run("checkpoint", path, "10") == PRN_OK && run("resume", path, "20") == PRN_OK);
    FILE *file = fopen(path, "r");
    size_t count = fread(words, sizeof *words, LARGEST / sizeof *words, file);
    fclose(file);
    unlink(path);
    return count;
}

/* Each three bytes of `changes` are a place and its new byte. */
static void write_changed(FILE *out, const uint8_t *changes, size_t size)
{
    static uint64_t original[LARGEST / sizeof(uint64_t)], changed[LARGEST / sizeof(uint64_t)];
    static size_t count;
    if (!count)
        count = make_checkpoint(original);
    memcpy(changed, original, count * sizeof *changed);
    for (; size >= 3; size -= 3, changes += 3)
        ((uint8_t *)changed)[(changes[0] << 8 | changes[1]) % (count * 8)] = changes[2];

    struct section_writer writer = sections_begin(out);
    for (size_t at = 2; at < count; at += 3 + original[at + 1] / 8) {
        size_t bytes = changed[at + 1] < original[at + 1] ? changed[at + 1] : original[at + 1];
        section_write(&writer, changed[at] % SECTION_KINDS, changed + at + 2, bytes / 8 * 8);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    FILE *file = fdopen(memfd_create("checkpoint", 0), "w");
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fileno(file));
    if (size && bytes[0] == 'p')
        fwrite(bytes, 1, size, file);
    else
        write_changed(file, bytes, size);
    fflush(file);
    run("resume", path, "20");
    fclose(file);
    return 0;
}
