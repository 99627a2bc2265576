/* For programs that start MPI themselves. They link MPI, and the library does not. */
#ifndef PRN_MPI_H
#define PRN_MPI_H

#include <mpi.h>
#include <prn/prn.h>
#include <stdio.h>

/* Runs the system on these ranks, in place of MPI_COMM_WORLD: node i is rank i of them. They all
 * call it before prn_open(), and the others take no part. It implies `--fabric mpi`.
 *
 * The driver's own messages go over a duplicate, and the communicator may be freed once the system
 * is open. */
static inline int prn_use_communicator(prn_system *system, MPI_Comm communicator)
{
    char handle[sizeof "-9223372036854775808"];
    (void)snprintf(handle, sizeof handle, "%lld", (long long)MPI_Comm_c2f(communicator));
    return prn_set(system, "communicator", handle);
}

#endif
