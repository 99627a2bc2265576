/* Runs that go wrong on the last node. All must end, and node 0 must know why. */
#include "scenarios.h"

#include <signal.h>
#include <stdlib.h>

static bool is_last(const prn_node *node)
{
    return prn_id(node) == nodes_of(node) - 1;
}

static int wait_for_ever(prn_node *node)
{
    while (prn_wait(node, PRN_FOREVER) == PRN_OK)
        prn_gvt(node);
    return PRN_FAILED;
}

static int fail_at_once(prn_node *node, void *context)
{
    (void)context;
    return is_last(node) ? prn_fail(node, "the cause") : prn_start(node, PRN_GVT, NULL, 0);
}

static int fail_in_flood(prn_node *node, void *context)
{
    (void)context;
    static const char bulk[50000];
    REQUIRE(prn_start(node, PRN_GVT, NULL, 0) == PRN_OK);
    for (unsigned i = 0; i < 40; i++)
        prn_send(node, i % nodes_of(node), (struct prn_stamp){1, 0}, bulk, i % 3 ? 8 : sizeof bulk);
    if (is_last(node))
        return prn_fail(node, "the cause");
    while (prn_status(node) == PRN_OK)
        prn_spend(node, 1000);
    return PRN_FAILED;
}

static int interrupt(prn_node *node, void *context)
{
    (void)context;
    REQUIRE(prn_start(node, PRN_GVT, NULL, 0) == PRN_OK);
    if (is_last(node))
        prn_interrupt(prn_system_of(node));
    return wait_for_ever(node);
}

static int miss_start(prn_node *node, void *context)
{
    (void)context;
    return is_last(node) ? PRN_OK : prn_start(node, PRN_GVT, NULL, 0);
}

static int disagree(prn_node *node, void *context)
{
    (void)context;
    const struct prn_component component = {.op = is_last(node) ? PRN_MIN : PRN_MAX};
    return prn_start(node, PRN_VECTORS, &component, 1);
}

static int miss_round(prn_node *node, void *context)
{
    (void)context;
    REQUIRE(!prn_start(node, PRN_ROUNDS, NULL, 0) && !prn_round(node, NULL));
    return is_last(node) ? PRN_OK : prn_round(node, NULL);
}

/* ---- For fabrics whose nodes are processes ---- */

static int die(prn_node *node, void *context)
{
    (void)context;
    REQUIRE(prn_start(node, PRN_GVT, NULL, 0) == PRN_OK);
    if (is_last(node))
        (void)raise(SIGKILL);
    return wait_for_ever(node);
}

static int exit_in_run(prn_node *node, void *context)
{
    (void)context;
    REQUIRE(prn_start(node, PRN_GVT, NULL, 0) == PRN_OK);
    if (is_last(node))
        exit(EXIT_FAILURE);
    return wait_for_ever(node);
}

static int give_up(prn_system *system)
{
    return prn_is_root(system) ? PRN_OK : PRN_FAILED;
}

static int exit_before_run(prn_system *system)
{
    if (!prn_is_root(system))
        exit(EXIT_FAILURE);
    return PRN_OK;
}

static int connect_wrongly(prn_system *system)
{
    return prn_connect(system, 0, prn_is_root(system) ? 0 : 5000);
}

static int connect_unlike(prn_system *system)
{
    return prn_connect(system, 0, prn_is_root(system));
}

const struct scenario failure_scenarios[] = {
    {"fail-at-once", fail_at_once, NULL},
    {"fail-in-flood", fail_in_flood, NULL},
    {"interrupt", interrupt, NULL},
    {"miss-start", miss_start, NULL},
    {"disagree", disagree, NULL},
    {"miss-round", miss_round, NULL},
    {"die", die, NULL},
    {"exit-in-run", exit_in_run, NULL},
    {"give-up", miss_start, give_up},
    {"exit-before-run", miss_start, exit_before_run},
    {"connect-wrongly", miss_start, connect_wrongly},
    {"connect-unlike", miss_start, connect_unlike},
    {NULL, NULL, NULL},
};
