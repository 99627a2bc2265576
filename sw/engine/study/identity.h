/* What must be the same for two processes to be parts of one run: MPI ranks, or a run and the one
 * that resumes it. It is a list of named facts, of which only those that both have are compared. */
#ifndef ENGINE_STUDY_IDENTITY_H
#define ENGINE_STUDY_IDENTITY_H

#include "engine/worker.h"
#include "support/words.h"

/* Calls the model's setup, and notes what it reads. Both return a status. */
int identity_watch_setup(prn_sim *sim);
int identity_make(prn_sim *sim);

struct difference {
    char text[400];  /* "--lps: 8 and 16"; empty if there is none */
    bool is_certain; /* if not, the two may well give one result */
};

/* Between this process's facts and another's. A reader that meets nonsense fails. */
struct difference identity_compare(const struct words *own, struct word_reader *other);
/* The value of a fact, or NULL. */
const char *identity_find(struct word_reader facts, const char *name);

/* On all nodes together, before the run: fails it unless all ranks agree. Returns a status. */
int identity_compare_ranks(struct worker *worker);

#endif
