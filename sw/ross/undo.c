/* Undoing an event. The model's reverse handler does it, and many published ones forget a counter
 * or a random number, which makes a result depend on the rollbacks. So afterwards the streams are
 * put back from a copy, and so is a small state that holds no pointer. One with pointers is left
 * alone, since only the model knows what they lead to. */
#include "ross/layer.h"

#include <sys/mman.h>

enum { LARGEST_COPIED_STATE = 1024 };

static uint64_t repairs;

static size_t streams_size(const struct lp *lp)
{
    return lp->streams * sizeof(tw_rng_stream);
}

static size_t copied_state_size(const struct lp *lp)
{
    size_t size = lp->model.type->state_sz;
    return size <= LARGEST_COPIED_STATE && !mode.keep_states ? size : 0;
}

size_t undo_size(const struct lp *lp)
{
    return streams_size(lp) + copied_state_size(lp);
}

void save_for_undo(const struct lp *lp, void *saved)
{
    if (lp->streams)
        memcpy(saved, lp->model.rng, streams_size(lp));
    memcpy((char *)saved + streams_size(lp), lp->model.cur_state, copied_state_size(lp));
}

/* Whether any word is an address at which something is mapped. */
static bool holds_pointer(const unsigned char *state, size_t size)
{
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE), word;
    for (size_t i = 0; i + sizeof word <= size; i += sizeof word) {
        unsigned char resident;
        memcpy(&word, state + i, sizeof word);
        if (word >= 16 * page && word >> 57 == 0 &&
            mincore((void *)(word - word % page), 1, &resident) == 0)
            return true;
    }
    return false;
}

static void repair_state(struct lp *lp, const unsigned char *saved)
{
    size_t size = copied_state_size(lp);
    void *state = lp->model.cur_state;
    if (memcmp(state, saved, size) == 0 || holds_pointer(state, size) || holds_pointer(saved, size))
        return;
    memcpy(state, saved, size);
    repairs++;
}

void reverse_event(struct lp *lp, struct record *record, const void *saved)
{
    tw_lp *model = &lp->model;
    if (record->skipped)
        return;
    bool wanted = !model->suspend_flag || model->suspend_do_orig_event_rc;
    model->suspend_flag = 0;
    if (wanted && !model->type->revent)
        fail("this event must be rolled back, and the LP's type has no reverse handler");
    if (wanted)
        model->type->revent(model->cur_state, &record->flags, record->message, model);
    free(record->output);
    free(record->snapshot);
    if (!saved)
        return;
    if (lp->streams)
        memcpy(model->rng, saved, streams_size(lp));
    repair_state(lp, (const unsigned char *)saved + streams_size(lp));
}

void report_repairs(void)
{
    MPI_Allreduce(MPI_IN_PLACE, &repairs, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_ROSS);
    if (repairs)
        remark(
            "a reverse handler did not restore its state %ju times, so a copy was put back. "
            "What it forgot outside the state stays wrong; --synch=6 shows the first such event.",
            (uintmax_t)repairs);
}

void tw_lp_suspend(tw_lp *lp, int reverse_this_event, int error_number)
{
    if (running.phase != IN_EVENT)
        fail("LP %ju was suspended with error %d, outside an event that could be rolled back",
             (uintmax_t)lp->gid, error_number);
    lp->suspend_flag = 1;
    lp->suspend_do_orig_event_rc = reverse_this_event;
    lp->suspend_error_number = error_number;
    prn_raise(running.lp, "it called tw_lp_suspend() with error %d, and was not rolled back",
              error_number);
}

/* ROSS compresses the difference. A plain copy is faster, and is kept no longer than the event. */
void tw_snapshot(tw_lp *lp, size_t size)
{
    if (running.phase != IN_EVENT || !running.record)
        return;
    running.record->snapshot = resize(running.record->snapshot, size, 1);
    memcpy(running.record->snapshot, lp->cur_state, size);
}

long tw_snapshot_delta(tw_lp *lp, size_t size)
{
    (void)lp;
    return (long)size;
}

void tw_snapshot_restore(tw_lp *lp, size_t size)
{
    if (running.phase != IN_REVERSE || !running.record->snapshot)
        fail("tw_snapshot_restore() belongs in the reverse of a handler that called tw_snapshot()");
    memcpy(lp->cur_state, running.record->snapshot, size);
}
