/* What the parts of --check share. */
#ifndef ENGINE_CHECK_STATE_H
#define ENGINE_CHECK_STATE_H

#include "engine/check/off_limits.h"
#include "engine/check/rerun.h"
#include "engine/worker.h"
#include "support/words.h"

enum { MOST_SPOTS = 1 << 13, STATE_GUARD = 512, BLOCK_GUARD = 128 };

/* With spots, it asks which of these calls of handlers first changes one. Without, it asks for the
 * figures of a plain run. */
struct request {
    uint64_t first_call, end_call;
    size_t spot_count;
    struct spot spots[MOST_SPOTS];
};

struct check {
    prn_sim *sim;
    struct worker *worker;  /* NULL once the run is over */
    struct prn_model model; /* with its own handlers */
    struct error mistake;

    struct off_limits memory;
    size_t areas_of_setup;
    uint64_t calls, clean_calls; /* of handlers: so far, and when memory was last found unchanged */
    uint64_t credit;             /* bytes that may be compared */
    struct reruns reruns;
    struct request request;

    unsigned char paint; /* what the next handler finds on its stack */
    bool is_finishing;
    struct words outcome;
    struct pointer_finder pointers;
    unsigned char payload[PRN_MAX_PAYLOAD];
    char first_unset[200]; /* the place where unset bytes first reached a state or a note */
};

/* ---- mistakes.c ---- */

/* "LP 7 at time 3.5", of the running handler. */
void check_name_place(const struct check *check, char *text, size_t size);
/* Fails the run, with the running handler's place, unless an earlier mistake is found first. */
void check_blame(struct check *check, const char *format, ...) PRN_PRINTF(2, 3);
/* Around each call of a handler. */
void check_enter(struct check *check);
void check_leave(struct check *check);
/* Fails the run if any handler so far has changed what is off limits. Returns a status. */
int check_memory(struct check *check);
/* The answer to `check->request`, which the caller frees; NULL if there is none. */
char *check_ask(struct check *check);

/* ---- twice.c ---- */

/* Puts --check's handlers in the place of the model's. */
void check_take_handlers(struct check *check);
void check_event(struct worker *worker, struct lp *lp, const struct event *event);

#endif
