/* tw_init(), tw_run() and tw_end(), with ROSS's own options and its summary. */
#include "ross/layer.h"

MPI_Comm MPI_COMM_ROSS = MPI_COMM_WORLD;
tw_peid g_tw_mynode, g_tw_masternode;
tw_pe *g_tw_pe;
tw_synch g_tw_synchronization_protocol;
double g_tw_ts_end = 100000, g_tw_lookahead = 0.005;
unsigned int g_tw_sim_started;
tw_seed g_tw_rng_seed;

unsigned int g_tw_events_per_pe = 2048, g_tw_events_per_pe_extra;
unsigned int g_tw_mblock = 16, g_tw_gvt_interval = 16, g_tw_gvt_threshold = 1000;
unsigned long long g_tw_max_opt_lookahead = ULLONG_MAX;
uint32_t g_tw_buddy_alloc, g_tw_avl_node_count = 18;

/* ROSS's spacing of streams: v and w of L'Ecuyer and Andres. */
enum { SEGMENTS_LOG2 = 31, SEGMENT_LENGTH_LOG2 = 41 };

static int pes = 1;
static bool model_owns_mpi;
static int32_t seed[4];
static double unread;

static const tw_optdef KERNEL_OPTIONS[] = {
    TWOPT_GROUP("The simulation"),
    TWOPT_UINT("synch", g_tw_synchronization_protocol,
               "1 sequential, 2 conservative, 3 Time Warp, 6 a check of the reverse handlers"),
    TWOPT_DOUBLE("end", g_tw_ts_end, "the time at which the run ends"),
    TWOPT_DOUBLE("cons-lookahead", g_tw_lookahead, "the least offset of an event to another LP"),
    TWOPT_UINT("nkp", nkp_per_pe, "KPs on each PE; on prn they have no part in rollbacks"),
    TWOPT_UINT("rng-seed1", seed[0], "the seed of the random streams: all four parts, or none"),
    TWOPT_UINT("rng-seed2", seed[1], NULL),
    TWOPT_UINT("rng-seed3", seed[2], NULL),
    TWOPT_UINT("rng-seed4", seed[3], NULL),
    {TWOPTTYPE_ARGSFILE, "args-file", "a file with more options"},
    {TWOPTTYPE_SHOWHELP, "help", "show this help"},
    TWOPT_END(),
};

static const tw_optdef TUNING_OPTIONS[] = {
    TWOPT_GROUP("ROSS's tuning, which is accepted and has no effect"),
    TWOPT_UINT("batch", g_tw_mblock, NULL),
    TWOPT_UINT("extramem", g_tw_events_per_pe_extra, NULL),
    TWOPT_UINT("gvt-interval", g_tw_gvt_interval, NULL),
    TWOPT_ULONGLONG("max-opt-lookahead", g_tw_max_opt_lookahead, NULL),
    TWOPT_UINT("buddy-size", g_tw_buddy_alloc, NULL),
    TWOPT_UINT("avl-size", g_tw_avl_node_count, NULL),
    TWOPT_DOUBLE("lz4-knob", unread, NULL),
    TWOPT_DOUBLE("read-buffer", unread, NULL),
    TWOPT_DOUBLE("send-buffer", unread, NULL),
    TWOPT_DOUBLE("report-interval", unread, NULL),
    TWOPT_DOUBLE("clock-rate", unread, NULL),
    TWOPT_DOUBLE("core-rng-seed1", unread, NULL),
    TWOPT_DOUBLE("core-rng-seed2", unread, NULL),
    TWOPT_DOUBLE("core-rng-seed3", unread, NULL),
    TWOPT_DOUBLE("core-rng-seed4", unread, NULL),
    TWOPT_END(),
};

void tw_comm_set(MPI_Comm communicator)
{
    MPI_COMM_ROSS = communicator;
    model_owns_mpi = true;
}

unsigned tw_nnodes(void)
{
    return (unsigned)pes;
}

void tw_net_barrier(void)
{
    MPI_Barrier(MPI_COMM_ROSS);
}

void tw_net_stop(void)
{
    int initialised, finalised;
    MPI_Initialized(&initialised);
    MPI_Finalized(&finalised);
    fflush(stdout);
    if (initialised && !finalised && !model_owns_mpi)
        MPI_Finalize();
}

void tw_net_abort(void)
{
    fflush(NULL);
    if (pes > 1)
        MPI_Abort(MPI_COMM_ROSS, PRN_FAILED);
    tw_net_stop();
    exit(PRN_FAILED);
}

static void join_mpi(int *argc, char ***argv)
{
    int initialised, rank;
    MPI_Initialized(&initialised);
    if (!initialised)
        MPI_Init(argc, argv);
    MPI_Comm_rank(MPI_COMM_ROSS, &rank);
    MPI_Comm_size(MPI_COMM_ROSS, &pes);
    g_tw_mynode = (tw_peid)rank;
}

void tw_init(int *argc, char ***argv)
{
    join_mpi(argc, argv);
    tw_opt_add(KERNEL_OPTIONS);
    add_ignored_options(TUNING_OPTIONS);
    tw_opt_add(INSTRUMENTATION_OPTIONS);
    tw_opt_parse(argc, argv);
    refuse_instrumentation();
    choose_protocol();

    if (seed[0] && seed[1] && seed[2] && seed[3])
        g_tw_rng_seed = seed;
    else if (seed[0] || seed[1] || seed[2] || seed[3])
        refuse("a seed needs all of --rng-seed1 to --rng-seed4, and none may be 0");
    g_tw_pe = allocate(1, sizeof *g_tw_pe);
    g_tw_pe->id = g_tw_mynode;
    g_tw_pe->rng = tw_rand_init(SEGMENTS_LOG2, SEGMENT_LENGTH_LOG2);
}

void tw_get_stats(tw_pe *pe, tw_statistics *sum)
{
    sum->s_max_run_time = ROSS_MAX(sum->s_max_run_time, pe->stats.s_max_run_time);
    sum->s_nevent_processed += pe->stats.s_nevent_processed;
    sum->s_e_rbs += pe->stats.s_e_rbs;
    sum->s_net_events = sum->s_nevent_processed - sum->s_e_rbs;
}

/* The lines of ROSS's summary that people's scripts look for, in its layout. */
static void print_statistics(void)
{
    const tw_statistics *own = &g_tw_pe->stats;
    tw_stat counts[] = {own->s_nevent_processed, own->s_e_rbs};
    MPI_Allreduce(MPI_IN_PLACE, counts, 2, MPI_UNSIGNED_LONG_LONG, MPI_SUM, MPI_COMM_ROSS);
    if (!tw_ismaster() || prn_option_value("json"))
        return;
    tw_stat net = counts[0] - counts[1];
    printf("\n\t: Running Time = %.4f seconds\n\nTW Library Statistics:\n", own->s_max_run_time);
    printf("\t%-50s %11llu\n", "Total Events Processed", counts[0]);
    printf("\t%-50s %11llu\n", "Events Rolled Back", counts[1]);
    printf("\t%-50s %11.2f %%\n", "Efficiency",
           100 * (1 - (double)counts[1] / (double)ROSS_MAX(net, 1)));
    printf("\t%-50s %11llu\n", "Net Events Processed", net);
    printf("\t%-50s %11.1f\n", "Event Rate (events/sec)", (double)net / own->s_max_run_time);
}

static int simulate(void)
{
    struct prn_model model = ROSS_MODEL;
    model.name = program_invocation_short_name;
    complete_prn_options(program_invocation_name);
    fflush(stdout);

    tw_clock began = tw_clock_read();
    tw_wall_now(&g_tw_pe->start_time);
    int status = prn_main(&model, mode.word_count, mode.words);
    tw_wall_now(&g_tw_pe->end_time);
    tw_statistics *stats = &g_tw_pe->stats;
    stats->s_max_run_time = (double)(tw_clock_read() - began) / (double)g_tw_clock_rate;
    stats->s_net_events = stats->s_nevent_processed - stats->s_e_rbs;
    return status;
}

void tw_run(void)
{
    check_lps();
    refuse_instrumentation();
    choose_protocol();
    build_directory();
    initialise_lps();

    g_tw_sim_started = 1;
    running.phase = IDLE;
    int status = simulate();
    MPI_Allreduce(MPI_IN_PLACE, &status, 1, MPI_INT, MPI_MAX, MPI_COMM_ROSS);
    if (status != PRN_OK) {
        tw_net_stop();
        exit(status);
    }
    report_repairs();
    finalise_lps();
    print_statistics();
    if (g_tw_pe->type.final)
        g_tw_pe->type.final(g_tw_pe);
}

void tw_end(void)
{
    tw_net_stop();
}
