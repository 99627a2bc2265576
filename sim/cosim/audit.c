#include "cosim/machine.h"

#include "driver/topology.h"

#include <inttypes.h>

/* How long a run may get nowhere: thousands of acknowledgments in either profile, and many times
 * the longest that any packet or host has kept another waiting. */
enum { PATIENCE_NS = 100 * 1000 * 1000, PATIENCE_DELAYS = 16 };

static void heed(struct machine *machine, bool sound)
{
    if (sound)
        return;
    system_fail(machine->system, PRN_FAILED, "%s", machine->checker.error.text);
    machine->checking = false;
}

void audit_begin(struct machine *machine)
{
    prn_system *system = machine->system;
    host_network_stop_counting(&machine->network); /* they belong to an earlier service */
    machine->checking =
        checker_init(&machine->checker, system->settings.nodes, topology_upstream(system->topology),
                     system->settings.reduce == REDUCE_INTERVAL);
    if (!machine->checking)
        system_out_of_memory(system);
}

void audit_end(struct machine *machine)
{
    const struct samples *lag = &machine->checker.lag;
    figure_samples(machine->system, "gvt_lag_ns", lag->count, lag->sum, lag->max);
    checker_destroy(&machine->checker);
    machine->checking = false;
}

void audit_work(struct host *host)
{
    struct machine *machine = host->machine;
    if (!machine->checking)
        return;
    unsigned id = host->node->id;
    struct prn_stamp earliest = prn_earlier(host->held, machine->network.inboxes[id].earliest);
    heed(machine, checker_set_earliest(&machine->checker, id, earliest, machine->scheduler.now));
}

void audit_output(struct board *board, struct prn_stamp gvt, uint64_t time)
{
    struct machine *machine = board->machine;
    if (!machine->checking || !board->host->node->service.running)
        return;
    heed(machine, checker_set_computed(&machine->checker, board->host->node->id, gvt, time));
}

static void postpone(struct machine *machine)
{
    machine->audit.due =
        machine->scheduler.now + PATIENCE_NS + PATIENCE_DELAYS * machine->audit.longest_delay;
}

void audit_delay(struct machine *machine, uint64_t nanoseconds)
{
    if (nanoseconds <= machine->audit.longest_delay)
        return;
    machine->audit.longest_delay = nanoseconds;
    postpone(machine);
}

static bool any_host_is_due(const struct machine *machine)
{
    for (unsigned id = 0; id < machine->system->settings.nodes; id++) {
        const struct host *host = &machine->hosts[id];
        if (scheduler_is_due(host->task) || host->state == HOST_BUSY)
            return true;
    }
    return false;
}

/* An AP with a timer keeps time going, so a deadlock need not leave the agenda empty. */
void audit_progress(struct machine *machine)
{
    struct audit *audit = &machine->audit;
    const struct checker *checker = &machine->checker;
    double progress =
        (double)checker->moves + checker->lag.count + machine->measures.acknowledgments.count;
    double activity = (double)(machine->measures.publications + machine->network.sent);
    if (activity == audit->activity && !any_host_is_due(machine))
        audit_deadlock(machine);
    else if (progress == audit->progress && machine->checking)
        heed(machine, checker_has_caught_up(&machine->checker, NULL, machine->scheduler.now));
    audit->progress = progress;
    audit->activity = activity;
    postpone(machine);
}

void audit_deadlock(struct machine *machine)
{
    uint64_t now = machine->scheduler.now;
    if (machine->checking)
        heed(machine, checker_has_caught_up(&machine->checker,
                                            machine->layout->masks[COMPONENT_CLOCK], now));
    system_fail(machine->system, PRN_FAILED,
                "deadlock at %" PRIu64 " ns: nothing is on its way to the %u nodes that wait", now,
                machine->system->settings.nodes - machine->finished);
}
