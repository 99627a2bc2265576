#include "engine/protocol.h"
#include "engine/study/study.h"
#include "support/address_space.h"
#include "support/option_names.h"
#include "support/parse.h"
#include "support/random.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

struct fact {
    const char *name, *value;
    uint64_t contents; /* the checksum of the file that the value names, or 0 */
    bool is_certain;
};

static void put_fact(struct words *facts, struct fact fact)
{
    words_put_text(facts, fact.name);
    words_put_text(facts, fact.value);
    words_put(facts, fact.contents);
    words_put(facts, fact.is_certain);
}

static bool get_fact(struct word_reader *reader, struct fact *fact)
{
    if (!reader_has_more(reader))
        return false;
    fact->name = words_get_text(reader);
    fact->value = words_get_text(reader);
    fact->contents = words_get(reader);
    fact->is_certain = words_get(reader);
    reader->failed |= !fact->name || !fact->value;
    return !reader->failed;
}

static void put_number(struct words *facts, const char *name, uint64_t number)
{
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, number);
    put_fact(facts, (struct fact){name, text, 0, true});
}

static void put_checksum(struct words *facts, const char *name, uint64_t checksum, bool is_certain)
{
    put_fact(facts, (struct fact){name, "", checksum | 1, is_certain});
}

/* Where an output goes changes nothing, but whether there is one may change what is recorded. */
static void put_options(struct words *facts, prn_sim *sim, bool of_model)
{
    const struct options *options = of_model ? &sim->model_options : &sim->options;
    for (const struct prn_option *option = options->table; option && option->name; option++) {
        const char *value = options_text(options, option->name);
        char name[128];
        double number;
        snprintf(name, sizeof name, "--%s%s",
                 !of_model && options_find(sim->model.options, option->name) ? OPTION_PREFIX : "",
                 option->name);
        struct fact fact = {name, value ? value : "none", 0, true};
        if (value && option_is_output(option, of_model))
            fact.value = "a file";
        else if (value && of_model && !parse_real(value, &number))
            fact.contents = inputs_checksum(&sim->study->inputs, value);
        put_fact(facts, fact);
    }
}

static bool is_an_option(const struct options *options, const char *path)
{
    for (const struct prn_option *option = options->table; option && option->name; option++) {
        const char *value = options_text(options, option->name);
        if (value && !strcmp(basename(value), path))
            return true;
    }
    return false;
}

static void put_files(struct words *facts, const prn_sim *sim, struct inputs *inputs)
{
    bool has_more = inputs->bytes_read > inputs->bytes_known && inputs->bytes_read != UINT64_MAX;
    for (size_t i = 0; has_more && !sim->asked_local && i < inputs->opened.count; i++) {
        const char *path = inputs->opened.items[i];
        if (is_an_option(&sim->model_options, path) || is_an_option(&sim->options, path))
            continue;
        char name[300];
        snprintf(name, sizeof name, "the file %s", path);
        uint64_t contents = inputs_checksum(inputs, path);
        if (contents)
            put_checksum(facts, name, contents, true);
    }
}

static uint64_t checksum_without_pointers(const prn_sim *sim)
{
    struct address_space space = {0};
    bool is_low = !looks_like_address((uintptr_t)sim->shared); /* the program has a fixed address */
    uint64_t checksum = 0;
    for (size_t i = 0; i < (sim->model.shared_size + 7) / 8; i++) {
        uint64_t word = ((const uint64_t *)sim->shared)[i];
        if (word && !looks_like_address(word) && !(is_low && address_space_find(&space, word)))
            checksum += random_stream(word, i);
    }
    free(space.mappings.items);
    return checksum;
}

static void put_declarations(struct words *facts, const prn_sim *sim)
{
    const struct statistics *statistics = &sim->study->statistics;
    uint64_t names = 0;
    for (size_t i = 0; i < statistics->declared.count; i++) {
        const struct statistic *statistic = &statistics->declared.items[i];
        names =
            XXH3_64bits_withSeed(statistic->name, strlen(statistic->name), names) + statistic->kind;
    }
    put_number(facts, "the number of LPs", sim->lps);
    put_number(facts, "the size of a state", sim->state_size);
    put_checksum(facts, "the sizes of the states",
                 sim->state_sizes ? XXH3_64bits(sim->state_sizes, sim->lps * sizeof(uint32_t)) : 0,
                 true);
    put_number(facts, "the size of `shared`", sim->model.shared_size);
    put_number(facts, "the ticks in a unit of time", sim->ticks_per_unit);
    if (!sim->asked_local)
        put_checksum(facts, "the links", sim->links.fingerprint, true);
    put_checksum(facts, "the statistics", random_mix(names), true);
    put_number(facts, "the interval, in ticks", statistics->interval);
    put_number(facts, "the warm-up, in ticks", statistics->warm_up);
}

static bool is_wanted(const prn_sim *sim)
{
    return sim->resumable || prn_is_distributed(sim->system);
}

int identity_watch_setup(prn_sim *sim)
{
    if (is_wanted(sim))
        inputs_begin(&sim->study->inputs);
    int status = sim->model.setup(sim, sim->shared);
    if (is_wanted(sim))
        inputs_end(&sim->study->inputs);
    return status;
}

/* `shared` may hold what is no matter, such as the time of day. So a difference there is certain
 * only if setup has read something that could not be compared. */
int identity_make(prn_sim *sim)
{
    struct inputs *inputs = &sim->study->inputs;
    struct words *facts = &sim->study->identity;
    if (!is_wanted(sim))
        return PRN_OK;
    put_fact(facts, (struct fact){"the model", sim->model.name, 0, true});
    put_number(facts, "--seed", sim->seed);
    put_options(facts, sim, true);
    put_files(facts, sim, inputs);
    put_declarations(facts, sim);
    if (!sim->asked_local)
        put_checksum(facts, "what setup put in `shared`", checksum_without_pointers(sim),
                     inputs->bytes_read > inputs->bytes_known && inputs->bytes_read != UINT64_MAX);
    return facts->failed ? simulation_out_of_memory(sim) : PRN_OK;
}

/* ---- Comparing ---- */

static bool find_fact(struct word_reader facts, const char *name, struct fact *fact)
{
    while (get_fact(&facts, fact)) {
        if (!strcmp(fact->name, name))
            return true;
    }
    return false;
}

const char *identity_find(struct word_reader facts, const char *name)
{
    struct fact fact;
    return find_fact(facts, name, &fact) ? fact.value : NULL;
}

static bool values_agree(const char *a, const char *b)
{
    uint64_t i, j;
    double x, y;
    if (parse_integer(a, &i) && parse_integer(b, &j))
        return i == j;
    return !strcmp(a, b) || (parse_real(a, &x) && parse_real(b, &y) && x == y);
}

struct difference identity_compare(const struct words *own, struct word_reader *other)
{
    struct difference found = {0};
    for (struct fact a, b; !found.is_certain && get_fact(other, &b);) {
        if (!find_fact(reader_of(own->items, words_bytes(own)), b.name, &a) ||
            (a.contents && b.contents ? a.contents == b.contents : values_agree(a.value, b.value)))
            continue;
        found.is_certain = a.is_certain && b.is_certain;
        if (!*a.value)
            snprintf(found.text, sizeof found.text, "%s", a.name);
        else if (!strcmp(a.value, b.value))
            snprintf(found.text, sizeof found.text, "the contents of %s %.150s", a.name, a.value);
        else
            snprintf(found.text, sizeof found.text, "%s: %.120s and %.120s", a.name, a.value,
                     b.value);
    }
    return found;
}

/* ---- Between ranks ---- */

struct ranks {
    prn_sim *sim;
    struct words facts;
    bool warned;
};

static void compare_rank(void *context, unsigned from, const void *data, size_t size)
{
    struct ranks *ranks = context;
    struct word_reader reader = reader_of(data, size);
    struct difference found = identity_compare(&ranks->facts, &reader);
    char text[ERROR_SIZE];
    snprintf(text, sizeof text, "ranks 0 and %u differ in %s", from, found.text);
    if (found.is_certain)
        prn_abandon(ranks->sim->system, PRN_INVALID, text);
    else if (*found.text && !ranks->warned)
        prn_warn(ranks->sim, "%s; if handlers read that, the result is wrong", text);
    ranks->warned |= *found.text != '\0';
}

static uint64_t checksum_of_placement(const prn_sim *sim)
{
    const struct placement *placement = &sim->placement;
    uint64_t checksum = XXH3_64bits(placement->first, sizeof placement->first);
    return placement->lp_in ? XXH3_64bits_withSeed(placement->lp_in,
                                                   sim->lps * sizeof *placement->lp_in, checksum)
                            : checksum;
}

/* Causes come before what follows from them. The driver compares its own options. */
int identity_compare_ranks(struct worker *worker)
{
    prn_sim *sim = worker->sim;
    if (!prn_is_distributed(sim->system))
        return PRN_OK;
    const struct words *identity = &sim->study->identity;
    struct ranks ranks = {sim};
    struct words *facts = &ranks.facts;
    put_fact(facts, (struct fact){"the version of prn", PRN_VERSION, 0, true});
    for (size_t i = 0; i < identity->count; i++)
        words_put(facts, identity->items[i]);
    put_options(facts, sim, false);
    put_number(facts, "the lookahead", sim->links.lookahead);
    put_number(facts, "the end, in ticks", sim->end);
    put_checksum(facts, "the partition", checksum_of_placement(sim), true);
    put_checksum(facts, "the contents of --resume", sim->study->checkpoints.resumed.checksum, true);
    int status = facts->failed ? prn_fail(worker->node, OUT_OF_MEMORY)
                               : prn_gather(worker->node, facts->items, words_bytes(facts),
                                            compare_rank, &ranks);
    free(facts->items);
    return status;
}
