/* Queues whose customers give up. Each has a source and a station with one server, and a customer
 * who waits has a timer. The run may stop itself once it knows the mean length well enough. */
#include <math.h>
#include <prn/sim.h>

enum { TICKS = 1000000, WALK = TICKS / 2 };
enum kind { BIRTH, ARRIVAL, DEPARTURE, IMPATIENCE };

struct reneging {
    uint32_t queues;
    double arrival, service, patience, precision;
    unsigned length, gave_up, wait;
    uint64_t looks, arrivals_at_last_look;
};

struct customer {
    struct customer *next;
    uint64_t ticket;
    prn_time came;
    prn_timer timer;
};

struct station {
    struct customer *first; /* who is being served */
    uint64_t tickets, length;
};

struct message {
    uint64_t kind, ticket;
};

static const struct prn_option OPTIONS[] = {
    {"queues", "N", "4", "how many, each by itself"},
    {"arrival", "RATE", "1.5", "of customers"},
    {"service", "RATE", "1", "of the server"},
    {"patience", "RATE", "0.25", "at which each customer who waits gives up"},
    {"interval", "T", "0", "between looks at the statistics; 0 for none"},
    {"precision", "SHARE", "0", "stop when the mean length is known to within this share"},
    {0},
};

static int setup(prn_sim *sim, void *shared)
{
    struct reneging *model = shared;
    model->queues = (uint32_t)prn_integer(sim, "queues", 1, PRN_MAX_LPS / 2);
    model->arrival = prn_real(sim, "arrival", 1e-3, 1e3);
    model->service = prn_real(sim, "service", 1e-3, 1e3);
    model->patience = prn_real(sim, "patience", 1e-3, 1e3);
    model->precision = prn_real(sim, "precision", 0, 1);
    prn_declare_lps(sim, 2 * (uint64_t)model->queues, sizeof(struct station));
    prn_declare_time(sim, TICKS, 200);
    for (uint32_t queue = 0; queue < model->queues; queue++)
        prn_declare_link(sim, queue, model->queues + queue, WALK);
    model->length = prn_declare_statistic(sim, "length", PRN_LEVEL);
    model->gave_up = prn_declare_statistic(sim, "gave_up", PRN_SAMPLES);
    model->wait = prn_declare_statistic(sim, "wait", PRN_SAMPLES);
    prn_declare_warm_up(sim, 10 * TICKS);
    prn_time interval = (prn_time)(prn_real(sim, "interval", 0, 1e6) * TICKS);
    if (interval)
        prn_declare_interval(sim, interval);
    return prn_sim_status(sim);
}

static prn_time draw(prn_lp *lp, double rate)
{
    return (prn_time)llround(prn_exponential(lp, TICKS / rate));
}

static void send(prn_lp *lp, uint32_t to, prn_time delay, enum kind kind)
{
    prn_schedule(lp, to, delay, &(struct message){kind}, sizeof(struct message));
}

static void start(prn_lp *lp, void *state)
{
    (void)state;
    const struct reneging *model = prn_shared(lp);
    if (prn_self(lp) < model->queues)
        send(lp, prn_self(lp), draw(lp, model->arrival), BIRTH);
    else
        prn_observe(lp, model->length, 0);
}

static void serve(prn_lp *lp, const struct customer *customer, prn_time now)
{
    const struct reneging *model = prn_shared(lp);
    prn_cancel(lp, customer->timer);
    prn_observe(lp, model->gave_up, 0);
    prn_observe(lp, model->wait, (double)(now - customer->came) / TICKS);
    send(lp, prn_self(lp), draw(lp, model->service), DEPARTURE);
}

static void arrive(prn_lp *lp, struct station *station, prn_time now)
{
    const struct reneging *model = prn_shared(lp);
    struct customer **last = &station->first;
    while (*last)
        last = &(*last)->next;
    struct customer *customer = *last = prn_alloc(lp, sizeof *customer);
    struct message impatience = {IMPATIENCE, station->tickets++};
    customer->ticket = impatience.ticket;
    customer->came = now;
    customer->timer = prn_set_timer(lp, draw(lp, model->patience), &impatience, sizeof impatience);
    if (!station->length++)
        serve(lp, customer, now);
}

static void leave(prn_lp *lp, struct station *station, uint64_t ticket)
{
    struct customer **link = &station->first;
    while ((*link)->ticket != ticket)
        link = &(*link)->next;
    struct customer *customer = *link;
    *link = customer->next;
    prn_release(lp, customer);
    station->length--;
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    const struct reneging *model = prn_shared(lp);
    const struct message *message = event->payload;
    struct station *station = state;
    if (message->kind == BIRTH) {
        send(lp, event->lp + model->queues, WALK, ARRIVAL);
        send(lp, event->lp, draw(lp, model->arrival), BIRTH);
        return;
    }
    if (message->kind == ARRIVAL) {
        arrive(lp, station, event->time);
    } else if (message->kind == IMPATIENCE) {
        leave(lp, station, message->ticket);
        prn_observe(lp, model->gave_up, 1);
    } else {
        leave(lp, station, station->first->ticket);
        if (station->first)
            serve(lp, station->first, event->time);
    }
    prn_observe(lp, model->length, (double)station->length);
}

static void commit(prn_lp *lp, const struct prn_event *event)
{
    prn_tally(lp, 0, ((const struct message *)event->payload)->kind == ARRIVAL);
}

static bool done(prn_sim *sim, void *shared, prn_time now)
{
    (void)now;
    struct reneging *model = shared;
    const struct prn_statistic *length = prn_statistic(sim, model->length);
    model->looks++;
    model->arrivals_at_last_look = prn_total(sim, 0);
    return length->mean_ci95 < model->precision * length->mean;
}

static int report(prn_sim *sim, void *shared)
{
    const struct reneging *model = shared;
    prn_result(sim, "looks", (double)model->looks);
    prn_result(sim, "arrivals", (double)prn_total(sim, 0));
    prn_result(sim, "arrivals_at_last_look", (double)model->arrivals_at_last_look);
    prn_result(sim, "median_length", prn_quantile(sim, model->length, 0.5));
    return PRN_OK;
}

int main(int argc, char **argv)
{
    static const struct prn_model RENEGING = {
        .size = sizeof RENEGING,
        .name = "reneging",
        .options = OPTIONS,
        .shared_size = sizeof(struct reneging),
        .setup = setup,
        .start = start,
        .event = event,
        .commit = commit,
        .done = done,
        .report = report,
    };
    return prn_main(&RENEGING, argc, argv);
}
