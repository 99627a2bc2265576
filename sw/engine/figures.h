/* The JSON that describes a finished run. */
#ifndef ENGINE_FIGURES_H
#define ENGINE_FIGURES_H

#include "engine/meter.h"
#include "engine/simulation.h"

/* What node 0 gathered from all nodes. */
struct gathered {
    prn_sim *sim;
    unsigned nodes;
    struct counts *counts;
    unsigned char *traces; /* each of trace_size(); NULL without `--trace` */
};

/* Sets `sim->json`, and returns a status. */
int figures_write(prn_sim *sim, const struct gathered *gathered);

/* A whole number is written as one, and what is not finite as null. */
struct json_t *figures_number(double value);
/* The object under `key`, which is added if it is not there. */
struct json_t *figures_group(struct json_t *object, const char *key);

struct json_t *trace_to_json(const struct gathered *gathered);

#endif
