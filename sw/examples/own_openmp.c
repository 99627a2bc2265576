/* GVT for an OpenMP program with its own threads and mailboxes. Tokens go round a ring, each at its
 * own speed, and none arrives behind GVT.
 *
 *     cc -fopenmp own_openmp.c $(pkg-config --cflags --libs prn-driver) -o own_openmp
 *     ./own_openmp --nodes 4
 */
#include <prn/prn.h>
#include <stdio.h>

enum { END = 1000, MOST_THREADS = 256 };

struct hop {
    uint64_t time, stride, token;
    unsigned from;
};

static struct mailbox {
    unsigned count;
    struct hop hops[MOST_THREADS];
} mailboxes[MOST_THREADS];

static void run_event(prn_node *node, struct hop hop)
{
    unsigned next = (prn_id(node) + 1) % prn_nodes(prn_system_of(node));
    hop.time += hop.stride;
    if (hop.time >= END)
        return;
    hop.from = prn_id(node);
    hop.token = prn_sending(node, next, (struct prn_stamp){.time = hop.time});
#pragma omp critical
    mailboxes[next].hops[mailboxes[next].count++] = hop;
}

static bool take(struct mailbox *mailbox, struct hop *hop)
{
    bool found = false;
#pragma omp critical
    if (mailbox->count) {
        *hop = mailbox->hops[--mailbox->count];
        found = true;
    }
    return found;
}

static void simulate(prn_node *node)
{
    run_event(node, (struct hop){.stride = 1 + prn_id(node) % 7});
    while (prn_status(node) == PRN_OK) {
        prn_clock(node, prn_never()); /* it has no work left */
        if (!prn_before(prn_gvt(node), prn_never()))
            break;

        struct hop hop;
        if (!take(&mailboxes[prn_id(node)], &hop)) {
            prn_wait(node, 10000); /* not for long: the driver cannot see our messages come */
            continue;
        }
        struct prn_stamp stamp = {.time = hop.time};
        prn_received(node, hop.from, stamp, hop.token); /* fails if it is behind GVT */
        prn_clock(node, stamp);
        run_event(node, hop);
    }
}

int main(int argc, char **argv)
{
    prn_system *system = prn_new();
    prn_configure(system, argc, argv);
    unsigned nodes = prn_open(system) == PRN_OK ? prn_nodes(system) : 1, threads = 0;

#pragma omp parallel num_threads(nodes < MOST_THREADS ? nodes : MOST_THREADS)
    {
        unsigned id = 0;
#pragma omp atomic capture
        id = threads++;
#pragma omp barrier
        if (threads < nodes)
            prn_abandon(system, PRN_INVALID, "there are fewer threads than nodes");

        prn_node *node = prn_attach(system, id);
        if (node && prn_start(node, PRN_GVT, NULL, 0) == PRN_OK)
            simulate(node);
        prn_detach(node);
    }

    bool failed = *prn_error(system);
    if (failed)
        (void)fprintf(stderr, "%s\n", prn_error(system));
    else
        printf("GVT has passed %d on %u threads\n", END, nodes);
    prn_free(system);
    return failed;
}
