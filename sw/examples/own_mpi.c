/* GVT for an MPI program that sends its own messages. The last rank has other work, unless it is
 * alone. The rest pass tokens round a ring, each at its own speed, and none arrives behind GVT.
 *
 *     mpicc own_mpi.c $(pkg-config --cflags --libs prn-driver) -o own_mpi && mpirun -n 4 ./own_mpi
 */
#include <prn/mpi.h>
#include <stdio.h>

enum { END = 1000 };

struct hop {
    uint64_t time, stride, token;
};

struct ring {
    MPI_Comm ranks;
    int rank, size;
    prn_node *node;
    struct hop leaving;
    MPI_Request request;
};

static void run_event(struct ring *ring, struct hop hop)
{
    int next = (ring->rank + 1) % ring->size;
    hop.time += hop.stride;
    if (hop.time >= END)
        return;
    hop.token = prn_sending(ring->node, next, (struct prn_stamp){.time = hop.time});
    MPI_Wait(&ring->request, MPI_STATUS_IGNORE);
    ring->leaving = hop;
    MPI_Isend(&ring->leaving, 3, MPI_UINT64_T, next, 0, ring->ranks, &ring->request);
}

static void simulate(struct ring *ring)
{
    prn_node *node = ring->node;
    run_event(ring, (struct hop){.stride = 1 + ring->rank % 7});
    while (prn_status(node) == PRN_OK) {
        prn_clock(node, prn_never()); /* it has no work left */
        if (!prn_before(prn_gvt(node), prn_never()))
            break;

        int arrived = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, 0, ring->ranks, &arrived, &status);
        if (!arrived) {
            prn_wait(node, 10000); /* not for long: the driver cannot see our messages come */
            continue;
        }
        struct hop hop;
        MPI_Recv(&hop, 3, MPI_UINT64_T, status.MPI_SOURCE, 0, ring->ranks, MPI_STATUS_IGNORE);
        struct prn_stamp stamp = {.time = hop.time};
        prn_received(node, status.MPI_SOURCE, stamp, hop.token); /* fails if it is behind GVT */
        prn_clock(node, stamp);
        run_event(ring, hop);
    }
    MPI_Wait(&ring->request, MPI_STATUS_IGNORE);
}

static int take_part(MPI_Comm ranks, int argc, char **argv)
{
    struct ring ring = {.ranks = ranks, .request = MPI_REQUEST_NULL};
    MPI_Comm_rank(ranks, &ring.rank);
    MPI_Comm_size(ranks, &ring.size);

    prn_system *system = prn_new();
    prn_use_communicator(system, ranks);
    prn_configure(system, argc, argv);
    prn_open(system);
    ring.node = prn_attach(system, ring.rank);
    if (ring.node && prn_start(ring.node, PRN_GVT, NULL, 0) == PRN_OK)
        simulate(&ring);
    int status = prn_detach(ring.node);

    if (ring.rank == 0 && status)
        (void)fprintf(stderr, "%s\n", prn_error(system));
    else if (ring.rank == 0)
        printf("GVT has passed %d on %d ranks\n", END, ring.size);
    prn_free(system);
    return status;
}

int main(int argc, char **argv)
{
    int rank = 0, size = 0, status = PRN_OK;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm ranks = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, rank > 0 && rank == size - 1 ? MPI_UNDEFINED : 0, rank, &ranks);
    if (ranks != MPI_COMM_NULL) {
        status = take_part(ranks, argc, argv);
        MPI_Comm_free(&ranks);
    }
    MPI_Finalize();
    return status;
}
