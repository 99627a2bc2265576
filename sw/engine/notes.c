#include "engine/notes.h"

#include "engine/lp.h"

#include <string.h>

struct note *note_add(prn_lp *lp, enum note_kind kind, const void *bytes, size_t size)
{
    struct note *note = lp_take(lp, sizeof *note + size);
    if (!note)
        return NULL;
    *note = (struct note){lp->notes, kind, (uint32_t)size};
    if (bytes)
        memcpy(note->bytes, bytes, size);
    else
        memset(note->bytes, 0, size);
    lp->notes = note;
    return note;
}

void notes_drop(struct worker *worker, struct note *notes)
{
    for (struct note *note = notes, *next; note; note = next) {
        next = note->next;
        if (note->kind == NOTE_RELEASED)
            block_let_go(worker, note_block(note));
        pool_give(&worker->pool, note, sizeof *note + note->size);
    }
}

static bool may_leave(prn_lp *lp, const char *function, size_t size)
{
    if (lp->handler != IN_EVENT)
        return lp_misplaced(lp, function);
    if (size > PRN_MAX_STATE)
        prn_raise(lp, "a note of %zu bytes is over the limit of %u", size, PRN_MAX_STATE);
    return size <= PRN_MAX_STATE;
}

void prn_note(prn_lp *lp, const void *note, size_t size)
{
    if (!may_leave(lp, __func__, size) || !note_add(lp, NOTE_FOR_COMMIT, note, size))
        return;
    struct note **link = &lp->notes->next;
    while (*link && (*link)->kind != NOTE_FOR_COMMIT)
        link = &(*link)->next;
    struct note *replaced = *link;
    if (replaced) {
        *link = replaced->next;
        replaced->next = NULL;
        notes_drop(worker_of(lp), replaced);
    }
}

void *prn_keep(prn_lp *lp, const void *bytes, size_t size)
{
    if (!may_leave(lp, __func__, size))
        return NULL;
    if (notes_find(lp->notes, NOTE_KEPT))
        prn_raise(lp, "prn_keep() can be called only once for an event");
    struct note *note = note_add(lp, NOTE_KEPT, bytes, size);
    return note ? note->bytes : NULL;
}
