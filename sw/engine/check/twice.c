/* Runs a handler, undoes it and runs it again. Each call finds other bytes on its stack, so what
 * it leaves unset shows as a difference. */
#include "engine/check/outcome.h"
#include "engine/check/state.h"
#include "engine/poison.h"
#include "engine/snapshot.h"
#include "engine/study/study.h"

#include <string.h>

enum { FIRST_PAINT = 0x5a, SECOND_PAINT = 0xa5 };
enum { USUAL_DEPTH = 2048, WHOLE_DEPTH = 1 << 17, WHOLE_AT_FIRST = 4096, WHOLE_EVERY = 1024 };

static struct check *check_of(const prn_lp *lp)
{
    return worker_of(lp)->sim->study->check;
}

/* ---- One call ---- */

static __attribute__((noinline)) void paint_stack(const struct check *check)
{
    bool whole = check->calls < WHOLE_AT_FIRST || check->calls % WHOLE_EVERY < 2;
    unsigned char stack[whole ? WHOLE_DEPTH : USUAL_DEPTH];
    memset(stack, check->paint, sizeof stack);
    __asm__ volatile("" : : "r"(stack) : "memory");
}

/* The gap takes the handler past the top of the painter's frame, which is not painted. */
static __attribute__((noinline)) void call_on_paint(const struct check *check, prn_lp *lp,
                                                    void *state, const struct prn_event *event)
{
    unsigned char gap[256];
    if (event)
        check->model.event(lp, state, event);
    else if (check->model.start)
        check->model.start(lp, state);
    __asm__ volatile("" : : "r"(gap) : "memory");
}

static void call(prn_lp *lp, void *state, const struct prn_event *event)
{
    struct check *check = check_of(lp);
    check_enter(check);
    paint_stack(check);
    call_on_paint(check, lp, state, event);
    check_leave(check);
}

static size_t state_size(const prn_sim *sim, uint32_t id)
{
    return (sim->state_sizes ? sim->state_sizes[id] : sim->state_size) - STATE_GUARD;
}

static bool is_whole(const unsigned char *guard, size_t size)
{
    return guard[0] == GUARD_BYTE && memcmp(guard, guard + 1, size - 1) == 0;
}

static void inspect_guards(struct check *check, const prn_lp *running)
{
    size_t size = state_size(check->sim, running->id);
    if (!is_whole(running->lp->state + size, STATE_GUARD))
        check_blame(check,
                    "wrote past the end of its state, of %zu bytes. Mend the index, or declare a "
                    "larger state",
                    size);
    for (const struct block *block = running->lp->blocks; block && !check->mistake.status;
         block = block->next) {
        if (block->owner != running->id + 1)
            check_blame(check, "wrote outside a block from prn_alloc(). Mend the index");
        else if (!poison_is_seen() && !is_whole(block->bytes + block->size, BLOCK_GUARD))
            check_blame(check,
                        "wrote past the end of a block of %zu bytes. Mend the index, or ask "
                        "prn_alloc() for more",
                        (size_t)block->size);
    }
}

/* Padding misses the paint where an earlier call within the handler has used the stack. What that
 * leaves differs between processes only if it is part of an address. */
static void inspect_sends(struct check *check, const prn_lp *running)
{
    for (size_t i = 0; i < running->sent.count; i++) {
        const struct event *sent = running->sent.items[i];
        for (size_t at = 0; at + sizeof(uint64_t) <= sent->size; at += sizeof(uint32_t)) {
            uint64_t word;
            memcpy(&word, sent->payload + at, sizeof word);
            if (is_pointer(&check->pointers, word, at / sizeof(uint32_t), at % 8 ? 0 : 32))
                check_blame(
                    check,
                    "sent a pointer, or unset padding with the remains of one, in the word "
                    "at byte %zu of a payload. An address means nothing in another process. "
                    "Send the data or an index, and clear a struct with memset() first",
                    at);
        }
    }
}

/* With no event it is the start handler, in which the engine already is. */
static bool attempt(struct check *check, const struct event *event, unsigned char paint)
{
    struct worker *worker = check->worker;
    struct prn_lp *running = &worker->running;
    check->paint = paint;
    if (event) {
        worker_invoke(worker, worker_lp(worker, event->target), event);
    } else {
        running->priority = 0;
        running->has_spare_random = running->raised = false;
        call(running, running->lp->state, NULL);
    }
    if (event && memcmp(event->payload, check->payload, event->size) != 0)
        check_blame(check, "wrote to the payload of its event, which may have to run again. Change "
                           "a copy");
    inspect_guards(check, running);
    inspect_sends(check, running);
    return !check->mistake.status;
}

/* ---- Two calls ---- */

static void undo(struct check *check, const struct snapshot *before)
{
    worker_discard(check->worker);
    snapshot_restore(check->worker, before);
}

static struct contrast run_twice(struct check *check, const struct event *event,
                                 const struct snapshot *before, unsigned char second_paint)
{
    if (!attempt(check, event, FIRST_PAINT))
        return (struct contrast){ALIKE};
    outcome_take(&check->outcome, check->worker);
    if (check->outcome.failed && check_memory(check))
        return (struct contrast){ALIKE};
    undo(check, before);
    if (!attempt(check, event, second_paint))
        return (struct contrast){ALIKE};
    return outcome_compare(&check->outcome, check->worker);
}

static void blame_difference(struct check *check, struct contrast contrast)
{
    static const char *const DEEDS[] = {[IN_SENDS] = "sent other events",
                                        [IN_PAYLOAD] = "sent another payload",
                                        [IN_NOTES] = "noted or observed something else",
                                        [IN_STATE] = "left another state",
                                        [IN_BLOCKS] = "left other blocks"};
    if (off_limits_is_from_malloc(&check->memory, contrast.word))
        check_blame(check, "keeps memory from malloc, which is not undone. Use prn_alloc()");
    else
        check_blame(check,
                    "%s when it was undone and run again, so it depends on more than its LP and "
                    "its event: a clock, a generator other than the LP's, or memory that is not "
                    "undone. Keep all that changes in the state, and draw with prn_uniform()",
                    DEEDS[contrast.where]);
}

/* Unset bytes in a state or a note do no harm as long as nothing reads them. And since `start` is
 * never undone, it may keep what malloc gives it. */
static void compare_calls(struct check *check, const struct event *event,
                          const struct snapshot *before)
{
    struct contrast painted = run_twice(check, event, before, SECOND_PAINT);
    if (painted.where == ALIKE)
        return;
    undo(check, before);
    struct contrast again = run_twice(check, event, before, FIRST_PAINT);
    if (again.where != ALIKE && (event || !off_limits_is_from_malloc(&check->memory, again.word)))
        blame_difference(check, again);
    else if (painted.where == IN_PAYLOAD)
        check_blame(check,
                    "sent a payload whose byte %zu is unset, as padding between fields is. Clear "
                    "the struct with memset() first, or leave it no padding",
                    painted.offset);
    else if (painted.where == IN_SENDS)
        check_blame(check, "sends events that depend on a variable that it never set. Set it");
    else if (!*check->first_unset)
        check_name_place(check, check->first_unset, sizeof check->first_unset);
}

static void try_reverse(struct check *check, const struct event *event,
                        const struct snapshot *before)
{
    struct worker *worker = check->worker;
    struct prn_lp *running = &worker->running;
    struct lp *lp = worker_lp(worker, event->target);
    struct lp header = *lp;
    check->outcome.count = 0;
    outcome_take_lp(&check->outcome, worker, event->target);
    running->speculative = true;
    bool reverses = attempt(check, event, FIRST_PAINT) && !notes_find(running->notes, NOTE_ERROR);
    if (reverses) {
        worker_reverse(worker, lp, event, running->notes, &header);
        running->notes = NULL;
        inspect_guards(check, running);
    }
    running->speculative = false;
    if (check->mistake.status || (check->outcome.failed && check_memory(check)))
        return;
    struct word_reader reader = reader_of(check->outcome.items, words_bytes(&check->outcome));
    struct contrast contrast = outcome_compare_lp(&reader, worker, event->target);
    if (reverses && contrast.where != ALIKE)
        check_blame(check,
                    "did not restore byte %zu of %s. Keep the old value with prn_keep(), and put "
                    "it back",
                    contrast.offset, contrast.where == IN_STATE ? "the state" : "a block");
    undo(check, before);
}

void check_event(struct worker *worker, struct lp *lp, const struct event *event)
{
    (void)lp;
    struct check *check = worker->sim->study->check;
    struct snapshot *before = snapshot_take(worker, event->target);
    memcpy(check->payload, event->payload, event->size);
    if (check->model.reverse)
        try_reverse(check, event, before);
    if (!check->mistake.status)
        compare_calls(check, event, before);
    if (!check->mistake.status)
        snapshot_free(worker, before);
}

/* ---- In the place of the model's handlers ---- */

static void start(prn_lp *running, void *state)
{
    struct check *check = check_of(running);
    size_t size = state_size(check->sim, running->id);
    memset((unsigned char *)state + size, GUARD_BYTE, STATE_GUARD);
    struct snapshot *before = snapshot_take(check->worker, running->id);
    compare_calls(check, NULL, before);
    if (check->mistake.status)
        return;
    snapshot_free(check->worker, before);
    off_limits_follow(&check->memory, state, size);
    for (const struct block *block = running->lp->blocks; block; block = block->next)
        off_limits_follow(&check->memory, block->bytes, block->size);
}

static void reverse(prn_lp *lp, void *state, const struct prn_event *event)
{
    struct check *check = check_of(lp);
    check_enter(check);
    check->model.reverse(lp, state, event);
    check_leave(check);
}

static void commit(prn_lp *lp, const struct prn_event *event)
{
    struct check *check = check_of(lp);
    check_enter(check);
    check->model.commit(lp, event);
    check_leave(check);
}

/* It may free what `start` took from malloc. */
static void finish(prn_lp *lp, const void *state)
{
    struct check *check = check_of(lp);
    if (!check->is_finishing)
        off_limits_ignore_from(&check->memory, check->areas_of_setup);
    check->is_finishing = true;
    check_enter(check);
    check->model.finish(lp, state);
    check_leave(check);
}

void check_take_handlers(struct check *check)
{
    struct prn_model *model = &check->sim->model;
    check->model = *model;
    model->start = start;
    model->event = call;
    model->reverse = model->reverse ? reverse : NULL;
    model->commit = model->commit ? commit : NULL;
    model->finish = model->finish ? finish : NULL;
}
