/* The prn model whose handlers call a ROSS model's. The engine's own state for an LP is only a
 * pointer, since a ROSS model keeps its state where it likes, and undoes its own events. */
#include "ross/layer.h"

/* For an event that is final at once. */
static struct record *scratch;

static size_t record_size(void)
{
    return (sizeof(struct record) + g_tw_msg_sz + 7) / 8 * 8;
}

/* A global id that is not the engine's number names the LP in messages. */
static void declare_names(prn_sim *sim)
{
    char name[32];
    for (uint32_t i = 0; directory.gids && i < directory.count; i++) {
        snprintf(name, sizeof name, "gid %ju", (uintmax_t)directory.gids[i]);
        prn_declare_name(sim, i, name);
    }
}

static int setup(prn_sim *sim, void *shared)
{
    (void)shared;
    if (prn_sim_nodes(sim) > prn_sim_processes(sim) && !nodes_take_turns())
        return prn_refuse(sim, "a ROSS model shares its globals among its LPs, so two threads "
                               "cannot run it. Use mpirun, or --prn-fabric=model or rtl.");
    prn_declare_lps(sim, directory.count, sizeof(struct lp *));
    prn_declare_external_state(sim);
    prn_declare_real_time(sim, g_tw_ts_end);
    if (g_tw_synchronization_protocol == CONSERVATIVE)
        prn_declare_lookahead(sim, prn_time_of_real(fmax(g_tw_lookahead, 0)));
    for (uint32_t i = 0; tw_nnodes() > 1 && i < directory.count; i++)
        prn_declare_node(sim, i, directory.owners[i]);
    declare_names(sim);
    scratch = allocate(1, record_size());
    return prn_sim_status(sim);
}

static void start(prn_lp *handle, void *state)
{
    struct lp *lp = *(struct lp **)state = directory.local[prn_self(handle)];
    schedule_events(handle, 0, lp->initial);
    lp->initial = NULL;
}

/* Sets what the model sees of the running event. */
static inline void enter(enum phase phase, struct lp *lp, const struct prn_event *event,
                         struct record *record)
{
    tw_pe *pe = g_tw_pe;
    tw_event *current = pe->cur_event;
    tw_event_sig *now = &lp->model.kp->last_sig;
    running.phase = phase;
    running.record = record == scratch ? NULL : record;
    pe->GVT = lp->committed;
    now->recv_ts = current->sig.recv_ts = current->recv_ts = prn_real_of_time(event->time);
    now->priority = current->sig.priority = priority_from_prn(event->priority);
    current->data = record->message;
    current->dest_lp = &lp->model;
    current->dest_lpid = lp->model.gid;
    current->send_lp = directory_gid(event->sender);
}

static inline void make_final(struct lp *lp, struct record *record)
{
    tw_lp *model = &lp->model;
    running.phase = IN_COMMIT;
    if (model->type->commit && !record->skipped)
        model->type->commit(model->cur_state, &record->flags, record->message, model);
    lp->committed = tw_now(model);
    running.phase = IDLE;
}

static struct record *begin_record(prn_lp *handle, struct lp *lp, const struct prn_event *event)
{
    struct record *record = scratch;
    if (prn_is_speculative(handle)) {
        record = prn_keep(handle, NULL, record_size() + undo_size(lp));
        if (!record)
            return NULL;
        save_for_undo(lp, (char *)record + record_size());
    }
    *record = (struct record){.skipped = lp->model.suspend_flag};
    memcpy(record->message, event->payload, event->size);
    return record;
}

static void run_event(prn_lp *handle, void *state, const struct prn_event *event)
{
    struct lp *lp = *(struct lp **)state;
    tw_lp *model = &lp->model;
    struct record *record = begin_record(handle, lp, event);
    if (!record)
        return;
    running.lp = handle;
    enter(IN_EVENT, lp, event, record);
    g_tw_pe->stats.s_nevent_processed++;

    if (!model->type->event) {
        prn_raise(handle, "it received an event, and its type has no event handler");
        record->skipped = true;
    } else if (!record->skipped) {
        if (g_tw_synchronization_protocol == SEQUENTIAL_ROLLBACK_CHECK)
            check_reverse_handler(lp, event);
        model->type->event(model->cur_state, &record->flags, record->message, model);
        schedule_events(handle, tw_now(model), running.sent);
        running.sent = NULL;
    }
    if (record == scratch)
        make_final(lp, record);
    running.phase = IDLE;
}

static void reverse(prn_lp *handle, void *state, const struct prn_event *event)
{
    (void)handle;
    struct lp *lp = *(struct lp **)state;
    if (!event->kept)
        return;
    enter(IN_REVERSE, lp, event, event->kept);
    reverse_event(lp, event->kept, (char *)event->kept + record_size());
    g_tw_pe->stats.s_e_rbs++;
    running.phase = IDLE;
}

static void commit(prn_lp *handle, const struct prn_event *event)
{
    struct record *record = event->kept;
    if (!record)
        return;
    struct lp *lp = *(struct lp **)prn_state(handle);
    if (record->output) {
        fputs(record->output, stdout);
        free(record->output);
    }
    if (record->snapshot)
        free(record->snapshot);
    enter(IN_COMMIT, lp, event, record);
    make_final(lp, record);
}

const struct prn_model ROSS_MODEL = {
    .size = sizeof ROSS_MODEL,
    .setup = setup,
    .start = start,
    .event = run_event,
    .commit = commit,
    .reverse = reverse,
};
