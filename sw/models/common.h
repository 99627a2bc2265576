/* What several models do in their setup. */
#ifndef MODELS_COMMON_H
#define MODELS_COMMON_H

#include "formats/dot.h"

#include <prn/sim.h>

/* The index of an option's value among names that end with NULL. Refuses any other, and gives 0. */
unsigned option_among(prn_sim *sim, const char *option, const char *const *names);

/* Gives the run the warnings and the error that came of reading a text. Returns the status. */
int pass_on(prn_sim *sim, const struct text *text);

/* Declares an LP for each vertex, with its name. */
void declare_vertices(prn_sim *sim, const struct dot_graph *graph, size_t state_size);

#endif
