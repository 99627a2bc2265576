/* Runs a simulation again from where its setup left the process, globals and heap included. A copy
 * of the process is set aside at that moment, and each rerun is a copy of that copy. */
#ifndef ENGINE_CHECK_RERUN_H
#define ENGINE_CHECK_RERUN_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

struct reruns {
    pid_t origin; /* the copy that is set aside; 0 if there is none, or in a rerun */
    int socket;
};

enum rerun_role { RERUN_FAILED, RERUN_ORIGINAL, RERUN_COPY };

/* Returns once in the original, and once in each rerun, with its request. A rerun writes nothing to
 * the files that were open. */
enum rerun_role reruns_open(struct reruns *reruns, void *request, size_t size);
void reruns_close(struct reruns *reruns);

/* Waits for a rerun's answer, which the caller frees. Returns NULL if it gave none, or once
 * `gives_up` is true. */
char *rerun_ask(struct reruns *reruns, const void *request, size_t size,
                bool (*gives_up)(void *context), void *context);
_Noreturn void rerun_answer(struct reruns *reruns, const char *answer);

#endif
