/* A system's life: made, opened, run and freed. */
#include "driver/settings.h"
#include "driver/topology.h"
#include "support/aligned.h"

prn_system *prn_new(void)
{
    prn_system *system = aligned_zeros(1, sizeof *system);
    if (!system)
        return NULL;
    system->options = options_of(prn_options(), &system->option_error);
    atomic_flag_clear(&system->failing);
    pthread_mutex_init(&system->depot.lock, NULL);
    pthread_mutex_init(&system->figures_lock, NULL);
    return system;
}

void prn_free(prn_system *system)
{
    if (!system)
        return;
    fabric_close(system);
    topology_free(system->topology);
    options_free(&system->options);
    packet_pool_free(&system->depot.pool);
    pthread_mutex_destroy(&system->depot.lock);
    pthread_mutex_destroy(&system->figures_lock);
    free(system->figures.items);
    free(system);
}

int prn_open(prn_system *system)
{
    if (!system)
        return PRN_FAILED;
    if (system->is_open || system_status(system))
        return system_status(system);

    if (settings_read(system) || fabric_open(system) || system->agent->check(system) ||
        settings_resolve(system))
        return settings_status(system);
    if (!system->local_count)
        system->local_count = system->settings.nodes;
    system->topology = topology_new(system->settings.nodes);
    if (!system->topology)
        return system_out_of_memory(system);
    system->is_open = true;
    return PRN_OK;
}

int prn_run(prn_system *system, int (*host)(prn_node *node, void *context), void *context)
{
    int status = prn_open(system);
    if (status)
        return status;
    if (system->nodes)
        return system_fail(system, PRN_INVALID, "prn_run() is called during a run");
    system->nodes = aligned_zeros(system->local_count, sizeof *system->nodes);
    if (!system->nodes)
        return system_out_of_memory(system);

    system->host = host;
    system->context = context;
    system->figures.count = 0;
    for (unsigned i = 0; i < system->local_count; i++) {
        system->nodes[i].system = system;
        system->nodes[i].id = system->first_local + i;
    }
    const struct transport *transport = system->transport;
    const struct reducer *reducer = system->reducer;
    if (!transport->begin || transport->begin(system) == PRN_OK) {
        if (!reducer->begin || reducer->begin(system) == PRN_OK)
            transport->run(system, node_main);
        if (reducer->end)
            reducer->end(system);
    }
    if (transport->end)
        transport->end(system);

    for (unsigned i = 0; i < system->local_count; i++)
        packet_pool_free(&system->nodes[i].pool);
    free(system->nodes);
    system->nodes = NULL;
    return system_status(system);
}

unsigned prn_nodes(const prn_system *system)
{
    return system->settings.nodes;
}

unsigned prn_data_bits(const prn_system *system)
{
    return system->settings.data_bits;
}

bool prn_runs_here(const prn_system *system, unsigned node)
{
    return node - system->first_local < system->local_count;
}

bool prn_is_root(const prn_system *system)
{
    return !system || system->first_local == 0;
}
