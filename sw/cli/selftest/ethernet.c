/* Checks an Ethernet board. One socket plays every host. */
#include "cli/common/console.h"
#include "cli/selftest/checks.h"
#include "fabrics/ethernet/lease.h"
#include "fabrics/patience.h"
#include "support/random.h"
#include "support/reduce.h"

enum { DATA_BITS = 64, TAG_BITS = 32, COMPONENTS = PRN_MAX_COMPONENTS };

struct trial {
    struct endpoint endpoint;
    unsigned ports;
    uint64_t random, quickest_ns;

    /* The service that runs, and what the board should hold for it */
    uint32_t service, present;
    enum prn_op ops[COMPONENTS];
    struct board_request reports[DATAGRAM_MAX_PORTS];
};

/* Gives component 0 the operation `first`, and each further one that `step` operations on. */
static void begin_service(struct trial *trial, unsigned first, unsigned step)
{
    trial->service++;
    trial->present = 0;
    for (unsigned i = 0; i < COMPONENTS; i++)
        trial->ops[i] = (enum prn_op)((first + i * step) % OPERATIONS);
}

/* Random values, with only the data bits in `bits`, to be reduced over all ports. */
static struct board_request draw_report(struct trial *trial, unsigned port, uint64_t bits)
{
    struct board_request report = {REQUEST_REPORT, port, COMPONENTS, .number = trial->service};
    for (unsigned i = 0; i < COMPONENTS; i++) {
        report.ops[i] = trial->ops[i];
        report.values[i].data = random_next(&trial->random) & bits;
        report.values[i].tag = random_next(&trial->random) & REDUCE_NO_TAG;
        report.masks[i] = UINT32_MAX;
    }
    return report;
}

static struct prn_value reduction(const struct trial *trial, unsigned component, uint32_t mask)
{
    enum prn_op op = trial->ops[component];
    struct prn_value result = reduce_identity(op, DATA_BITS);
    for (unsigned port = 0; port < trial->ports; port++)
        if ((mask & trial->present) >> port & 1)
            result = reduce_combine(op, DATA_BITS, result, trial->reports[port].values[component]);
    return result;
}

static void expect_reduction(struct trial *trial, struct board_request report)
{
    struct endpoint *endpoint = &trial->endpoint;
    struct board_reply reply;
    uint64_t began = monotonic_nanoseconds();
    if (endpoint_exchange(endpoint, &report, &reply) || lease_check(endpoint, &reply))
        return;
    uint64_t took = monotonic_nanoseconds() - began;
    trial->quickest_ns = took < trial->quickest_ns ? took : trial->quickest_ns;

    trial->reports[report.port] = report;
    trial->present |= UINT32_C(1) << report.port;
    if (reply.present != trial->present)
        endpoint_fail(endpoint, "has reports from the ports 0x%x, not 0x%x", reply.present,
                      trial->present);
    struct error wrong = {0};
    for (unsigned i = 0; i < COMPONENTS; i++)
        expect_result(&wrong, report.port, i, trial->ops[i], reply.results[i],
                      reduction(trial, i, report.masks[i]));
    if (wrong.status)
        endpoint_fail(endpoint, "is wrong at %s", wrong.text);
}

static void report_from_all(struct trial *trial, uint64_t bits)
{
    for (unsigned port = 0; port < trial->ports; port++)
        expect_reduction(trial, draw_report(trial, port, bits));
}

/* ---- The checks ---- */

static void check_addressing(struct trial *trial)
{
    begin_service(trial, PRN_XOR, 0);
    report_from_all(trial, UINT64_MAX);
    report_from_all(trial, UINT64_MAX);
}

static void check_operations(struct trial *trial)
{
    for (unsigned first = 0; first < OPERATIONS; first++) {
        begin_service(trial, first, 1);
        report_from_all(trial, UINT64_MAX);
    }
}

static void check_ties(struct trial *trial)
{
    begin_service(trial, 0, 1);
    report_from_all(trial, 1);
    report_from_all(trial, 1);
}

static void check_masks(struct trial *trial)
{
    for (unsigned port = 0; port < trial->ports; port++) {
        struct board_request report = draw_report(trial, port, UINT64_MAX);
        for (unsigned i = 0; i < COMPONENTS; i++)
            report.masks[i] = port ? (uint32_t)random_next(&trial->random) : 0;
        expect_reduction(trial, report);
    }
}

/* Sends a report for port 0 that the board must not take, and looks from port 1 whether it has. */
static void expect_no_effect(struct trial *trial, uint64_t run, uint32_t service, uint32_t sequence)
{
    struct endpoint other = trial->endpoint;
    struct board_request report = draw_report(trial, 0, UINT64_MAX);
    other.run = run;
    other.sequence = sequence - 1;
    report.number = service;
    endpoint_send(&other, &report);
    expect_reduction(trial, draw_report(trial, 1, UINT64_MAX));
}

static void check_order(struct trial *trial)
{
    const struct endpoint *endpoint = &trial->endpoint;
    uint32_t before = endpoint->sequence;
    expect_reduction(trial, draw_report(trial, 0, UINT64_MAX));
    expect_no_effect(trial, endpoint->run, trial->service, before);
    expect_no_effect(trial, endpoint->run, trial->service - 1, endpoint->sequence + 1);
}

static void check_lease(struct trial *trial)
{
    struct endpoint *endpoint = &trial->endpoint, other = *endpoint;
    other.run = lease_new_name();
    endpoint_send(&other, &(struct board_request){REQUEST_CLAIM, .number = endpoint->runs});
    expect_no_effect(trial, other.run, trial->service, endpoint->sequence + 1);
}

static const struct check CHECKS[] = {
    {"addressing", "each port keeps its own latest report", check_addressing},
    {"operations", "every operation is right in every component", check_operations},
    {"ties", "the smaller tag wins a tie", check_ties},
    {"masks", "a port outside the mask changes no result", check_masks},
    {"order", "a late report changes nothing", check_order},
    {"lease", "another run changes nothing", check_lease},
    {0},
};

static void examine(struct trial *trial, bool aloud)
{
    const struct endpoint *endpoint = &trial->endpoint;
    if (aloud)
        printf("Protocol %u: %u ports, %u components of %u + %u bits\n", DATAGRAM_VERSION,
               trial->ports, COMPONENTS, DATA_BITS, TAG_BITS);
    json_t *checks = run_checks(CHECKS, trial, &endpoint->error, aloud);
    json_int_t sent = (json_int_t)endpoint->sent, retries = (json_int_t)endpoint->unanswered;
    json_int_t quickest = trial->present ? (json_int_t)trial->quickest_ns : 0;

    json_t *report = json_pack("{so, si, si, si, si, so, sI, sI, sI, sb}", "version",
                               json_sprintf("%u", DATAGRAM_VERSION), "ports", trial->ports,
                               "components", COMPONENTS, "data_bits", DATA_BITS, "tag_bits",
                               TAG_BITS, "checks", checks, "round_trip_ns", quickest, "round_trips",
                               sent, "retries", retries, "passed", !endpoint->error.status);
    if (!aloud)
        print_json(report);
    else if (!endpoint->error.status)
        printf("The board passed. The quickest round trip took %.1f us. Of %lld, %lld had to be "
               "repeated.\n",
               (double)quickest / 1000, sent, retries);
    json_decref(report);
}

int selftest_ethernet(const char *address, bool aloud)
{
    struct trial trial = {.quickest_ns = UINT64_MAX};
    struct endpoint *endpoint = &trial.endpoint;
    struct board_reply board;
    if (endpoint_open(endpoint, address) == PRN_OK && lease_inquire(endpoint, &board) == PRN_OK) {
        trial.ports = board.ports;
        endpoint->run = lease_new_name();
        if (lease_claim(endpoint) == PRN_OK)
            examine(&trial, aloud);
    }
    int status = endpoint->error.status;
    if (status)
        complain(status, "%s", endpoint->error.text);
    else
        lease_release(endpoint);
    endpoint_close(endpoint);
    return status;
}
