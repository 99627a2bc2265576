/* Starting MPI, and finding the ranks that a system is to run on. */
#ifndef FABRICS_MPI_JOB_H
#define FABRICS_MPI_JOB_H

#include "driver/system.h"

#include <mpi.h>

/* Returns false, and fails the system, if there are none. It works on a system that has failed. */
bool job_find_ranks(prn_system *system, MPI_Comm *ranks);

#endif
