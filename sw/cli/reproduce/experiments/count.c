/* Counting in a hard-wired unit, beside the thesis's acknowledgments in firmware. */
#include "cli/reproduce/experiments/experiments.h"

enum { COUNT, TPA, HOST, ALGORITHMS };
static const char *const NAMES[ALGORITHMS] = {"count", "tpa", "host"};

enum { SWEPT_NODES = 32, FEW_NODES = 8 };
static const struct event_cost {
    int nanoseconds;
    const char *name;
} EVENTS[] = {
    {100, "100 ns"}, {1000, "1 µs"}, {10000, "10 µs"}, {100000, "100 µs"}, {1000000, "1 ms"},
};

struct charts {
    json_t *speedups, *lags;
};

static struct charts add_charts(struct lab *lab, const char *sweep, struct axis x)
{
    return (struct charts){
        line_chart(lab, phrase("Speed-up, %s", sweep).text, x,
                   (struct axis){"Times one node", UNIT_FACTOR, true}),
        line_chart(lab, phrase("GVT lag, %s", sweep).text, x,
                   (struct axis){"Mean lag", UNIT_NANOSECONDS, true}),
    };
}

static void compare_at(struct lab *lab, struct charts charts, double x, const char *subject,
                       const char *workload, int nodes)
{
    for (int i = 0; i < ALGORITHMS; i++) {
        struct runs runs =
            lab_run(lab, workload, "--nodes %d --link-latency 1us --ack %s", nodes, NAMES[i]);
        plot(charts.speedups, NAMES[i], x, speedup(runs));
        plot(charts.lags, NAMES[i], x, measure(runs, "gvt_lag_ns.mean"));
        observe(lab, speedup(runs), UNIT_FACTOR, "%s: speed-up with %s", subject, NAMES[i]);
    }
}

static void sweep_events(struct lab *lab)
{
    int nodes = sized(lab, SWEPT_NODES, FEW_NODES);
    struct charts charts =
        add_charts(lab, "by event", (struct axis){"An event", UNIT_NANOSECONDS, true});
    for (size_t i = 0; i < COUNT_OF(EVENTS); i++) {
        struct phrase workload = phrase("phold --lps %d --end %d --event-cost %dns", 16 * nodes,
                                        sized(lab, 8, 3), EVENTS[i].nanoseconds);
        compare_at(lab, charts, EVENTS[i].nanoseconds, phrase("Events of %s", EVENTS[i].name).text,
                   workload.text, nodes);
    }
}

static void sweep_nodes(struct lab *lab)
{
    struct charts charts = add_charts(lab, "by nodes", (struct axis){"Nodes", UNIT_NUMBER, true});
    for (int nodes = 4; nodes <= sized(lab, PRN_MAX_NODES, 64); nodes *= 4) {
        struct phrase workload = phrase("phold --lps %d --end 1 --event-cost 1us", 4 * nodes);
        compare_at(lab, charts, nodes, counted(nodes, "node").text, workload.text, nodes);
    }
}

/* With no lookahead and few LPs, the earliest work is often a message. */
static void look_for_losses(struct lab *lab, const char *subject, const char *event,
                            const char *link)
{
    struct phrase workload =
        phrase("phold --lps %d --remote 1 --lookahead 0 --end %d --event-cost %s", 2 * FEW_NODES,
               sized(lab, 40, 10), event);
    struct runs conservative[ALGORITHMS];
    for (int i = 0; i < ALGORITHMS; i++) {
        struct phrase machine =
            phrase("--nodes %d --link-latency %s --ack %s", FEW_NODES, link, NAMES[i]);
        observe(lab, measure(lab_run(lab, workload.text, "%s", machine.text), "gvt_lag_ns.mean"),
                UNIT_NANOSECONDS, "%s: GVT lag with %s", subject, NAMES[i]);
        conservative[i] = lab_run(lab, workload.text, "%s --protocol conservative", machine.text);
    }
    observe(lab, ratio(duration(conservative[COUNT]), duration(conservative[TPA])), UNIT_FACTOR,
            "%s: time of conservative, count over tpa", subject);
}

static void conduct(struct lab *lab)
{
    sweep_events(lab);
    sweep_nodes(lab);
    look_for_losses(lab, "Long events", "exp:1ms", "1us");
    look_for_losses(lab, "Slow messages", "10us", "table:1us=9,1ms=1");
    remark(lab, "Counting wins where events are short or nodes are many, since its cost does not "
                "depend on the traffic. It loses in exactness. An acknowledgment frees one "
                "message, but an epoch is retired only with its last, so a slow message, or a host "
                "that is busy with a long event, holds GVT back for all that were sent with it.");
}

const struct experiment count_experiment = {
    .name = "count",
    .title = "Counting in hardware against acknowledgments",
    .paper = "Beyond Pancerella, 4.3 and 4.6",
    .method = "Time Warp on PHOLD in the modern profile, with links of 1 µs. Events are swept on "
              "32 nodes with 16 LPs each, to time 8. Nodes are swept with events of 1 µs and 4 LPs "
              "each, to time 1, which is only about three events a node. The last two cases have "
              "16 LPs on 8 nodes, no lookahead, and only remote events: in one, events take 1 ms "
              "on average, and in the other they take 10 µs and one message in ten takes 1 ms.",
    .conduct = conduct,
};
