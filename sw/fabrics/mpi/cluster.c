/* Ranks can fail, or give up before a run, at any point. So wherever they must act together they
 * hold the same kind of meeting, and any two meetings match. One that learns of a failure is the
 * last. */
#include "fabrics/mpi/cluster.h"

#include "driver/agreement.h"
#include "fabrics/mpi/job.h"
#include "fabrics/mpi/wire.h"
#include "fabrics/patience.h"

#include <sched.h>
#include <time.h>

enum { NAP_NS = 50 * 1000 };

struct cluster {
    prn_system *system;
    MPI_Comm ranks;
    unsigned size;
    int farewell; /* the key of an attribute whose deletion leaves the cluster */
    bool running, parted;
    uint64_t began;
    struct patience patience;
    struct wire wire;
};

static struct cluster *cluster_of(const prn_node *node)
{
    return node->system->transport_state;
}

MPI_Comm cluster_ranks(const prn_system *system)
{
    const struct cluster *cluster = system->transport_state;
    return cluster->ranks;
}

/* ---- Meetings ---- */

static void share_failure(struct cluster *cluster, int rank)
{
    prn_system *system = cluster->system;
    struct error cause = {0};
    error_set(&cause, system_status(system), "%s", prn_error(system));
    MPI_Bcast(&cause, sizeof cause, MPI_BYTE, rank, cluster->ranks);
    system_fail(system, cause.status, "%s", cause.text);
}

/* Returns a status that all ranks share. */
static int meet(struct cluster *cluster, uint64_t *greatest, bool leaving)
{
    prn_system *system = cluster->system;
    if (cluster->parted)
        return system_status(system);
    bool failed = system_status(system);
    if (failed && cluster->running)
        wire_spread_failure(&cluster->wire); /* or the others would never come */

    /* The greatest of these marks names the lowest rank. */
    uint64_t mark = cluster->size - system->first_local;
    struct {
        uint64_t value, failed, leaving;
    } most = {*greatest, failed ? mark : 0, leaving ? mark : 0};
    MPI_Allreduce(MPI_IN_PLACE, &most, 3, MPI_UINT64_T, MPI_MAX, cluster->ranks);
    *greatest = most.value;

    if (most.failed)
        share_failure(cluster, (int)(cluster->size - most.failed));
    else if (most.leaving && !leaving)
        system_fail(system, PRN_FAILED, "rank %d gave up before the run",
                    (int)(cluster->size - most.leaving));
    cluster->parted = most.failed || most.leaving;
    return cluster->parted ? system_status(system) : PRN_OK;
}

static int meet_in_run(prn_system *system, uint64_t *greatest)
{
    return meet(system->transport_state, greatest, false);
}

/* Each rank holds its own terms against rank 0's. The first meeting finds any that has given up. */
static int agree(struct cluster *cluster)
{
    prn_system *system = cluster->system;
    struct terms own = agreement_terms(system), first = {0};
    bool is_first = system->first_local == 0;
    uint64_t size = is_first ? own.text.count : 0;
    int status = meet(cluster, &size, false);
    if (!status) {
        if (!ARRAY_RESERVE(&first.text, size))
            MPI_Abort(cluster->ranks, PRN_FAILED);
        first.text.count = size;
        MPI_Bcast(is_first ? own.text.items : first.text.items, (int)size, MPI_BYTE, 0,
                  cluster->ranks);
        if (!is_first)
            agreement_check(system, &own, &first);
        status = meet(cluster, &size, false);
    }
    free(own.text.items);
    free(first.text.items);
    return status;
}

/* Every rank gets the same totals, since all merge in the order of the ranks. */
static void share_figures(struct cluster *cluster)
{
    prn_system *system = cluster->system;
    struct figure *own = system->figures.items;
    int own_count = (int)system->figures.count;
    memset(&system->figures, 0, sizeof system->figures);

    int counts[PRN_MAX_NODES];
    MPI_Allgather(&own_count, 1, MPI_INT, counts, 1, MPI_INT, cluster->ranks);
    for (unsigned rank = 0; rank < system->settings.nodes; rank++) {
        for (int i = 0; i < counts[rank]; i++) {
            struct figure figure = {0};
            if (rank == system->first_local)
                figure = own[i];
            MPI_Bcast(&figure, sizeof figure, MPI_BYTE, (int)rank, cluster->ranks);
            figure_merge(system, &figure);
        }
    }
    free(own);
}

/* ---- The system ---- */

/* Whether the ranks on this machine outnumber the CPUs that they may use between them. */
static bool is_crowded(MPI_Comm ranks)
{
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    cpu_set_t cpus;
    if (sched_getaffinity(0, sizeof cpus, &cpus) != 0)
        memset(&cpus, 0xff, sizeof cpus);
    MPI_Allreduce(MPI_IN_PLACE, &cpus, sizeof cpus, MPI_BYTE, MPI_BOR, machine);
    int neighbours = 0;
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    return neighbours > CPU_COUNT(&cpus);
}

/* Called by prn_free(), or by MPI_Finalize() if that comes first. */
static int leave(MPI_Comm self, int key, void *attribute, void *unused)
{
    (void)self, (void)key, (void)unused;
    struct cluster *cluster = attribute;
    if (cluster->running)
        MPI_Abort(cluster->ranks, PRN_FAILED); /* the host program called exit() */
    meet(cluster, &(uint64_t){0}, true);
    MPI_Comm_free(&cluster->ranks);
    cluster->system->transport_state = NULL;
    free(cluster);
    return MPI_SUCCESS;
}

static int count_ranks(prn_system *system, struct cluster *cluster)
{
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(cluster->ranks, &rank);
    MPI_Comm_size(cluster->ranks, &ranks);
    cluster->size = (unsigned)ranks;
    system->first_local = (unsigned)rank;
    system->local_count = 1;

    if (ranks > PRN_MAX_NODES)
        return system_fail(system, PRN_INVALID, "%d ranks, but the limit is %d nodes", ranks,
                           PRN_MAX_NODES);
    if (system->settings.nodes && system->settings.nodes != (unsigned)ranks)
        return system_fail(system, PRN_INVALID,
                           "--nodes is %u, but the job has %d ranks: start it with mpirun -n %u",
                           system->settings.nodes, ranks, system->settings.nodes);
    system->settings.nodes = (unsigned)ranks;
    return PRN_OK;
}

static int open_cluster(prn_system *system)
{
    MPI_Comm ranks = MPI_COMM_NULL;
    if (!job_find_ranks(system, &ranks))
        return system_status(system);
    struct cluster *cluster = calloc(1, sizeof *cluster);
    if (!cluster)
        return system_out_of_memory(system);

    system->transport_state = cluster;
    cluster->system = system;
    MPI_Comm_dup(ranks, &cluster->ranks);
    MPI_Comm_set_errhandler(cluster->ranks, MPI_ERRORS_ARE_FATAL);
    cluster->patience.crowded = is_crowded(cluster->ranks);
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, leave, &cluster->farewell, NULL);
    MPI_Comm_set_attr(MPI_COMM_SELF, cluster->farewell, cluster);
    return count_ranks(system, cluster);
}

static void close_cluster(prn_system *system)
{
    const struct cluster *cluster = system->transport_state;
    if (!cluster)
        return;
    int farewell = cluster->farewell;
    MPI_Comm_delete_attr(MPI_COMM_SELF, farewell);
    MPI_Comm_free_keyval(&farewell);
}

static int begin(prn_system *system)
{
    struct cluster *cluster = system->transport_state;
    if (!cluster)
        return system_fail(system, PRN_INVALID, "a run begins after MPI_Finalize()");
    if (agree(cluster))
        return system_status(system);

    wire_open(&cluster->wire, cluster->ranks, system->nodes);
    cluster->began = monotonic_nanoseconds();
    cluster->running = true;
    return PRN_OK;
}

static int run(prn_system *system, void (*body)(prn_node *node))
{
    body(system->nodes);
    return system_status(system);
}

static void end(prn_system *system)
{
    struct cluster *cluster = system->transport_state;
    if (!cluster || !cluster->running)
        return;
    int status = meet(cluster, &(uint64_t){0}, false);
    cluster->running = false;
    wire_close(&cluster->wire);
    if (!status)
        share_figures(cluster);
}

/* ---- The node ---- */

static void send_packet(prn_node *node, struct packet *packet)
{
    wire_send(&cluster_of(node)->wire, packet);
}

static struct packet *receive_packet(prn_node *node)
{
    return wire_receive(&cluster_of(node)->wire);
}

static uint64_t now(prn_node *node)
{
    return monotonic_nanoseconds() - cluster_of(node)->began;
}

/* MPI cannot wake a sleeper, so a rank that has waited long takes short naps. */
static void wait_for_news(prn_node *node, uint64_t deadline)
{
    struct cluster *cluster = cluster_of(node);
    uint64_t began = monotonic_nanoseconds();
    while (!wire_has_arrival(&cluster->wire) && !system_status(node->system) &&
           !(node->service.running && node->system->reducer->has_news(node))) {
        uint64_t time = monotonic_nanoseconds();
        if (time - cluster->began >= deadline)
            return;
        if (!patience_pause(&cluster->patience, began, time))
            nanosleep(&(struct timespec){.tv_nsec = NAP_NS}, NULL);
    }
}

const struct transport cluster_transport = {
    .open = open_cluster,
    .close = close_cluster,
    .begin = begin,
    .end = end,
    .run = run,
    .meet = meet_in_run,
    .send = send_packet,
    .receive = receive_packet,
    .now = now,
    .wait = wait_for_news,
};
