#include "support/launcher.h"

#include "support/array.h"
#include "support/parse.h"

#include <limits.h>
#include <stdlib.h>

/* An mpirun inside a Slurm job passes Slurm's variables on, and srun may set those of PMI. So the
 * order matters, and each launcher is known by a variable that only it sets. */
static const struct {
    const char *name, *mark, *rank, *ranks;
    bool only_for_mpi;
} launchers[] = {
    {"Open MPI's mpirun", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE",
     true},
    {"MPICH's mpiexec", "MPI_LOCALNRANKS", "PMI_RANK", "PMI_SIZE", true},
    {"Slurm's srun", "SLURM_STEP_NUM_TASKS", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS", false},
    {"a PMI launcher such as MPICH's mpiexec", "PMI_RANK", "PMI_RANK", "PMI_SIZE", true},
    {"a PMIx launcher", "PMIX_RANK", "PMIX_RANK", NULL, true},
    /* A batch script is task 0 too, and is alone whatever SLURM_NTASKS says. */
    {"Slurm's srun", "SLURM_PROCID", "SLURM_PROCID", NULL, false},
};

static bool read_number(const char *variable, unsigned *number)
{
    const char *text = variable ? getenv(variable) : NULL;
    uint64_t value = 0;
    if (!text || !parse_integer(text, &value) || value >= INT_MAX)
        return false;
    *number = (unsigned)value;
    return true;
}

struct launcher launcher_find(void)
{
    for (size_t i = 0; i < COUNT_OF(launchers); i++) {
        struct launcher found = {launchers[i].name, .only_for_mpi = launchers[i].only_for_mpi};
        if (!getenv(launchers[i].mark) || !read_number(launchers[i].rank, &found.rank))
            continue;
        if (!read_number(launchers[i].ranks, &found.ranks) || found.ranks <= found.rank)
            found.ranks = found.rank + 1;
        return found;
    }
    return (struct launcher){.ranks = 1};
}
