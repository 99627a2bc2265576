/* All that one call of a handler has done, kept to compare with another call. While it is taken or
 * compared, a snapshot from before the call holds the LP's older blocks. */
#ifndef ENGINE_CHECK_OUTCOME_H
#define ENGINE_CHECK_OUTCOME_H

#include "engine/worker.h"
#include "support/words.h"

struct contrast {
    enum { ALIKE, IN_SENDS, IN_PAYLOAD, IN_NOTES, IN_STATE, IN_BLOCKS } where;
    size_t offset; /* of the first byte that differs */
    uint64_t word; /* what the word with that byte is now */
};

/* Of the running handler: its sends and notes, and then its LP. */
void outcome_take(struct words *outcome, const struct worker *worker);
struct contrast outcome_compare(const struct words *outcome, struct worker *worker);

/* The same for an LP alone. */
void outcome_take_lp(struct words *outcome, const struct worker *worker, uint32_t id);
struct contrast outcome_compare_lp(struct word_reader *outcome, struct worker *worker, uint32_t id);

#endif
