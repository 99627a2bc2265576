/* The signals that ask a command to stop. They are blocked and read from a descriptor, so there is
 * no handler, and no global variable for one to find the run by. */
#ifndef CLI_STOPS_H
#define CLI_STOPS_H

#include <signal.h>

struct stops {
    int descriptor; /* readable when one has come; negative if they could not be caught */
    sigset_t mask_before;
};

/* For this thread, and those that it goes on to start. */
void stops_catch(struct stops *stops);
void stops_release(const struct stops *stops);
/* The next one that has come, or 0. It does not wait. */
int stops_take(const struct stops *stops);

#endif
