/* The transport between threads of this process. Links keep order. */
#ifndef FABRICS_LOCAL_H
#define FABRICS_LOCAL_H

#include "driver/system.h"

/* Its `run` works node 0 on the calling thread, and each other on its own. */
extern const struct transport local_transport;

#endif
