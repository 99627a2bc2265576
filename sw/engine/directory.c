#include "engine/directory.h"

#include "engine/protocol.h"

#include <stdlib.h>

/* A state is aligned for any type of its size, up to 16. */
static size_t stride_of(const struct directory *directory, const prn_sim *sim, uint32_t id)
{
    size_t stride = directory->header + simulation_lp_size(sim, id);
    return sim->state_sizes ? stride + stride % 16 : stride;
}

bool directory_open(struct directory *directory, const prn_sim *sim, struct arena *arena,
                    uint32_t first, uint32_t count)
{
    const struct placement *placement = &sim->placement;
    *directory =
        (struct directory){.header = sim->protocol->saves_state || sim->resumable ? LP_HEADER : 0};
    bool unpacked = sim->resuming && arena == &sim->arena;
    if (placement->lp_in || sim->state_sizes || unpacked) {
        directory->at = calloc(sim->lps, sizeof *directory->at);
        if (!directory->at || unpacked)
            return directory->at;
    }

    directory->stride = stride_of(directory, sim, 0);
    size_t bytes = sim->state_sizes ? 0 : count * directory->stride;
    for (uint32_t slot = first; sim->state_sizes && slot < first + count; slot++)
        bytes += stride_of(directory, sim, placement_lp(placement, slot));
    unsigned char *next = arena_take(arena, bytes);
    if (!next)
        return false;

    directory->base = (uintptr_t)next + directory->header - first * directory->stride;
    for (uint32_t slot = first; directory->at && slot < first + count; slot++) {
        uint32_t id = placement_lp(placement, slot);
        directory->at[id] = (struct lp *)(next + directory->header);
        next += stride_of(directory, sim, id);
    }
    return true;
}

void directory_close(struct directory *directory)
{
    free(directory->at);
    directory->at = NULL;
}
