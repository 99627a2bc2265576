/* What a handler leaves behind until its event is committed or undone: a chain, the latest first.
 */
#ifndef ENGINE_NOTES_H
#define ENGINE_NOTES_H

#include <prn/sim.h>

struct worker;

enum note_kind {
    NOTE_FOR_COMMIT,  /* prn_note() */
    NOTE_KEPT,        /* prn_keep() */
    NOTE_ERROR,       /* the text of prn_raise() */
    NOTE_OBSERVATION, /* prn_observe() */
    NOTE_VOID,        /* the event is a cancelled timer, so no handler ran */

    /* What the engine undoes for a model with a reverse handler: a block, or a timer's number. */
    NOTE_ALLOCATED,
    NOTE_RELEASED,
    NOTE_TIMER_SET,
    NOTE_TIMER_GONE,
};

struct note {
    struct note *next;
    enum note_kind kind;
    uint32_t size;
    _Alignas(16) unsigned char bytes[];
};

/* Adds a copy of `bytes`, or zeros if that is NULL, to the running handler's notes. It returns NULL
 * only when the run has failed. */
struct note *note_add(prn_lp *lp, enum note_kind kind, const void *bytes, size_t size);
void notes_drop(struct worker *worker, struct note *notes);

/* The latest of a kind, or NULL. */
static inline struct note *notes_find(struct note *notes, enum note_kind kind)
{
    while (notes && notes->kind != kind)
        notes = notes->next;
    return notes;
}

static inline struct block *note_block(const struct note *note)
{
    return *(struct block *const *)note->bytes;
}

#endif
