/* A network of FIFO stations with exponential times. Under FIFO a job's departure is known when it
 * arrives, so a visit is one event, and a station needs no list of its jobs. */
#include "models/common.h"
#include "models/models.h"
#include "models/queues/batches.h"
#include "models/queues/stations.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_MEAN_TICKS = 1000, DEFAULT_JOBS = 10000, MOST_NAMED_WAITS = 32 };
enum { SPARE_SERVERS = 1 << 18, LEAST_SPARES = 64 };
static const double MOST_DEFAULT_TICKS = 4e9;
static const double OVERLOADED = 0.995; /* a utilization */

/* What a station has added up since time 0. Times are in ticks. */
enum { WORK, VISITS, VISIT_TIME, EXITS, EXIT_TIME, SUMS };

/* A copy of it is recorded when a span ends. */
struct state {
    double sums[SUMS];
    prn_time since, until; /* of its last event, and in a copy that of its next one */
    double free_at[]; /* a heap of its servers; doubles, since a queue can reach past any end */
};

struct history {
    struct series sums[SUMS];
    unsigned spans; /* that have been filled in */
};

struct queues {
    struct stations network;
    double ticks;   /* in a unit */
    prn_time *span; /* apart, since it follows --end, and a resumed run compares this struct */
    /* A resumed run may have a later end, and so other spans. For those, a station also records its
     * first so many visits, and half as many of each doubling after that. Else 0. */
    uint64_t spares;
    unsigned sojourn, first_wait; /* statistics */
    bool observes_waits;
    struct history *histories;
    bool has_inexact_spans;
};

static const struct prn_option OPTIONS[] = {
    {"topology", "FILE.dot", NULL, "the network; by default, a small workshop"},
    {"waits", "on|off", "off",
     "also keep statistics of the wait at each station, which takes longer"},
    {0},
};

static const char WORKSHOP[] = "digraph {\n"
                               "  cut [arrival_rate=1, service_rate=2]\n"
                               "  weld [service_rate=2]\n"
                               "  paint [service_rate=2.5]\n"
                               "  inspect [service_rate=4]\n"
                               "  cut -> weld -> paint -> inspect [delay=0.5]\n"
                               "  inspect -> weld [probability=0.2, delay=1]\n"
                               "}\n";

/* ---- Setting up ---- */

static prn_time whole_ticks(double ticks)
{
    return (prn_time)fmin(ticks + 0.5, 0x1p62);
}

/* A tick is short enough for the fastest rate, and the default end is long enough for the slowest
 * server and for all arrivals together, as far as 32 bits of ticks allow. */
static void declare_time(prn_sim *sim, struct queues *queues)
{
    double fastest = 0;
    double slowest = INFINITY;
    double arrivals = 0;
    for (uint32_t i = 0; i < queues->network.dot.vertex_count; i++) {
        const struct station *station = &queues->network.stations[i];
        fastest = fmax(fastest, fmax(station->arrival_rate, station->service_rate));
        slowest = fmin(slowest, station->service_rate);
        arrivals += station->arrival_rate;
    }
    if (arrivals > 0)
        slowest = fmin(slowest, arrivals);
    queues->ticks = 1;
    while (queues->ticks < LEAST_MEAN_TICKS * fastest)
        queues->ticks *= 10;
    double wanted = DEFAULT_JOBS / slowest, most = MOST_DEFAULT_TICKS / queues->ticks;
    prn_declare_time(sim, (uint64_t)queues->ticks, fmin(wanted, most));
    if (wanted > most && prn_end(sim) == whole_ticks(MOST_DEFAULT_TICKS))
        prn_warn(sim,
                 "the rates are so far apart that by the default end, %g, the slowest has had "
                 "about %.3g jobs; --end %.15g gives it %d",
                 most, most * slowest, ceil(wanted), DEFAULT_JOBS);
    *queues->span = prn_end(sim) < SPANS ? 1 : prn_end(sim) / SPANS;
}

/* An exponential service can be as short as you like, so only an edge's delay is lookahead. */
static void declare_links(prn_sim *sim, const struct queues *queues)
{
    const struct stations *network = &queues->network;
    bool any = false;
    for (uint32_t i = 0; i < network->dot.edge_count; i++) {
        const struct dot_edge *edge = &network->dot.edges[i];
        if (edge->from == edge->to)
            continue;
        prn_declare_link(sim, edge->from, edge->to,
                         whole_ticks(network->routes[i].delay * queues->ticks));
        any = true;
    }
    if (!any)
        prn_declare_lookahead(sim, *queues->span);
}

static size_t state_size(const struct station *station)
{
    return sizeof(struct state) + station->servers * sizeof(double);
}

static void declare_stations(prn_sim *sim, struct queues *queues)
{
    const struct stations *network = &queues->network;
    uint64_t servers = 0;
    declare_vertices(sim, &network->dot, state_size(&(struct station){.servers = 1}));
    for (uint32_t i = 0; i < network->dot.vertex_count; i++) {
        if (network->stations[i].servers > 1)
            prn_declare_state(sim, i, 1, state_size(&network->stations[i]));
        servers += network->stations[i].servers;
    }
    if (prn_is_resumable(sim))
        queues->spares = (uint64_t)fmax(SPARE_SERVERS / (double)servers, LEAST_SPARES);
}

static bool names_its_waits(const struct queues *queues)
{
    return queues->network.dot.vertex_count <= MOST_NAMED_WAITS;
}

static void declare_statistics(prn_sim *sim, struct queues *queues)
{
    const struct dot_graph *dot = &queues->network.dot;
    queues->sojourn = prn_declare_statistic(sim, "sojourn", PRN_SAMPLES);
    queues->first_wait = queues->sojourn + 1;
    queues->observes_waits = option_among(sim, "waits", (const char *[]){"off", "on", NULL});
    if (!queues->observes_waits)
        return;
    if (!names_its_waits(queues))
        prn_declare_statistic(sim, "wait", PRN_SAMPLES);
    for (uint32_t i = 0; names_its_waits(queues) && i < dot->vertex_count; i++) {
        char *name;
        if (asprintf(&name, "wait_at_%s", dot->vertices[i].name) < 0) {
            prn_sim_fail(sim, "out of memory");
            return;
        }
        prn_declare_statistic(sim, name, PRN_SAMPLES);
        free(name);
    }
}

static int setup(prn_sim *sim, void *shared)
{
    struct queues *queues = shared;
    const char *path = prn_text(sim, "topology");
    struct text text;
    struct error error = {0};
    int status = path ? text_read(&text, path, &error)
                      : text_decode(&text, "the workshop", WORKSHOP, sizeof WORKSHOP - 1, &error);
    if (status == PRN_OK)
        stations_parse(&queues->network, &text);
    status = pass_on(sim, &text);
    text_free(&text);
    if (status != PRN_OK)
        return status;

    const struct dot_graph *dot = &queues->network.dot;
    queues->histories = calloc(dot->vertex_count, sizeof *queues->histories);
    queues->span = malloc(sizeof *queues->span);
    if (!queues->histories || !queues->span)
        return prn_sim_fail(sim, "out of memory for %u stations", dot->vertex_count);
    declare_stations(sim, queues);
    declare_statistics(sim, queues);
    declare_time(sim, queues);
    declare_links(sim, queues);
    return prn_sim_status(sim);
}

/* ---- Simulating. An event carries the time when its job entered, or nothing for a new job. ----
 */

static void schedule_arrival(prn_lp *lp, const struct queues *queues, double rate)
{
    prn_schedule(lp, prn_self(lp), whole_ticks(prn_exponential(lp, queues->ticks) / rate), NULL, 0);
}

static void start(prn_lp *lp, void *state)
{
    ((struct state *)state)->until = UINT64_MAX;
    const struct queues *queues = prn_shared(lp);
    const struct station *station = &queues->network.stations[prn_self(lp)];
    const prn_time entered = 0;
    for (uint64_t job = 0; job < station->jobs; job++)
        prn_schedule(lp, prn_self(lp), 0, &entered, sizeof entered);
    if (station->arrival_rate > 0)
        schedule_arrival(lp, queues, station->arrival_rate);
}

static bool is_spare(const struct queues *queues, const struct state *state)
{
    uint64_t visits = (uint64_t)state->sums[VISITS], stride = 1;
    while (queues->spares && stride * queues->spares <= visits)
        stride *= 2;
    return queues->spares && visits % stride == 0;
}

static void move_on(prn_lp *lp, const struct queues *queues, struct state *state, prn_time now)
{
    if (now / *queues->span != state->since / *queues->span || is_spare(queues, state)) {
        state->until = now;
        prn_note(lp, state, state_size(&queues->network.stations[prn_self(lp)]));
        state->until = UINT64_MAX;
    }
    state->since = now;
}

/* The server that was the first to be free is now busy until `departure`. */
static void occupy_server(double *free_at, uint32_t servers, double departure)
{
    uint32_t at = 0;
    for (uint32_t child = 1; child < servers; at = child, child = 2 * at + 1) {
        child += child + 1 < servers && free_at[child + 1] < free_at[child];
        if (departure <= free_at[child])
            break;
        free_at[at] = free_at[child];
    }
    free_at[at] = departure;
}

/* Returns false if the job leaves the network. */
static bool route(prn_lp *lp, const struct queues *queues, prn_time stay, prn_time entered)
{
    const struct stations *network = &queues->network;
    const struct dot_vertex *vertex = &network->dot.vertices[prn_self(lp)];
    double draw = prn_uniform(lp);
    for (uint32_t i = vertex->first_edge; i < vertex->first_edge + vertex->edge_count; i++) {
        if (draw < network->routes[i].threshold) {
            prn_schedule(lp, network->dot.edges[i].to,
                         stay + whole_ticks(network->routes[i].delay * queues->ticks), &entered,
                         sizeof entered);
            return true;
        }
    }
    return false;
}

static void arrive(prn_lp *lp, void *memory, const struct prn_event *event)
{
    const struct queues *queues = prn_shared(lp);
    const struct station *station = &queues->network.stations[event->lp];
    struct state *state = memory;
    move_on(lp, queues, state, event->time);
    if (event->size == 0)
        schedule_arrival(lp, queues, station->arrival_rate);

    double now = (double)event->time, served = fmax(state->free_at[0], now);
    double service = prn_exponential(lp, queues->ticks / station->service_rate);
    double departure = served + service;
    occupy_server(state->free_at, station->servers, departure);
    state->sums[WORK] += service;
    state->sums[VISITS]++;
    state->sums[VISIT_TIME] += departure - now;
    if (queues->observes_waits)
        prn_observe(lp, queues->first_wait + (names_its_waits(queues) ? event->lp : 0),
                    (served - now) / queues->ticks);
    if (queues->network.is_closed)
        prn_observe(lp, queues->sojourn, (departure - now) / queues->ticks);

    prn_time entered = event->size ? *(const prn_time *)event->payload : event->time;
    if (route(lp, queues, whole_ticks(departure - now), entered))
        return;
    state->sums[EXITS]++;
    state->sums[EXIT_TIME] += departure - (double)entered;
    prn_observe(lp, queues->sojourn, (departure - (double)entered) / queues->ticks);
}

/* ---- Results ---- */

static void commit(prn_lp *lp, const struct prn_event *event)
{
    if (event->note_size)
        prn_record(lp, event->note, event->note_size);
}

static void finish(prn_lp *lp, const void *state)
{
    const struct queues *queues = prn_shared(lp);
    prn_record(lp, state, state_size(&queues->network.stations[prn_self(lp)]));
}

/* Work counts in the span in which it is done, and not in which its job came. */
static void collect(prn_sim *sim, void *shared, const struct prn_event *record)
{
    (void)sim;
    struct queues *queues = shared;
    const struct state *state = record->payload;
    struct history *history = &queues->histories[record->lp];
    uint32_t servers = queues->network.stations[record->lp].servers;
    for (; history->spans < SPANS; history->spans++) {
        prn_time end = (history->spans + 1) * *queues->span;
        if (end > state->until)
            break;
        queues->has_inexact_spans |= end <= state->since;
        for (int sum = 0; sum < SUMS; sum++)
            history->sums[sum].at[history->spans] = state->sums[sum];
        double *work = &history->sums[WORK].at[history->spans];
        for (uint32_t server = 0; server < servers; server++)
            *work -= fmax(state->free_at[server] - (double)end, 0);
        *work /= servers;
    }
}

/* Gives `name` and `name_ci95`, for a station or, with NULL, for the network. */
static void give(prn_sim *sim, const char *station, const char *name, struct estimate estimate,
                 double scale)
{
    if (!isfinite(estimate.mean))
        return;
    char interval[64];
    snprintf(interval, sizeof interval, "%s_ci95", name);
    if (station) {
        prn_result_of(sim, "stations", station, name, scale * estimate.mean);
        prn_result_of(sim, "stations", station, interval, scale * estimate.half_width);
    } else {
        prn_result(sim, name, scale * estimate.mean);
        prn_result(sim, interval, scale * estimate.half_width);
    }
}

static struct series over_all_stations(const struct queues *queues, int sum)
{
    struct series total = {0};
    for (uint32_t i = 0; i < queues->network.dot.vertex_count; i++)
        for (int span = 0; span < SPANS; span++)
            total.at[span] += queues->histories[i].sums[sum].at[span];
    return total;
}

/* Where jobs keep coming, a server that never rests is not keeping up with them. */
static void warn_of_overload(prn_sim *sim, const struct queues *queues, const struct series *time)
{
    const struct stations *network = &queues->network;
    bool has_arrivals = false;
    for (uint32_t i = 0; i < network->dot.vertex_count; i++)
        has_arrivals |= network->stations[i].arrival_rate > 0;
    for (uint32_t i = 0; has_arrivals && i < network->dot.vertex_count; i++) {
        if (estimate_ratio(&queues->histories[i].sums[WORK], time).mean > OVERLOADED) {
            prn_warn(sim,
                     "vertex '%s' was hardly ever idle; if its queue keeps growing, the means "
                     "depend on --end and their intervals do not hold",
                     network->dot.vertices[i].name);
            return;
        }
    }
}

static int report(prn_sim *sim, void *shared)
{
    const struct queues *queues = shared;
    const struct stations *network = &queues->network;
    struct series time;
    for (int span = 0; span < SPANS; span++)
        time.at[span] = (span + 1) * (double)*queues->span;

    warn_of_overload(sim, queues, &time);
    if (queues->has_inexact_spans)
        prn_warn(sim, "this long run was resumed with a later --end, so its batches end a few "
                      "visits late, and its results differ slightly from those of an unbroken run");
    struct series visits = over_all_stations(queues, VISITS);
    if (visits.at[0] > 0 && visits.at[BATCHES] == visits.at[0])
        prn_warn(sim,
                 "no job came to a station after the warm-up, which ends at time %.15g, so only "
                 "the statistics describe the run",
                 (double)*queues->span / queues->ticks);
    struct series jobs = over_all_stations(queues, network->is_closed ? VISITS : EXITS);
    struct series stays = over_all_stations(queues, network->is_closed ? VISIT_TIME : EXIT_TIME);
    give(sim, NULL, "mean_sojourn", estimate_ratio(&stays, &jobs), 1 / queues->ticks);
    for (uint32_t i = 0; i < network->dot.vertex_count; i++) {
        const char *name = network->dot.vertices[i].name;
        const struct series *sums = queues->histories[i].sums;
        give(sim, name, "utilization", estimate_ratio(&sums[WORK], &time), 1);
        give(sim, name, "visit_rate", estimate_ratio(&sums[VISITS], &time), queues->ticks);
        give(sim, name, "mean_jobs", estimate_ratio(&sums[VISIT_TIME], &time), 1);
        give(sim, name, "mean_sojourn", estimate_ratio(&sums[VISIT_TIME], &sums[VISITS]),
             1 / queues->ticks);
    }
    return PRN_OK;
}

static void cleanup(void *shared)
{
    struct queues *queues = shared;
    stations_free(&queues->network);
    free(queues->histories);
    free(queues->span);
}

const struct prn_model queues_model = {
    .size = sizeof(struct prn_model),
    .name = "queues",
    .summary = "a queueing network or supply chain, described in a DOT file",
    .options = OPTIONS,
    .shared_size = sizeof(struct queues),
    .setup = setup,
    .start = start,
    .event = arrive,
    .commit = commit,
    .finish = finish,
    .collect = collect,
    .report = report,
    .cleanup = cleanup,
};
