/* The table of fabrics, and the loading of those that are modules. */
#include "driver/module.h"
#include "driver/settings.h"
#include "driver/unit.h"

#include <dlfcn.h>
#include <libgen.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

extern const struct fabric model_fabric, serial_fabric, threads_fabric;
extern const struct reducer bus_reducer, ethernet_reducer;

enum { MOST_OWN_OPTIONS = 12 };

/* What is known of a fabric before it is loaded. The first is the default. */
static const struct entry {
    struct prn_choice choice;
    const struct fabric *built_in; /* NULL or empty for a module */
    bool simulated, distributed;
    /* An option that any fabric lists here is refused on those that do not. */
    const char *options[MOST_OWN_OPTIONS];
} entries[] = {
    {
        .choice = {"threads", "shared memory, in real time"},
        .built_in = &threads_fabric,
        .options = {"board", "bus", "bus-stride"},
    },
    {
        .choice = {"rtl", "the Verilog and emulated 68020s, in simulated time"},
        .simulated = true,
        .options = {"link-latency", "idle-skip", "vcd", "firmware"},
    },
    {
        .choice = {"model", "a C twin of the Verilog, in simulated time"},
        .built_in = &model_fabric,
        .simulated = true,
        .options = {"link-latency", "idle-skip", "fifo-depth", "trees", "loss", "count-bits"},
    },
    {
        .choice = {"mpi", "a node a rank, under mpirun"},
        .distributed = true,
        .options = {"board", "bus", "bus-stride", "communicator"},
    },
    {
        .choice = {"serial", "an FPGA board over a UART"},
        .built_in = &serial_fabric,
        .options = {"device", "firmware"},
    },
};

const struct prn_choice *fabric_choice(size_t index)
{
    return index < COUNT_OF(entries) ? &entries[index].choice : NULL;
}

/* A name that is unknown counts as the default, until prn_open() refuses it. */
static const struct entry *entry_of(const prn_system *system)
{
    const char *name = prn_get(system, "fabric");
    for (size_t i = 0; i < COUNT_OF(entries); i++)
        if (strcmp(entries[i].choice.name, name) == 0)
            return &entries[i];
    return entries;
}

bool prn_is_simulated(const prn_system *system)
{
    return system->is_open ? system->settings.simulated : entry_of(system)->simulated;
}

bool prn_is_distributed(const prn_system *system)
{
    return entry_of(system)->distributed;
}

/* ---- Their options ---- */

static bool lists(const struct entry *entry, const char *option)
{
    for (size_t i = 0; i < MOST_OWN_OPTIONS && entry->options[i]; i++)
        if (strcmp(entry->options[i], option) == 0)
            return true;
    return false;
}

void fabric_refuse_ignored_options(prn_system *system)
{
    const struct entry *chosen = entry_of(system);
    for (const struct prn_option *option = prn_options(); option->name; option++) {
        if (!options_given(&system->options, option->name) || lists(chosen, option->name))
            continue;
        char names[COUNT_OF(entries) * sizeof " or threads"];
        int length = 0;
        for (size_t i = 0; i < COUNT_OF(entries); i++)
            if (lists(&entries[i], option->name))
                length += snprintf(names + length, sizeof names - (size_t)length, "%s%s",
                                   length ? " or " : "", entries[i].choice.name);
        if (length)
            error_set(&system->option_error, PRN_INVALID, "--%s needs --fabric %s, not %s",
                      option->name, names, chosen->choice.name);
    }
}

/* ---- Modules ---- */

/* The folder of the shared library, or of the program that this code is linked into. */
static const char *own_folder(char path[static PATH_MAX])
{
    Dl_info symbol;
    struct link_map *object = NULL;
    bool shared = dladdr1(entries, &symbol, (void **)&object, RTLD_DL_LINKMAP) && *object->l_name;
    return realpath(shared ? object->l_name : "/proc/self/exe", path) ? dirname(path) : NULL;
}

static bool find_module(const char *name, char path[static PATH_MAX])
{
    char own_path[PATH_MAX];
    const char *own = own_folder(own_path);
    const char *places[][2] = {
        {secure_getenv("PRN_MODULES"), ""},
        {own, "/prn"},
        {own, "/../lib/prn"},
    };
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (places[i][0] &&
            snprintf(path, PATH_MAX, "%s%s/%s.so", places[i][0], places[i][1], name) < PATH_MAX &&
            access(path, F_OK) == 0)
            return true;
    return false;
}

/* A module stays loaded: neither MPI nor Verilator's runtime can be started a second time. */
static const struct fabric *load_module(prn_system *system, const char *name)
{
    char path[PATH_MAX];
    if (!find_module(name, path)) {
        system_fail(system, PRN_FAILED,
                    "the %s fabric is not installed: lib/prn/%s.so is missing "
                    "(PRN_MODULES names another folder for it)",
                    name, name);
        return NULL;
    }
    void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!module) {
        system_fail(system, PRN_FAILED, "cannot load the %s fabric: %s", name, dlerror());
        return NULL;
    }
    __typeof__(MODULE_ENTRY) *fabric = dlsym(module, MODULE_ENTRY_NAME);
    if (!fabric) {
        system_fail(system, PRN_FAILED,
                    "cannot load the %s fabric: %s is not from this build of prn "
                    "(PRN_MODULES names another folder for it)",
                    name, path);
        return NULL;
    }
    return fabric();
}

/* ---- Opening ---- */

/* NULL if it is to count, and cannot. */
static const struct agent *agent_for(const prn_system *system)
{
    const struct reducer *reducer = system->reducer;
    const struct agent *own = reducer->agent ? reducer->agent(system) : NULL;
    if (own)
        return own;
    if (system->settings.ack == ACK_COUNT)
        return reducer->unit ? &unit_agent : reducer->port ? &counting_agent : NULL;
    return reducer->port && system->settings.ack == ACK_HOST ? &direct_agent : &ap_agent;
}

static int choose_agent(prn_system *system)
{
    system->agent = agent_for(system);
    if (!system->agent)
        return system_fail(system, PRN_INVALID,
                           "--ack count needs GVT units, and this fabric has APs");
    if (options_given(&system->options, "firmware") &&
        (system->agent != &ap_agent || !system->reducer->link))
        return system_fail(system, PRN_INVALID,
                           "--firmware needs APs with a CPU, and this run has none");
    if (system->agent->check)
        system->agent->check(system);
    return settings_status(system);
}

int fabric_prefer_counting(prn_system *system)
{
    if (!system->ack_was_auto || !system->reducer->port || system->settings.ack == ACK_COUNT)
        return PRN_OK;
    system->settings.ack = ACK_COUNT;
    return choose_agent(system);
}

static int choose_reducer(prn_system *system, const struct fabric *fabric)
{
    const struct options *options = &system->options;
    bool board = options_given(options, "board"), device = options_given(options, "bus");
    bool own_bus = system->bus.read;
    if (board + device + own_bus > 1)
        return system_fail(system, PRN_INVALID,
                           "give only one of --board, --bus and prn_use_bus()");
    if (own_bus && !lists(entry_of(system), "bus"))
        return system_fail(system, PRN_INVALID,
                           "prn_use_bus() needs --fabric threads or mpi, not %s",
                           prn_get(system, "fabric"));
    if (!device && options_given(options, "bus-stride"))
        return system_fail(system, PRN_INVALID, "--bus-stride needs --bus");
    system->reducer = board               ? &ethernet_reducer
                      : device || own_bus ? &bus_reducer
                                          : fabric->reducer;
    return PRN_OK;
}

int fabric_open(prn_system *system)
{
    const struct entry *entry = entry_of(system);
    const struct fabric *fabric = entry->built_in;
    if (!fabric || !fabric->transport)
        fabric = load_module(system, entry->choice.name);
    if (!fabric)
        return system_status(system);

    system->transport = fabric->transport;
    if ((system->transport->open && system->transport->open(system)) || system_status(system))
        return settings_status(system);
    if (choose_reducer(system, fabric) || (system->reducer->open && system->reducer->open(system)))
        return settings_status(system);

    system->ack_was_auto = system->settings.ack == ACK_AUTO;
    if (system->ack_was_auto)
        system->settings.ack = system->reducer->usual_ack;
    return choose_agent(system);
}

void fabric_close(prn_system *system)
{
    if (system->reducer && system->reducer->close)
        system->reducer->close(system);
    if (system->transport && system->transport->close)
        system->transport->close(system);
}
