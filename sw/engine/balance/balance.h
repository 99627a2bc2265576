/* Balances a run on threads as it goes. At cuts it moves LPs by their measured load and traffic,
 * and where the number of nodes was left to it, it folds the run onto fewer threads while more do
 * not pay.
 */
#ifndef ENGINE_BALANCE_BALANCE_H
#define ENGINE_BALANCE_BALANCE_H

#include "engine/cuts.h"

extern const struct cut_client BALANCING, SHUFFLING;

/* Before the driver is opened: reads `--balance`. */
void balance_read_options(prn_sim *sim);
/* Once the LPs are placed: settles whether they will move. Returns a status. */
int balance_prepare(prn_sim *sim);
void balance_free(prn_sim *sim);

/* On node 0: counts a move, and adds it to the trace. */
void balance_note_move(struct worker *worker, const struct cut *cut, uint32_t lps);

#endif
