/* --synch=6: each event is first run and reversed on trial, and must leave its LP as it was. */
#include "ross/layer.h"

static crv_checkpointer *checkpointers;
static size_t checkpointer_count;

void crv_add_custom_state_checkpoint(crv_checkpointer *checkpointer)
{
    checkpointers = resize(checkpointers, checkpointer_count + 1, sizeof *checkpointers);
    checkpointers[checkpointer_count++] = *checkpointer;
}

static crv_checkpointer checkpointer_for(const tw_lptype *type)
{
    for (size_t i = 0; i < checkpointer_count; i++)
        if (checkpointers[i].lptype == type)
            return checkpointers[i];
    return (crv_checkpointer){0};
}

static void show_state(const char *title, print_lpstate_f print, void *state, size_t size)
{
    fprintf(stderr, "%s:\n", title);
    if (print)
        print(stderr, "  ", state);
    else
        tw_fprint_binary_array(stderr, "  ", state, size);
}

static void compare_states(tw_lp *lp, const crv_checkpointer *how, void *before, void *message)
{
    size_t size = lp->type->state_sz;
    if (how->check_lps ? how->check_lps(lp->cur_state, before)
                       : memcmp(lp->cur_state, before, size) == 0)
        return;
    show_state("The state before the event", how->save_lp ? how->print_checkpoint : how->print_lp,
               before, size);
    show_state("After its reverse handler", how->print_lp, lp->cur_state, size);
    if (how->print_event) {
        fputs("The message:\n", stderr);
        how->print_event(stderr, "  ", lp->cur_state, message);
    }
    fail("the reverse handler did not restore the state");
}

static void compare_streams(const struct lp *lp, const tw_rng_stream *before)
{
    for (unsigned i = 0; i < lp->streams; i++)
        if (memcmp(lp->model.rng[i].Cg, before[i].Cg, sizeof before->Cg) != 0)
            fail("the reverse handler left random stream %u %+ld numbers from where it was", i,
                 (long)(lp->model.rng[i].count - before[i].count));
}

static void run_and_reverse(struct lp *lp, struct record *trial)
{
    tw_lp *model = &lp->model;
    running.record = trial;
    g_tw_pe->cur_event->data = trial->message;
    model->type->event(model->cur_state, &trial->flags, trial->message, model);
    discard_events(running.sent);
    running.sent = NULL;
    running.phase = IN_REVERSE;
    reverse_event(lp, trial, NULL);
}

void check_reverse_handler(struct lp *lp, const struct prn_event *event)
{
    tw_lp *model = &lp->model;
    const crv_checkpointer how = checkpointer_for(model->type);
    const struct running outer = running;
    void *message = g_tw_pe->cur_event->data;

    void *before = allocate(1, ROSS_MAX(how.sz_storage, model->type->state_sz));
    if (how.save_lp)
        how.save_lp(before, model->cur_state);
    else
        memcpy(before, model->cur_state, model->type->state_sz);
    tw_rng_stream *streams = allocate(lp->streams, sizeof *streams);
    for (unsigned i = 0; i < lp->streams; i++)
        streams[i] = model->rng[i];
    struct record *trial = allocate(1, sizeof *trial + event->size);
    memcpy(trial->message, event->payload, event->size);

    run_and_reverse(lp, trial);
    compare_states(model, &how, before, trial->message);
    compare_streams(lp, streams);

    /* No reverse handler can give back the spare half of a normal pair. */
    for (unsigned i = 0; i < lp->streams; i++)
        model->rng[i] = streams[i];
    if (how.clean_lp)
        how.clean_lp(before);
    free(before);
    free(streams);
    free(trial);
    running = outer;
    g_tw_pe->cur_event->data = message;
}
