/* own_messages attach|run|model [OPTIONS]: a program that starts MPI itself, and gives the driver
 * all ranks but the first, in reverse. It carries its own messages, or with `model` calls
 * prn_main(). */
#include "../own_messages.h"
#include "../scenarios.h"

#include <prn/mpi.h>
#include <prn/sim.h>
#include <string.h>

static MPI_Comm ranks;

static void send_letter(unsigned to, struct letter letter)
{
    MPI_Bsend(&letter, sizeof letter, MPI_BYTE, (int)to, 0, ranks);
}

static bool receive_letter(unsigned id, struct letter *letter)
{
    (void)id;
    int arrived = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, ranks, &arrived, MPI_STATUS_IGNORE);
    if (arrived)
        MPI_Recv(letter, sizeof *letter, MPI_BYTE, MPI_ANY_SOURCE, 0, ranks, MPI_STATUS_IGNORE);
    return arrived;
}

static int host(prn_node *node, void *context)
{
    (void)context;
    return walk_with(node, &(struct carrier){send_letter, receive_letter});
}

static int drive(int argc, char **argv)
{
    int rank = 0;
    MPI_Comm_rank(ranks, &rank);
    prn_system *system = prn_new();
    prn_use_communicator(system, ranks);
    prn_configure(system, argc, argv);
    int status = prn_open(system) ? PRN_INVALID : connect_links(system);
    for (int run = 0; run < 2 && !status; run++) {
        if (strcmp(argv[0], "run") == 0) {
            status = prn_run(system, host, NULL);
        } else {
            prn_node *node = prn_attach(system, (unsigned)rank);
            if (node)
                host(node, NULL);
            status = prn_detach(node);
        }
    }
    if (status)
        (void)fprintf(stderr, "%s\n", prn_error(system));
    else if (prn_is_root(system))
        printf("%u nodes, %s\n", prn_nodes(system), prn_get(system, "ack"));
    prn_free(system);
    return status;
}

static int setup(prn_sim *sim, void *shared)
{
    (void)shared;
    prn_declare_lps(sim, 6, 0);
    return PRN_OK;
}

static void event(prn_lp *lp, void *state, const struct prn_event *event)
{
    (void)lp, (void)state, (void)event;
}

static int simulate(void)
{
    char handle[sizeof "-2147483648"];
    (void)snprintf(handle, sizeof handle, "%d", (int)MPI_Comm_c2f(ranks));
    const struct prn_model model = {sizeof model, "idle", .setup = setup, .event = event};
    return prn_main(&model, 4, (char *[]){"idle", "--json", "--communicator", handle, NULL});
}

int main(int argc, char **argv)
{
    static char buffer[4 * MOST_LETTERS * (sizeof(struct letter) + MPI_BSEND_OVERHEAD)];
    int rank = 0, status = PRN_OK;
    MPI_Init(&argc, &argv);
    MPI_Buffer_attach(buffer, sizeof buffer);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank ? 0 : MPI_UNDEFINED, -rank, &ranks);
    if (ranks != MPI_COMM_NULL)
        status = strcmp(argv[1], "model") ? drive(argc - 1, argv + 1) : simulate();
    MPI_Finalize();
    return status;
}
