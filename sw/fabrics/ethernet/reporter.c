#include "fabrics/ethernet/reporter.h"

#include "fabrics/ethernet/lease.h"
#include "fabrics/patience.h"
#include "support/reduce.h"

#include <string.h>

enum {
    FIRST_ROUND_TRIP_NS = 500 * 1000,
    TIMEOUT_MARGIN_NS = 100 * 1000,
    LONGEST_TIMEOUT_NS = 64 * 1000 * 1000,
    /* While the result stands still, the pause between two reports grows to this and a round trip.
     */
    LONGEST_PAUSE_NS = 1000 * 1000,
};

static uint64_t at_most(uint64_t value, uint64_t limit)
{
    return value < limit ? value : limit;
}

static void reset_timeout(struct reporter *reporter)
{
    reporter->timeout_ns =
        at_most(2 * reporter->round_trip_ns + TIMEOUT_MARGIN_NS, LONGEST_TIMEOUT_NS);
}

int reporter_open(struct reporter *reporter, const struct endpoint *beside, unsigned port,
                  unsigned hosts)
{
    *reporter = (struct reporter){
        .report = {.kind = REQUEST_REPORT, .port = port},
        .hosts = (uint32_t)reduce_ones(hosts),
        .round_trip_ns = FIRST_ROUND_TRIP_NS,
    };
    reset_timeout(reporter);
    return endpoint_open_beside(&reporter->endpoint, beside);
}

void reporter_program(struct reporter *reporter, const struct layout *layout)
{
    struct board_request *report = &reporter->report;
    report->number++;
    report->count = layout->count;
    for (unsigned i = 0; i < layout->count; i++) {
        const uint64_t *masks = layout->masks[i];
        report->ops[i] = layout->ops[i];
        report->masks[i] =
            masks ? (uint32_t)masks[(size_t)report->port * layout->words] : reporter->hosts;
    }
    reporter->progress = VECTOR_NONE;
    reporter->answered = reporter->endpoint.sequence;
    reporter->kept = reporter->awaits_change = reporter->unread = reporter->newly_stored = false;
}

/* ---- Replies ---- */

static bool awaits_reply(const struct reporter *reporter)
{
    return reporter->answered != reporter->endpoint.sequence;
}

/* A reply also waits for as long as the host does not look, so one slow trip counts for little. */
static void time_round_trip(struct reporter *reporter, uint64_t now)
{
    uint64_t trip = at_most(now - reporter->sent_at, 4 * reporter->round_trip_ns);
    reporter->round_trip_ns = (7 * reporter->round_trip_ns + trip) / 8 + 1;
    reset_timeout(reporter);
}

/* Returns whether it differs from the last. */
static bool take_result(struct reporter *reporter, const struct board_reply *reply)
{
    size_t size = reply->count * sizeof *reply->results;
    bool changed = memcmp(reporter->output, reply->results, size) != 0;
    memcpy(reporter->output, reply->results, size);

    reporter->unread |= changed || reporter->progress == VECTOR_STORED;
    if (reporter->progress == VECTOR_STORED)
        reporter->progress = VECTOR_REDUCED;
    return changed;
}

/* The board answers a port's reports in their order, so the newest reply has the newest result. */
static void take_reply(struct reporter *reporter, const struct board_reply *reply, uint64_t now)
{
    if (reply->kind != REQUEST_REPORT || !sequence_before(reporter->answered, reply->sequence) ||
        lease_check(&reporter->endpoint, reply) || reply->count != reporter->report.count)
        return;
    reporter->answered = reply->sequence;
    reporter->endpoint.silence_ns = 0;

    if (reporter->awaits_change && !sequence_before(reply->sequence, reporter->first_sequence)) {
        reporter->awaits_change = false;
        if (reporter->progress == VECTOR_SENT) {
            reporter->progress = VECTOR_STORED;
            reporter->newly_stored = true;
        }
    }
    bool complete = (reply->present & reporter->hosts) == reporter->hosts;
    if (complete && take_result(reporter, reply))
        reporter->pause_ns = 0;

    if (!awaits_reply(reporter)) {
        time_round_trip(reporter, now);
        reporter->due_at = now + reporter->pause_ns;
        reporter->pause_ns = at_most(2 * reporter->pause_ns + reporter->round_trip_ns / 4,
                                     LONGEST_PAUSE_NS + reporter->round_trip_ns);
    }
}

/* ---- Reports ---- */

static void send_report(struct reporter *reporter, uint64_t now)
{
    endpoint_send(&reporter->endpoint, &reporter->report);
    reporter->sent_at = now;
    reporter->due_at = now + reporter->timeout_ns;
    if (reporter->progress == VECTOR_UNSENT) {
        reporter->progress = VECTOR_SENT;
        reporter->first_sequence = reporter->report.sequence;
        reporter->awaits_change = true;
        reporter->pause_ns = 0;
    }
}

/* A new vector waits for the reply to the last new one, and so a busy host sends one report in each
 * round trip. It does not wait behind a report that only asks for news. */
void reporter_work(struct reporter *reporter)
{
    if (reporter->progress == VECTOR_NONE)
        return;
    uint64_t now = monotonic_nanoseconds();
    struct board_reply reply;
    while (awaits_reply(reporter) && endpoint_receive(&reporter->endpoint, &reply))
        take_reply(reporter, &reply, now);

    if (reporter->progress == VECTOR_UNSENT && !reporter->awaits_change) {
        send_report(reporter, now);
    } else if (now >= reporter->due_at) {
        if (awaits_reply(reporter)) {
            endpoint_missed(&reporter->endpoint, reporter->timeout_ns);
            reporter->timeout_ns = at_most(2 * reporter->timeout_ns, LONGEST_TIMEOUT_NS);
        }
        send_report(reporter, now);
    }
}

bool reporter_publish(struct reporter *reporter, const struct prn_value *vector, enum prn_mode mode)
{
    bool has_room = !reporter->kept || reporter_is_settled(reporter);
    if (has_room) {
        memcpy(reporter->report.values, vector, reporter->report.count * sizeof *vector);
        reporter->progress = VECTOR_UNSENT;
        reporter->kept = mode == PRN_KEEP;
    }
    reporter_work(reporter);
    return has_room;
}

bool reporter_sample(struct reporter *reporter, struct prn_value *vector)
{
    reporter_work(reporter);
    if (!reporter->unread)
        return false;
    memcpy(vector, reporter->output, reporter->report.count * sizeof *vector);
    reporter->unread = false;
    if (reporter->progress == VECTOR_REDUCED)
        reporter->progress = VECTOR_SAMPLED;
    return true;
}
