/* A network of FIFO servers with exponential times. Under FIFO a job's departure is known when it
 * arrives, so a visit is one event, and a station needs no list of its jobs. */
#include "models/common.h"
#include "models/models.h"
#include "models/queues/batches.h"
#include "models/queues/stations.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_MEAN_TICKS = 1000, DEFAULT_JOBS = 10000 };
static const double MOST_DEFAULT_TICKS = 4e9;
static const double OVERLOADED = 0.995; /* a utilization */

/* What a station has added up since time 0. Times are in ticks. */
enum { WORK, VISITS, VISIT_TIME, EXITS, EXIT_TIME, SUMS };

struct state {
    double free_at; /* a double, since a long queue can reach past any end */
    double sums[SUMS];
    uint64_t span; /* that of its last event */
};

struct history {
    struct series sums[SUMS];
};

struct queues {
    struct stations network;
    double ticks; /* in a unit */
    prn_time span;
    struct history *histories;
};

/* A station's state as it was from its last event until the start of a later span. */
struct quiet_time {
    struct state state;
    uint64_t until;
};

static const struct prn_option OPTIONS[] = {
    {"topology", "FILE.dot", NULL, "the network; by default, a small workshop"},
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
    queues->span = prn_end(sim) < SPANS ? 1 : prn_end(sim) / SPANS;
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
        prn_declare_lookahead(sim, queues->span);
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
    if (!(queues->histories = calloc(dot->vertex_count, sizeof *queues->histories)))
        return prn_sim_fail(sim, "out of memory for %u stations", dot->vertex_count);
    declare_vertices(sim, dot, sizeof(struct state));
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
    (void)state;
    const struct queues *queues = prn_shared(lp);
    const struct station *station = &queues->network.stations[prn_self(lp)];
    const prn_time entered = 0;
    for (uint64_t job = 0; job < station->jobs; job++)
        prn_schedule(lp, prn_self(lp), 0, &entered, sizeof entered);
    if (station->arrival_rate > 0)
        schedule_arrival(lp, queues, station->arrival_rate);
}

static void enter_span(prn_lp *lp, const struct queues *queues, struct state *state, prn_time now)
{
    uint64_t span = now / queues->span < SPANS ? now / queues->span : SPANS;
    if (span != state->span)
        prn_note(lp, &(struct quiet_time){*state, span}, sizeof(struct quiet_time));
    state->span = span;
}

static void route(prn_lp *lp, const struct queues *queues, struct state *state, prn_time now,
                  prn_time entered)
{
    const struct stations *network = &queues->network;
    const struct dot_vertex *vertex = &network->dot.vertices[prn_self(lp)];
    prn_time stay = whole_ticks(state->free_at - (double)now);
    double draw = prn_uniform(lp);
    for (uint32_t i = vertex->first_edge; i < vertex->first_edge + vertex->edge_count; i++) {
        if (draw < network->routes[i].threshold) {
            prn_schedule(lp, network->dot.edges[i].to,
                         stay + whole_ticks(network->routes[i].delay * queues->ticks), &entered,
                         sizeof entered);
            return;
        }
    }
    state->sums[EXITS]++;
    state->sums[EXIT_TIME] += state->free_at - (double)entered;
}

static void arrive(prn_lp *lp, void *memory, const struct prn_event *event)
{
    const struct queues *queues = prn_shared(lp);
    const struct station *station = &queues->network.stations[event->lp];
    struct state *state = memory;
    enter_span(lp, queues, state, event->time);
    if (event->size == 0)
        schedule_arrival(lp, queues, station->arrival_rate);

    double now = (double)event->time;
    double service = prn_exponential(lp, queues->ticks / station->service_rate);
    state->free_at = fmax(state->free_at, now) + service;
    state->sums[WORK] += service;
    state->sums[VISITS]++;
    state->sums[VISIT_TIME] += state->free_at - now;
    route(lp, queues, state, event->time,
          event->size ? *(const prn_time *)event->payload : event->time);
}

/* ---- Results ---- */

static void commit(prn_lp *lp, const struct prn_event *event)
{
    if (event->note_size)
        prn_record(lp, event->note, event->note_size);
}

static void finish(prn_lp *lp, const void *state)
{
    prn_record(lp, &(struct quiet_time){*(const struct state *)state, SPANS},
               sizeof(struct quiet_time));
}

static void collect(prn_sim *sim, void *shared, const struct prn_event *record)
{
    (void)sim;
    const struct queues *queues = shared;
    const struct quiet_time *quiet = record->payload;
    struct series *sums = queues->histories[record->lp].sums;
    for (uint64_t span = quiet->state.span; span < quiet->until; span++) {
        for (int sum = 0; sum < SUMS; sum++)
            sums[sum].at[span] = quiet->state.sums[sum];
        double backlog = quiet->state.free_at - (double)((span + 1) * queues->span);
        sums[WORK].at[span] -= fmax(backlog, 0);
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
        time.at[span] = (span + 1) * (double)queues->span;

    warn_of_overload(sim, queues, &time);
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
