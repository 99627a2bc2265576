/* The most messages that a node may send in one epoch, for the agents that count. */
#ifndef DRIVER_QUOTA_H
#define DRIVER_QUOTA_H

#include "driver/system.h"

/* `most` is what the counters allow, and --list-capacity may lower it. */
static inline uint64_t quota_of(const prn_system *system, uint64_t most)
{
    if (!options_given(&system->options, "list-capacity"))
        return most;
    uint64_t asked = options_integer(&system->options, "list-capacity", 1, UINT32_MAX);
    return asked < most ? asked : most;
}

/* Serves as an agent's `check`. */
static inline int quota_check(prn_system *system)
{
    (void)quota_of(system, UINT64_MAX);
    return system_status(system);
}

#endif
