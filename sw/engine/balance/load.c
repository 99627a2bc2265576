#include "engine/balance/load.h"

#include "support/random.h"

uint32_t load_add(struct load *load, const struct event *event, uint64_t ns)
{
    if (load->count == LOAD_SAMPLES) {
        load->count /= 2;
        for (size_t i = 0; i < load->count; i++) {
            load->samples[i] = load->samples[2 * i];
            load->samples[i].events *= 2;
        }
        load->stride *= load->stride < UINT32_MAX / 4 ? 2 : 1;
    }
    load->samples[load->count++] = (struct load_sample){event->time, event->target, event->sender,
                                                        (float)ns, (float)load->stride};
    /* At random, so that it does not beat with a rhythm of the model's. */
    return 1 + (uint32_t)(random_next(&load->random) % (2 * load->stride - 1));
}
