/* An LP and its pending events as bytes, which depend on neither the protocol nor the placement.
 * All of this is for use at a cut. An LP is unpacked at the addresses that it had, so the arena's
 * extents must be restored first. */
#ifndef ENGINE_PACK_H
#define ENGINE_PACK_H

#include "engine/worker.h"

/* A multiple of 8. `to` and `bytes` need no alignment. */
size_t lp_packed_size(const struct worker *worker, uint32_t id);
void lp_pack(const struct worker *worker, uint32_t id, void *to);
/* For an LP of this node, in a run that is resuming. Returns false if the bytes are not such an LP.
 */
bool lp_unpack(struct worker *worker, uint32_t id, const void *bytes, size_t size);

/* Shows the events of this node's LPs, in no particular order. */
void pending_each(struct worker *worker, void (*visit)(void *context, const struct event *event),
                  void *context);
/* Adds a copy of an event. Returns false if it is not one for an LP of this node. */
bool pending_add(struct worker *worker, const struct event *event);

#endif
