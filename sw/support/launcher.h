/* The launcher that started this process as one of several, as the environment tells it. */
#ifndef SUPPORT_LAUNCHER_H
#define SUPPORT_LAUNCHER_H

#include <stdbool.h>

struct launcher {
    const char *name; /* NULL if there is none */
    unsigned rank, ranks;
    bool only_for_mpi; /* people also use the others to start runs that are independent */
};

/* Without one, this is rank 0 of 1. */
struct launcher launcher_find(void);

#endif
