/* An epidemic on a contact graph. People fall ill, meet their contacts for some days, and recover
 * for good. Only the front of the wave has work to do, so the load drifts across the LPs.
 *
 *     epidemic --contacts edges.txt     each line has two people's numbers, as in SNAP's files
 *     epidemic --people 100000          people along a road, each in touch with some nearby */
#define _POSIX_C_SOURCE 200809L /* for getline() */
#include <errno.h>
#include <math.h>
#include <prn/sim.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Ticks are seconds, and `--end` is in days. */
enum { DAY = 86400, MEETING = 3600, ROAD_CONTACTS = 4 };
enum kind { EXPOSE, MEET };
enum tally { INFECTED, EXPOSURES };

struct contact {
    uint32_t from, to;
};

struct population {
    uint32_t people, first_case;
    struct contact *contacts; /* each in both directions, and sorted once all are known */
    size_t count, capacity;
    size_t *first; /* of each person's contacts */
    double gap, illness, risk;
};

struct person {
    prn_time recovery; /* 0 until infected */
    uint64_t exposures;
};

static int add_contact(prn_sim *sim, struct population *all, uint32_t one, uint32_t other)
{
    if (all->count == all->capacity) {
        all->capacity = 2 * all->capacity + 1024;
        struct contact *more = realloc(all->contacts, all->capacity * sizeof *more);
        if (!more)
            return prn_refuse(sim, "out of memory after %zu contacts", all->count / 2);
        all->contacts = more;
    }
    all->contacts[all->count++] = (struct contact){one, other};
    all->contacts[all->count++] = (struct contact){other, one};
    uint32_t last = one > other ? one : other;
    all->people = last < all->people ? all->people : last + 1;
    return PRN_OK;
}

/* Reads one person's number, and steps over the separators before it. */
static bool read_person(char **text, uint32_t *person)
{
    static const char SEPARATORS[] = " \t,;\"\r\n";
    char *digits = *text + strspn(*text, SEPARATORS);
    unsigned long number = strtoul(digits, text, 10);
    *person = (uint32_t)number;
    return *text > digits && number < PRN_MAX_LPS && strchr(SEPARATORS, **text);
}

/* Comments, blank lines, a header and further columns are skipped. */
static void read_contacts(prn_sim *sim, struct population *all, const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file) {
        prn_refuse(sim, "%s: %s", path, strerror(errno));
        return;
    }
    char *line = NULL;
    size_t room = 0;
    for (size_t number = 1, rows = 0; !prn_sim_status(sim) && getline(&line, &room, file) > 0;
         number++) {
        char *text = strncmp(line, "\xef\xbb\xbf", 3) ? line : line + 3; /* a byte order mark */
        text += strspn(text, " \t,;\"\r\n");
        if (strchr("#%", *text))
            continue;
        bool header = rows++ == 0 && !strchr("+-0123456789", *text);
        uint32_t one, other;
        if (read_person(&text, &one) && read_person(&text, &other))
            add_contact(sim, all, one, other);
        else if (!header)
            prn_refuse(sim, "%s:%zu: expected two numbers from 0 to %u, in ASCII or UTF-8", path,
                       number, PRN_MAX_LPS - 1);
    }
    if (ferror(file) || !all->count)
        prn_refuse(sim, "%s: %s", path, ferror(file) ? strerror(errno) : "found no contacts");
    free(line);
    fclose(file);
}

/* The distances are scattered by a multiplicative hash, so the road is the same for every seed. */
static void build_road(prn_sim *sim, struct population *all)
{
    uint32_t people = (uint32_t)prn_integer(sim, "people", 2, PRN_MAX_LPS);
    uint64_t reach = prn_integer(sim, "reach", 1, PRN_MAX_LPS);
    for (uint32_t person = 1; person < people && !prn_sim_status(sim); person++)
        for (uint32_t i = 0; i < ROAD_CONTACTS; i++) {
            uint32_t scattered = (person * ROAD_CONTACTS + i) * 2654435761U;
            uint64_t distance = 1 + (scattered * (reach < person ? reach : person) >> 32);
            add_contact(sim, all, person, person - (uint32_t)distance);
        }
}

/* A counting sort, by the person whose contacts they are. */
static void index_contacts(prn_sim *sim, struct population *all)
{
    struct contact *sorted = malloc(all->count * sizeof *sorted);
    all->first = calloc(all->people + 1, sizeof *all->first);
    if (!sorted || !all->first) {
        free(sorted);
        prn_refuse(sim, "out of memory for %u people", all->people);
        return;
    }
    for (size_t i = 0; i < all->count; i++)
        all->first[all->contacts[i].from]++;
    for (uint32_t person = 1; person <= all->people; person++)
        all->first[person] += all->first[person - 1];
    for (size_t i = 0; i < all->count; i++)
        sorted[--all->first[all->contacts[i].from]] = all->contacts[i];
    free(all->contacts);
    all->contacts = sorted;
}

static int setup(prn_sim *sim, void *shared)
{
    struct population *all = shared;
    const char *path = prn_text(sim, "contacts");
    if (path)
        read_contacts(sim, all, path);
    else
        build_road(sim, all);
    if (prn_sim_status(sim) || !all->count)
        return prn_sim_status(sim);
    index_contacts(sim, all);
    all->first_case = (uint32_t)prn_integer(sim, "first-case", 0, all->people - 1);
    all->gap = DAY / prn_real(sim, "meetings", 0.001, 1000);
    all->illness = DAY * prn_real(sim, "illness", 0.001, 1000);
    all->risk = prn_real(sim, "risk", 0, 1);

    prn_declare_lps(sim, all->people, sizeof(struct person));
    prn_declare_time(sim, DAY, INFINITY);
    prn_declare_lookahead(sim, MEETING);
    return prn_sim_status(sim);
}

static void send(prn_lp *lp, uint32_t to, prn_time delay, uint32_t kind)
{
    prn_schedule(lp, to, delay, &kind, sizeof kind);
}

static void plan_meeting(prn_lp *lp, const struct person *person, prn_time now)
{
    const struct population *all = prn_shared(lp);
    prn_time delay = (prn_time)prn_exponential(lp, all->gap);
    if (now + delay < person->recovery)
        send(lp, prn_self(lp), delay, MEET);
}

static void infect(prn_lp *lp, struct person *person, prn_time now)
{
    const struct population *all = prn_shared(lp);
    person->recovery = now + 1 + (prn_time)prn_gamma(lp, 4, all->illness / 4);
    plan_meeting(lp, person, now);
}

static void start(prn_lp *lp, void *state)
{
    if (prn_self(lp) == ((const struct population *)prn_shared(lp))->first_case)
        infect(lp, state, 0);
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    const struct population *all = prn_shared(lp);
    struct person *person = state;
    if (*(const uint32_t *)event->payload == EXPOSE) {
        person->exposures++;
        if (!person->recovery && prn_uniform(lp) < all->risk)
            infect(lp, person, event->time);
        return;
    }
    size_t first = all->first[event->lp], count = all->first[event->lp + 1] - first;
    if (count)
        send(lp, all->contacts[first + prn_below(lp, count)].to, MEETING, EXPOSE);
    plan_meeting(lp, person, event->time);
}

static void finish(prn_lp *lp, const void *state)
{
    const struct person *person = state;
    prn_tally(lp, INFECTED, person->recovery != 0);
    prn_tally(lp, EXPOSURES, person->exposures);
}

static int report(prn_sim *sim, void *shared)
{
    prn_result(sim, "people", ((const struct population *)shared)->people);
    prn_result(sim, "infected", (double)prn_total(sim, INFECTED));
    prn_result(sim, "exposures", (double)prn_total(sim, EXPOSURES));
    return PRN_OK;
}

static void cleanup(void *shared)
{
    struct population *all = shared;
    free(all->contacts);
    free(all->first);
}

static const struct prn_option OPTIONS[] = {
    {"contacts", "FILE", NULL, "edge list of who meets whom; without it, people live along a road"},
    {"people", "N", "20000", "people along the road"},
    {"reach", "N", "1000", "how far along the road a contact may live"},
    {"first-case", "N", "0", "the person who is ill at the start"},
    {"meetings", "RATE", "10", "meetings of an ill person each day"},
    {"illness", "DAYS", "7", "mean length of the illness"},
    {"risk", "P", "0.1", "chance that a meeting infects"},
    {0},
};

static const struct prn_model EPIDEMIC = {
    .size = sizeof EPIDEMIC,
    .name = "epidemic",
    .options = OPTIONS,
    .shared_size = sizeof(struct population),
    .setup = setup,
    .start = start,
    .event = event,
    .finish = finish,
    .report = report,
    .cleanup = cleanup,
};

int main(int argc, char **argv)
{
    return prn_main(&EPIDEMIC, argc, argv);
}
