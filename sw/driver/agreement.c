#include "driver/agreement.h"

#include "driver/topology.h"

#include <inttypes.h>
#include <stdio.h>

static const char ABSENT[] = "none";

static void append(prn_system *system, struct terms *terms, const char *bytes, size_t size)
{
    if (!size)
        return;
    if (!ARRAY_RESERVE(&terms->text, terms->text.count + size)) {
        system_out_of_memory(system);
        return;
    }
    memcpy(terms->text.items + terms->text.count, bytes, size);
    terms->text.count += size;
}

static void add(prn_system *system, struct terms *terms, const char *what, const char *value)
{
    value = value ? value : ABSENT;
    append(system, terms, what, strlen(what) + 1);
    append(system, terms, value, strlen(value) + 1);
}

int prn_agree(prn_system *system, const char *what, const char *value)
{
    if (system->nodes)
        return system_fail(system, PRN_INVALID, "prn_agree() belongs before the run");
    add(system, &system->terms, what, value);
    return system_status(system);
}

/* Each process has its own way to a bus, and its own handle of a communicator. */
struct terms agreement_terms(prn_system *system)
{
    struct terms terms = {0};
    char name[64], number[sizeof "18446744073709551615"];
    (void)snprintf(number, sizeof number, "%" PRIu64, system->settings.seed);
    for (const struct prn_option *option = prn_options(); option->name; option++) {
        (void)snprintf(name, sizeof name, "--%s", option->name);
        if (strcmp(option->name, "seed") == 0)
            add(system, &terms, name, number);
        else if (strcmp(option->name, "bus") == 0)
            add(system, &terms, name, prn_get(system, "bus") || system->bus.read ? "a core" : NULL);
        else if (strcmp(option->name, "bus-stride") != 0 &&
                 strcmp(option->name, "communicator") != 0)
            add(system, &terms, name, prn_get(system, option->name));
    }
    append(system, &terms, system->terms.text.items, system->terms.text.count);
    (void)snprintf(number, sizeof number, "%016" PRIx64, topology_checksum(system->topology));
    add(system, &terms, "the checksum of their links and masks", number);
    return terms;
}

/* The text at `*at`, which moves on past it. */
static const char *next_text(const struct terms *terms, size_t *at)
{
    if (*at == terms->text.count)
        return "";
    const char *text = terms->text.items + *at;
    *at += strlen(text) + 1;
    return text;
}

static const char *value_of(const struct terms *terms, const char *what)
{
    for (size_t at = 0; at < terms->text.count;) {
        const char *name = next_text(terms, &at), *value = next_text(terms, &at);
        if (strcmp(name, what) == 0)
            return value;
    }
    return NULL;
}

static int differ(prn_system *system, const char *what, const char *first, const char *own)
{
    return system_fail(system, PRN_INVALID, "ranks 0 and %u differ in %s: %.300s and %.300s",
                       system->first_local, what, first, own);
}

int agreement_check(prn_system *system, const struct terms *own, const struct terms *first)
{
    for (size_t here = 0, there = 0; here < own->text.count || there < first->text.count;) {
        const char *own_name = next_text(own, &here), *own_value = next_text(own, &here);
        const char *name = next_text(first, &there), *value = next_text(first, &there);
        if (strcmp(name, own_name) == 0) {
            if (strcmp(value, own_value) != 0)
                return differ(system, name, value, own_value);
        } else if (*name && !value_of(own, name)) {
            return differ(system, name, value, ABSENT);
        } else if (*own_name && !value_of(first, own_name)) {
            return differ(system, own_name, ABSENT, own_value);
        } else {
            return differ(system, "the order of their calls to prn_agree()", name, own_name);
        }
    }
    return system_status(system);
}
