#include "fabrics/mpi/job.h"

#include "support/launcher.h"
#include "support/parse.h"

#include <limits.h>
#include <stdio.h>

#ifdef OPEN_MPI
static const char FAMILY[] = "Open MPI";
#else
static const char FAMILY[] = "MPICH";
#endif

/* A program that links another MPI takes this module's calls there, where its handles mean nothing.
 * This call has none, and works before MPI_Init(). */
static int check_library(prn_system *system)
{
    enum { LONGEST_OF_ANY_MPI = 8192 };
    char version[LONGEST_OF_ANY_MPI + MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length = 0;
    MPI_Get_library_version(version, &length);
    bool open_mpi = strstr(version, "Open MPI"),
         mpich = strstr(version, "MPICH") || strstr(version, "Intel");
    if (strcmp(FAMILY, "Open MPI") == 0 ? !mpich : !open_mpi)
        return PRN_OK;
    return system_fail(system, PRN_INVALID,
                       "this program uses %s, but the mpi fabric was built for %s: build both with "
                       "one MPI (for prn, MPI_PACKAGE names it)",
                       open_mpi ? "Open MPI" : "MPICH", FAMILY);
}

static void finalise(void)
{
    int finalised = 0;
    MPI_Finalized(&finalised);
    (void)fflush(NULL); /* mpirun kills all ranks once one has exited with a failure */
    if (!finalised)
        MPI_Finalize();
}

/* MPI starts only once in a process, so it stays until the exit. A program may start it itself. */
static int initialise(prn_system *system)
{
    int initialised = 0;
    int finalised = 0;
    MPI_Initialized(&initialised);
    MPI_Finalized(&finalised);
    if (finalised)
        return system_fail(system, PRN_INVALID, "the mpi fabric is opened after MPI_Finalize()");
    if (initialised)
        return PRN_OK;
    if (options_given(&system->options, "communicator"))
        return system_fail(system, PRN_INVALID,
                           "--communicator is for a program that has called MPI_Init()");

    /* Everything up to AVX2. Open MPI's AVX-512 reductions gain nothing on our few words, and on a
     * Skylake server they slow the first half second of a run by a quarter. */
    setenv("OMPI_MCA_op_avx_support", "0x3f", false);
    int provided = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided) != MPI_SUCCESS ||
        atexit(finalise) != 0)
        return system_fail(system, PRN_FAILED, "cannot start MPI");
    return PRN_OK;
}

/* Under a launcher that it does not know, MPI makes each process a job of its own. */
static bool check_launcher(prn_system *system)
{
    struct launcher launcher = launcher_find();
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (ranks > 1 || launcher.ranks == 1)
        return true;
    system_fail(system, PRN_INVALID,
                "%s started this process as rank %u, but %s does not know that launcher and would "
                "run it alone: use the mpirun of %s, or build prn for the launcher's MPI with "
                "MPI_PACKAGE",
                launcher.name, launcher.rank, FAMILY, FAMILY);
    return false;
}

static bool find_communicator(prn_system *system, MPI_Comm *ranks)
{
    const char *text = prn_get(system, "communicator");
    bool negative = *text == '-';
    uint64_t size = 0;
    *ranks = MPI_COMM_NULL;
    if (parse_integer(text + negative, &size) && size <= (uint64_t)INT_MAX + negative)
        *ranks = MPI_Comm_f2c((MPI_Fint)(negative ? -(int64_t)size : (int64_t)size));

    int inter = 0;
    if (!*ranks || *ranks == MPI_COMM_NULL) {
        system_fail(system, PRN_INVALID, "--communicator %s is MPI_COMM_NULL, or no communicator",
                    text);
        return false;
    }
    MPI_Comm_test_inter(*ranks, &inter);
    if (inter)
        system_fail(system, PRN_INVALID,
                    "--communicator %s is an intercommunicator: MPI_Intercomm_merge() makes one "
                    "group of it",
                    text);
    return !inter;
}

bool job_find_ranks(prn_system *system, MPI_Comm *ranks)
{
    if (check_library(system) || initialise(system))
        return false;
    if (options_given(&system->options, "communicator"))
        return find_communicator(system, ranks);
    *ranks = MPI_COMM_WORLD;
    return check_launcher(system);
}
