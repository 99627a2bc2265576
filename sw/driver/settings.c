#include "driver/settings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct prn_option option_table[] = {
    {"fabric", "NAME", "threads", "where the nodes run"},
    {"nodes", "N", NULL, "how many nodes (default: the CPUs on threads, the ranks on mpi, else 4)"},
    {"profile", "NAME", "modern", "the machine"},
    {"ack", "NAME", "auto", "how messages are acknowledged"},
    {"batching", "on|off", "on", "whether one acknowledgment may cover several messages"},
    {"time-slice", "N", "25", "the passes for which spa offers each sender's batch"},
    {"piggyback-wait", "D", "20us", "how long an acknowledgment by the host waits for a ride"},
    {"list-capacity", "N", NULL, "the messages in each list of an AP (default: up to 255)"},
    {"first-sequence", "N", "0", "where sequence numbers start, to test their wrapping"},
    {"reduce", "NAME", "global", "whose values a node reads"},
    {"seed", "N", "1", "the seed of all random numbers"},
    {"link-latency", "D", "10us", "the simulated time of a message, such as 10us or exp:1ms"},
    {"idle-skip", "on|off", "on", "skip idle simulated time, which changes no result"},
    {"fifo-depth", "N", "256", "the words in each FIFO from host to AP, on model"},
    {"trees", "N", NULL,
     "the trees of the target-specific network, on model (default: one a node)"},
    {"loss", "on|off", NULL,
     "whether an AP can miss output vectors, on model (default: on, but off for --ack single)"},
    {"count-bits", "N", "16", "the width of a GVT unit's counters, on model"},
    {"vcd", PRN_OUTPUT("FILE"), NULL, "write the network's waveform"},
    {"device", "PATH", NULL, "the board's serial port"},
    {"board", "HOST:PORT", NULL, "take reductions and GVT from this Ethernet board"},
    {"bus", "PATH[@OFFSET]", NULL,
     "take them from a core in this mapped device, such as /dev/uio0"},
    {"bus-stride", "SIZE", "4096",
     "from one port of that core to the next, or 0 if each rank has only its own"},
    {"communicator", "N", NULL,
     "the ranks to run on, as MPI_Comm_c2f() gives them, in a program that has started MPI"},
    {"firmware", "FOLDER", NULL, "load the APs with the images there (default: those built in)"},
    {NULL, NULL, NULL, NULL},
};

enum { DEFAULT_HARDWARE_NODES = 4 };

static const struct {
    struct prn_choice choice;
    unsigned data_bits, minor_cycle_ns, ap_clock_ns;
} profiles[] = {
    [PROFILE_MODERN] = {{"modern", "64-bit data, a 10 ns minor cycle, a 100 MHz 68020"},
                        64,
                        10,
                        10},
    [PROFILE_PROTOTYPE] = {{"prototype", "the 1994 machine: 32 bits, 150 ns, a 25 MHz 68020"},
                           32,
                           150,
                           40},
};

static const struct prn_choice *profile_choice(size_t index)
{
    return index < COUNT_OF(profiles) ? &profiles[index].choice : NULL;
}

static const struct prn_choice *ack_choice(size_t index)
{
    static const struct prn_choice acks[] = {
        [ACK_AUTO] =
            {"auto",
             "host on threads and mpi, count on their boards and for prn_attach(), else tpa"},
        [ACK_TPA] = {"tpa", "two-phase acknowledgment in the reduction network"},
        [ACK_SPA] = {"spa", "single-phase acknowledgment in the reduction network"},
        [ACK_SPA_FIFO] = {"spa-fifo", "spa in constant memory, for links that keep order"},
        [ACK_HOST] = {"host", "over the host network, once the new clock is in the network"},
        [ACK_MIXED] = {"mixed", "host where there is return traffic, else tpa"},
        [ACK_SINGLE] = {"single", "one reduction; only on model, with no output lost"},
        [ACK_COUNT] = {"count", "none: sent and received messages are counted, with no AP"},
    };
    return index < COUNT_OF(acks) ? &acks[index] : NULL;
}

static const struct prn_choice *reduce_choice(size_t index)
{
    static const struct prn_choice reductions[] = {
        [REDUCE_GLOBAL] = {"global", "every node reads the reduction over all nodes"},
        [REDUCE_TARGET] = {"target", "each node reads only those that it depends on"},
        [REDUCE_PREFIX] = {"prefix", "each node reads a prefix of a topological order"},
        [REDUCE_INTERVAL] = {"interval", "each node reads an interval of a topological order"},
    };
    return index < COUNT_OF(reductions) ? &reductions[index] : NULL;
}

const struct prn_option *prn_options(void)
{
    return option_table;
}

const struct prn_choice *prn_choice(const char *option, size_t index)
{
    if (strcmp(option, "fabric") == 0)
        return fabric_choice(index);
    if (strcmp(option, "profile") == 0)
        return profile_choice(index);
    if (strcmp(option, "ack") == 0)
        return ack_choice(index);
    return strcmp(option, "reduce") == 0 ? reduce_choice(index) : NULL;
}

int settings_status(prn_system *system)
{
    if (system->option_error.status)
        system_fail(system, system->option_error.status, "%s", system->option_error.text);
    return system_status(system);
}

int prn_set(prn_system *system, const char *option, const char *value)
{
    if (!system)
        return PRN_FAILED;
    if (system->is_open)
        return system_fail(system, PRN_INVALID, "--%s is set after prn_open()", option);
    options_set(&system->options, option, value);
    if (strcmp(option, "communicator") == 0 && !options_given(&system->options, "fabric"))
        options_set(&system->options, "fabric", "mpi");
    return settings_status(system);
}

int prn_configure(prn_system *system, int argc, char **argv)
{
    if (!system)
        return PRN_FAILED;
    for (int i = 1; i < argc && !system_status(system); i++) {
        if (strncmp(argv[i], "--", 2) != 0)
            return system_fail(system, PRN_INVALID, "'%s' is not an option", argv[i]);
        char *word = strdup(argv[i] + 2);
        if (!word)
            return system_out_of_memory(system);
        char *value = word;
        const char *name = strsep(&value, "=");
        prn_set(system, name, value || i + 1 == argc ? value : argv[++i]);
        free(word);
    }
    return system_status(system);
}

const char *prn_get(const prn_system *system, const char *option)
{
    if (system->agent && strcmp(option, "ack") == 0)
        return ack_choice(system->settings.ack)->name;
    return options_text(&system->options, option);
}

static void take_profile(struct settings *settings, enum profile profile)
{
    settings->profile = profile;
    settings->data_bits = profiles[profile].data_bits;
    settings->minor_cycle_ns = profiles[profile].minor_cycle_ns;
    settings->ap_clock_ns = profiles[profile].ap_clock_ns;
}

int settings_read(prn_system *system)
{
    const struct options *options = &system->options;
    struct settings *settings = &system->settings;

    (void)options_choice(options, "fabric", fabric_choice);
    settings->simulated = prn_is_simulated(system);
    if (options_given(options, "nodes"))
        settings->nodes = (unsigned)options_integer(options, "nodes", 1, PRN_MAX_NODES);
    take_profile(settings, (enum profile)options_choice(options, "profile", profile_choice));
    settings->ack = (enum ack_kind)options_choice(options, "ack", ack_choice);
    settings->reduce = (enum reduction)options_choice(options, "reduce", reduce_choice);
    settings->seed = options_integer(options, "seed", 0, UINT64_MAX);
    options_distribution(options, "link-latency", &settings->link_latency);
    settings->vcd = options_text(options, "vcd");
    settings->device = options_text(options, "device");
    fabric_refuse_ignored_options(system);
    return settings_status(system);
}

int system_fit_hardware(prn_system *system, const char *name, unsigned ports, unsigned data_bits)
{
    struct settings *settings = &system->settings;
    size_t profile = 0;
    while (profile < COUNT_OF(profiles) && profiles[profile].data_bits != data_bits)
        profile++;
    if (profile == COUNT_OF(profiles))
        return system_fail(system, PRN_FAILED, "%s has %u bits of data, and the profiles 32 or 64",
                           name, data_bits);
    if (options_given(&system->options, "profile") && settings->profile != profile)
        return system_fail(system, PRN_INVALID, "%s has the %s profile, not %s", name,
                           profiles[profile].choice.name, prn_get(system, "profile"));
    if (settings->nodes > ports)
        return system_fail(system, PRN_INVALID, "--nodes %u is too many: %s has %u ports",
                           settings->nodes, name, ports);

    if (!settings->nodes)
        settings->nodes = ports < DEFAULT_HARDWARE_NODES ? ports : DEFAULT_HARDWARE_NODES;
    take_profile(settings, (enum profile)profile);
    options_set(&system->options, "profile", profiles[profile].choice.name);
    return settings_status(system);
}

int settings_resolve(prn_system *system)
{
    char nodes[sizeof "4294967295"];
    (void)snprintf(nodes, sizeof nodes, "%u", system->settings.nodes);
    options_set(&system->options, "nodes", nodes);
    return settings_status(system);
}
