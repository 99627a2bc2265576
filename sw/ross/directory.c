/* Where each LP is. It comes from the LPs that each PE holds, so no `map` function is called. */
#include "ross/layer.h"

struct directory directory;

struct entry {
    tw_lpid gid;
    uint32_t owner, index;
};

static int by_gid(const void *a, const void *b)
{
    return TW_STIME_CMP(*(const tw_lpid *)a, *(const tw_lpid *)b);
}

static struct entry *gather_entries(void)
{
    int pes = (int)tw_nnodes(), mine = (int)g_tw_nlp * (int)sizeof(struct entry);
    int *sizes = allocate(pes, sizeof *sizes), *offsets = allocate(pes + 1, sizeof *offsets);
    MPI_Allgather(&mine, 1, MPI_INT, sizes, 1, MPI_INT, MPI_COMM_ROSS);
    for (int pe = 0; pe < pes; pe++)
        offsets[pe + 1] = offsets[pe] + sizes[pe];

    directory.count = offsets[pes] / sizeof(struct entry);
    struct entry *entries = allocate(directory.count, sizeof *entries);
    struct entry *own = entries + offsets[g_tw_mynode] / sizeof *entries;
    for (uint32_t i = 0; i < g_tw_nlp; i++)
        own[i] = (struct entry){g_tw_lp[i]->gid, (uint32_t)g_tw_mynode, i};
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, entries, sizes, offsets, MPI_BYTE, MPI_COMM_ROSS);
    free(sizes);
    free(offsets);
    return entries;
}

void build_directory(void)
{
    struct entry *entries = gather_entries();
    uint32_t count = directory.count;
    qsort(entries, count, sizeof *entries, by_gid);

    if (entries[count - 1].gid != count - 1)
        directory.gids = allocate(count, sizeof *directory.gids);
    directory.owners = allocate(count, sizeof *directory.owners);
    directory.local = allocate(count, sizeof *directory.local);
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0 && entries[i].gid == entries[i - 1].gid)
            refuse("the mapping gives the global id %ju to two LPs, on PEs %u and %u",
                   (uintmax_t)entries[i].gid, entries[i - 1].owner, entries[i].owner);
        if (directory.gids)
            directory.gids[i] = entries[i].gid;
        directory.owners[i] = entries[i].owner;
        if (entries[i].owner == g_tw_mynode)
            directory.local[i] = lp_of(g_tw_lp[entries[i].index]);
    }
    free(entries);
}

bool directory_search(tw_lpid gid, uint32_t *number)
{
    const tw_lpid *found = bsearch(&gid, directory.gids, directory.count, sizeof gid, by_gid);
    if (found)
        *number = (uint32_t)(found - directory.gids);
    return found;
}
