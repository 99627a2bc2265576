/* A queueing network, as the attributes of a DOT graph describe it. */
#ifndef QUEUES_STATIONS_H
#define QUEUES_STATIONS_H

#include "formats/dot.h"

struct station {
    double arrival_rate, service_rate;
    uint64_t jobs;
    uint32_t servers;
};

struct route {
    double threshold; /* a job takes the first route of its station whose threshold it is below */
    double delay;
};

struct stations {
    struct dot_graph dot;
    struct station *stations; /* one for each vertex */
    struct route *routes;     /* one for each edge */
    bool is_closed;           /* no job can leave */
};

/* `network` starts as zeros. Returns a status. */
int stations_parse(struct stations *network, struct text *text);
void stations_free(struct stations *network);

#endif
