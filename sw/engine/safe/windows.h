/* The phases that Ayani and Rajaei's algorithms share. An LP's window runs from its first event up
 * to its safe time. */
#ifndef ENGINE_SAFE_WINDOWS_H
#define ENGINE_SAFE_WINDOWS_H

#include "engine/safe/postings.h"

#define WINDOW_FIGURES                                                                             \
    {                                                                                              \
        "rounds", "aniw", "anew"                                                                   \
    }

/* Every LP posts its first event, and the round begins. Returns false when the run is over. */
bool windows_nominate(struct postings *postings);
/* Ends every window where another event could first have an effect on its LP, going by the listed
 * distances, and at `ceiling` at the latest. */
void windows_adjust(struct postings *postings, struct prn_stamp ceiling);
/* Counts the windows, and returns the status. */
int windows_end(struct rounds *rounds);
/* A protocol's `conclude`, which makes WINDOW_FIGURES of those counts. */
void windows_conclude(prn_sim *sim, struct counts *total);

#endif
