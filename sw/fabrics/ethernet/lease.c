#include "fabrics/ethernet/lease.h"

#include "fabrics/patience.h"
#include "support/random.h"

#include <sys/random.h>
#include <time.h>
#include <unistd.h>

enum {
    CLAIM_PAUSE_NS = 50 * 1000 * 1000,
    /* A lease that ends this much later than it first did has been renewed by a run that lives,
     * and not by datagrams that were on their way. */
    RENEWED_NS = 500 * 1000 * 1000,
};

uint64_t lease_new_name(void)
{
    uint64_t name;
    if (getrandom(&name, sizeof name, GRND_NONBLOCK) != sizeof name)
        name = random_stream(monotonic_nanoseconds(), (uint64_t)getpid());
    return name | 1;
}

int lease_inquire(struct endpoint *endpoint, struct board_reply *reply)
{
    return endpoint_exchange(endpoint, &(struct board_request){.kind = REQUEST_RENEW}, reply);
}

int lease_claim(struct endpoint *endpoint)
{
    struct board_request claim = {.kind = REQUEST_CLAIM, .number = endpoint->runs};
    struct board_reply reply;
    uint64_t latest_end = PRN_FOREVER; /* that the other run's lease may have */

    for (;;) {
        uint64_t asked = monotonic_nanoseconds();
        if (endpoint_exchange(endpoint, &claim, &reply))
            return endpoint->error.status;
        endpoint->runs = reply.runs;
        if (!reply.refused)
            return PRN_OK;

        uint64_t left = (uint64_t)reply.ticks_left * DATAGRAM_TICK_NS;
        if (asked + left > latest_end)
            return endpoint_fail(endpoint, "is busy with another run");
        if (latest_end == PRN_FOREVER)
            latest_end = monotonic_nanoseconds() + left + RENEWED_NS;
        if (left || claim.number == reply.runs)
            nanosleep(&(struct timespec){.tv_nsec = CLAIM_PAUSE_NS}, NULL);
        claim.number = reply.runs;
    }
}

int lease_check(struct endpoint *endpoint, const struct board_reply *reply)
{
    if (!reply->refused)
        return PRN_OK;
    if (sequence_before(endpoint->runs, reply->runs))
        return endpoint_fail(endpoint, "has gone to another run, after this one fell silent");
    return endpoint_fail(endpoint, "was reset");
}

int lease_renew(struct endpoint *endpoint)
{
    struct board_reply reply;
    return lease_inquire(endpoint, &reply) ? endpoint->error.status : lease_check(endpoint, &reply);
}

void lease_release(struct endpoint *endpoint)
{
    struct board_reply reply;
    endpoint_exchange(endpoint, &(struct board_request){.kind = REQUEST_RELEASE}, &reply);
}
