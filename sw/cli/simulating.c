/* prn run, prn compare and prn sweep */
#include "cli/commands.h"
#include "cli/common/run.h"
#include "cli/compare/compare.h"
#include "cli/model_command.h"
#include "cli/sweep/sweep.h"

static const struct model_command RUN = {
    .about = "Simulates a model. With one seed, every fabric, protocol and number of nodes gives "
             "the same digest.",
    .examples = "  prn run phold --nodes 2 --end 1000\n"
                "  prn run logic --fabric rtl --nodes 4 --report run.html\n"
                "  mpirun -n 4 prn run phold --fabric mpi --json\n",
    .usage = run_usage,
    .act = run_model,
};

int run_command(int argc, char **argv)
{
    return with_model(&RUN, argc, argv);
}

static const struct model_command COMPARE = {
    .about = COMPARE_ABOUT,
    .examples = "  prn compare phold --protocol timewarp,conservative --nodes 1,2\n"
                "  prn compare carwash --fabric model --nodes 2,4,8 --report carwash.html\n",
    .usage = compare_usage,
    .act = compare_model,
};

int compare_command(int argc, char **argv)
{
    return with_model(&COMPARE, argc, argv);
}

static const struct model_command SWEEP = {
    .about = SWEEP_ABOUT,
    .examples = "  prn sweep queues --seed 1..30\n"
                "  prn sweep phold --lps 64,256 --remote 0.1..0.5:0.2 --seed 1..10 --csv\n",
    .usage = sweep_usage,
    .act = sweep_model,
};

int sweep_command(int argc, char **argv)
{
    return with_model(&SWEEP, argc, argv);
}
