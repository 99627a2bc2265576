/* Moves LPs between the nodes of one process, at a cut. An LP stays where it is in memory. Only the
 * placement changes, and its pending events travel. */
#ifndef ENGINE_BALANCE_MOVE_H
#define ENGINE_BALANCE_MOVE_H

#include "engine/worker.h"

/* Whether LPs can move in this run at all. */
bool move_is_possible(const prn_sim *sim);
/* All nodes call it. On node 0, `node_of` has each LP's new node, or is NULL for no move, and
 * `moved` gets how many LPs change nodes. Returns a status. */
int move_lps(struct worker *worker, const uint16_t *node_of, uint32_t *moved);

#endif
