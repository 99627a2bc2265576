/* The transport between the ranks of an MPI communicator, with a node on each. */
#ifndef FABRICS_MPI_CLUSTER_H
#define FABRICS_MPI_CLUSTER_H

#include "driver/system.h"

#include <mpi.h>

extern const struct transport cluster_transport;

/* During a run. It is the transport's own, so duplicate it. */
MPI_Comm cluster_ranks(const prn_system *system);

#endif
