/* Where a node's time goes: every so often it times one event, and notes whose it was. */
#ifndef ENGINE_BALANCE_LOAD_H
#define ENGINE_BALANCE_LOAD_H

#include "engine/event.h"

enum { LOAD_SAMPLES = 1024 };

struct load_sample {
    prn_time time;
    uint32_t target, sender;
    float ns, events; /* what the event took, and how many it stands for */
};

/* The samples of one node since the last cut. */
struct load {
    struct load_sample samples[LOAD_SAMPLES];
    uint32_t count;
    uint32_t stride; /* events from one sample to the next, on average */
    uint64_t random;
};

/* Returns the number of events until the next sample. When the samples fill up, every other goes.
 */
uint32_t load_add(struct load *load, const struct event *event, uint64_t ns);

#endif
