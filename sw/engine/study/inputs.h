/* The files that a model's setup reads, as far as that can be told from outside: those that its
 * options name, and those in the working folder. */
#ifndef ENGINE_STUDY_INPUTS_H
#define ENGINE_STUDY_INPUTS_H

#include "support/array.h"

#include <stdint.h>

struct inputs {
    int watch;            /* on the working folder, or -1 */
    uint64_t bytes_read;  /* by setup; UINT64_MAX if the system does not say */
    uint64_t bytes_known; /* of the files that inputs_checksum() has seen */
    ARRAY(char *) opened; /* in the working folder, by anyone, during setup */
};

/* Before and after setup, in its thread. */
void inputs_begin(struct inputs *inputs);
void inputs_end(struct inputs *inputs);
void inputs_free(struct inputs *inputs);

/* Of a regular file that setup may have read whole; otherwise 0. */
uint64_t inputs_checksum(struct inputs *inputs, const char *path);

#endif
