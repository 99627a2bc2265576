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
    pthread_mutex_init(&system->attaching, NULL);
    pthread_cond_init(&system->run_ended, NULL);
    return system;
}

void prn_free(prn_system *system)
{
    if (!system)
        return;
    run_abandon(system);
    fabric_close(system);
    topology_free(system->topology);
    options_free(&system->options);
    packet_pool_free(&system->depot.pool);
    pthread_mutex_destroy(&system->depot.lock);
    pthread_mutex_destroy(&system->figures_lock);
    pthread_mutex_destroy(&system->attaching);
    pthread_cond_destroy(&system->run_ended);
    free(system->figures.items);
    free(system->terms.text.items);
    free(system);
}

int prn_open(prn_system *system)
{
    if (!system)
        return PRN_FAILED;
    if (system->is_open || system->was_tried)
        return system_status(system);
    system->was_tried = true;

    /* The other processes wait for this one, and must hear even of a wrong option. */
    if (settings_read(system) && !prn_is_distributed(system))
        return system_status(system);
    if (fabric_open(system) || settings_resolve(system))
        return settings_status(system);
    if (!system->local_count)
        system->local_count = system->settings.nodes;
    system->topology = topology_new(system->settings.nodes);
    if (!system->topology)
        return system_out_of_memory(system);
    system->is_open = true;
    return PRN_OK;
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
