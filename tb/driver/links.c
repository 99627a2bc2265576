/* The random graph that scenarios share. */
#include "scenarios.h"
#include "support/random.h"

#include <stdlib.h>

uint64_t shared_random(const prn_system *system, uint64_t first, uint64_t second)
{
    return random_stream(random_stream(strtoull(prn_get(system, "seed"), NULL, 0), first), second);
}

bool has_link(const prn_system *system, unsigned from, unsigned to)
{
    return from == to || shared_random(system, from, to) % (2 * prn_nodes(system)) < 3;
}

int connect_links(prn_system *system)
{
    int status = PRN_OK;
    for (unsigned from = 0; from < prn_nodes(system); from++)
        for (unsigned to = 0; to < prn_nodes(system); to++)
            if (has_link(system, from, to))
                status = prn_connect(system, from, to);
    return status;
}
