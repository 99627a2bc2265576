/* Stamps by number, for the few of another node's LPs or lines that this one has to do with. */
#ifndef ENGINE_SAFE_STAMP_MAP_H
#define ENGINE_SAFE_STAMP_MAP_H

#include "engine/event.h"
#include "engine/pool.h"

/* Open addressing, at most half full. */
struct stamp_map {
    struct prn_stamp unset; /* the stamp of every number until it is set */
    struct stamp_cell {
        prn_time time;
        uint32_t depth;
        uint32_t key; /* the number plus one, or 0 */
    } * cells;
    size_t count, capacity;
};

static inline struct stamp_cell *stamp_map_find(const struct stamp_map *map, uint32_t number)
{
    size_t at = number * UINT64_C(0x9e3779b97f4a7c15) >> 32 & (map->capacity - 1);
    while (map->cells[at].key && map->cells[at].key != number + 1)
        at = (at + 1) & (map->capacity - 1);
    return &map->cells[at];
}

static inline struct prn_stamp stamp_map_get(const struct stamp_map *map, uint32_t number)
{
    const struct stamp_cell *cell = map->count ? stamp_map_find(map, number) : NULL;
    return cell && cell->key ? (struct prn_stamp){cell->time, cell->depth} : map->unset;
}

static inline void stamp_map_set(struct stamp_map *map, struct pool *pool, uint32_t number,
                                 struct prn_stamp stamp)
{
    if (2 * map->count >= map->capacity) {
        struct stamp_map old = *map;
        map->capacity = old.capacity ? 2 * old.capacity : 16;
        map->cells = pool_array(pool, map->capacity, sizeof *map->cells);
        for (size_t i = 0; i < old.capacity; i++) {
            if (old.cells[i].key)
                *stamp_map_find(map, old.cells[i].key - 1) = old.cells[i];
        }
        pool_free_array(old.cells);
    }
    struct stamp_cell *cell = stamp_map_find(map, number);
    map->count += !cell->key;
    *cell = (struct stamp_cell){stamp.time, stamp.depth, number + 1};
}

#endif
