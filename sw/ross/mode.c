/* From --synch, the number of PEs and the --prn- options to the command line of prn_main(). */
#include "ross/layer.h"

#define PREFIX "--prn-"

struct mode mode;

static const struct {
    const char *name, *reason;
} REFUSED[] = {
    {"end", "use --end"},
    {"seed", "a ROSS model's streams take their seed from --rng-seed1 to --rng-seed4"},
    {"checkpoint",
     "a checkpoint could not hold what a ROSS model keeps in globals and on the heap"},
    {"resume", "a checkpoint could not hold what a ROSS model keeps in globals and on the heap"},
};

/* Those that run events early. The others need g_tw_lookahead. */
static const char *const OPTIMISTIC_PROTOCOLS[] = {"timewarp", "elastic"};

PRN_PRINTF(1, 2) static void add_word(const char *format, ...)
{
    mode.word_count += mode.word_count == 0; /* the program's name comes first */
    mode.words = resize(mode.words, mode.word_count + 2, sizeof *mode.words);
    va_list values;
    va_start(values, format);
    if (vasprintf(&mode.words[mode.word_count++], format, values) < 0)
        fail("out of memory for the options");
    va_end(values);
    mode.words[mode.word_count] = NULL;
}

static bool is_listed_with_value(const struct prn_option *options, const char *name)
{
    for (; options->name; options++)
        if (strcmp(options->name, name) == 0)
            return options->argument;
    return false;
}

int take_prn_option(const char *word, const char *next)
{
    const char *name = word + strlen(PREFIX);
    size_t length = strcspn(name, "=");
    for (size_t i = 0; i < sizeof REFUSED / sizeof *REFUSED; i++)
        if (strlen(REFUSED[i].name) == length && strncmp(REFUSED[i].name, name, length) == 0)
            refuse(PREFIX "%s is refused: %s", REFUSED[i].name, REFUSED[i].reason);

    if (strcmp(name, "help") == 0) {
        int status = prn_main(&ROSS_MODEL, 2, (char *[]){program_invocation_name, "--help", NULL});
        tw_net_stop();
        exit(status);
    }
    bool takes_next =
        next && (is_listed_with_value(prn_sim_options(), name) ||
                 is_listed_with_value(prn_options(), name) || !strcmp(name, "report"));
    if (strcmp(name, "check") == 0)
        g_tw_synchronization_protocol = SEQUENTIAL_ROLLBACK_CHECK;
    else if (strcmp(name, "keep-states") == 0)
        mode.keep_states = true;
    else
        add_word("%s%s%s", word, takes_next ? "=" : "", takes_next ? next : "");
    return 1 + takes_next;
}

const char *prn_option_value(const char *name)
{
    size_t length = strlen(name);
    for (int i = mode.word_count - 1; i > 0; i--) {
        const char *word = mode.words[i] + strlen(PREFIX);
        if (strncmp(word, name, length) == 0 && (!word[length] || word[length] == '='))
            return word + length + (word[length] == '=');
    }
    return NULL;
}

static bool option_is(const char *name, const char *value)
{
    const char *given = prn_option_value(name);
    return given && strcmp(given, value) == 0;
}

/* Simulated nodes share one thread, so no two handlers run at once. */
bool nodes_take_turns(void)
{
    return option_is("fabric", "model") || option_is("fabric", "rtl");
}

static tw_synch synch_of(const char *protocol)
{
    for (size_t i = 0; i < sizeof OPTIMISTIC_PROTOCOLS / sizeof *OPTIMISTIC_PROTOCOLS; i++)
        if (strcmp(protocol, OPTIMISTIC_PROTOCOLS[i]) == 0)
            return OPTIMISTIC;
    return strcmp(protocol, "sequential") == 0 ? SEQUENTIAL : CONSERVATIVE;
}

void choose_protocol(void)
{
    tw_synch *synch = &g_tw_synchronization_protocol;
    const char *protocol = prn_option_value("protocol");
    bool parallel = tw_nnodes() > 1 || prn_option_value("fabric") || prn_option_value("nodes");
    if (*synch == OPTIMISTIC_DEBUG || *synch > SEQUENTIAL_ROLLBACK_CHECK)
        refuse("--synch is 1, 2, 3, 5 or 6 on prn; 6 checks the reverse handlers");
    if (*synch == OPTIMISTIC_REALTIME) /* it differs only in when ROSS computes GVT */
        *synch = OPTIMISTIC;

    if (protocol && *synch == SEQUENTIAL_ROLLBACK_CHECK && synch_of(protocol) != SEQUENTIAL)
        refuse("the check of reverse handlers is sequential, and cannot use %s", protocol);
    if (protocol && *synch != SEQUENTIAL_ROLLBACK_CHECK) {
        *synch = synch_of(protocol);
    } else if (*synch == NO_SYNCH) {
        if (tw_nnodes() > 1)
            refuse("on several ranks, choose --synch=2 (conservative) or --synch=3 (Time Warp)");
        *synch = parallel ? OPTIMISTIC : SEQUENTIAL;
    } else if (!parallel && (*synch == CONSERVATIVE || *synch == OPTIMISTIC)) {
        remark("there is only one PE, so the run is sequential");
        *synch = SEQUENTIAL;
    }
    if (tw_nnodes() > 1 && *synch != CONSERVATIVE && *synch != OPTIMISTIC)
        refuse("a sequential run takes one rank, and there are %u", tw_nnodes());
}

void complete_prn_options(const char *program)
{
    tw_synch synch = g_tw_synchronization_protocol;
    const char *fabric = prn_option_value("fabric");
    if (tw_nnodes() > 1 && fabric && strcmp(fabric, "mpi") != 0)
        refuse("the fabric %s takes one process, and there are %u ranks", fabric, tw_nnodes());
    if (tw_nnodes() > 1 && prn_option_value("partition"))
        refuse(PREFIX "partition is refused: on several ranks the model's mapping places the LPs");

    if (!fabric)
        add_word(PREFIX "fabric=%s", tw_nnodes() > 1 ? "mpi" : "threads");
    if (option_is("fabric", "mpi"))
        add_word(PREFIX "communicator=%d", (int)MPI_Comm_c2f(MPI_COMM_ROSS));
    if (option_is("fabric", "threads") && !prn_option_value("nodes"))
        add_word(PREFIX "nodes=1");
    if (!prn_option_value("protocol"))
        add_word(PREFIX "protocol=%s", synch == OPTIMISTIC     ? "timewarp"
                                       : synch == CONSERVATIVE ? "conservative"
                                                               : "sequential");
    mode.words[0] = (char *)program;
}
