#include "engine/safe/postings.h"

static int list_readers(struct wiring *wiring)
{
    wiring_list_links(wiring, false);
    for (uint32_t line = 0; line < wiring->first_in[wiring->sim->lps]; line++)
        wiring_add_reader(wiring, wiring->lines[line].from, wiring->lines[line].to);
    return PRN_OK;
}

int postings_prepare(prn_sim *sim)
{
    return wiring_prepare(sim, list_readers);
}

static void take(void *context, struct memo memo, struct event *event)
{
    struct postings *postings = context;
    struct agenda *agenda = &postings->rounds.agenda;
    if (event) {
        agenda_deliver(agenda, event);
    } else if (!agenda->wiring->complete) {
        stamp_map_set(&postings->heard, &agenda->worker->scratch, memo.subject, memo.stamp);
    } else {
        struct earliest_two *two =
            &postings->earliest_of[placement_node(&agenda->worker->sim->placement, memo.subject)];
        *(memo.kind == MEMO_BOUND ? &two->first : &two->second) = memo.stamp;
        two->leader = memo.subject;
        postings->ranked = false;
    }
}

static void enter(struct earliest_two *two, uint32_t slot, struct prn_stamp stamp)
{
    if (LIKELY(!prn_before(stamp, two->second)))
        return;
    two->second = stamp_later(stamp, two->first);
    if (prn_before(stamp, two->first)) {
        two->first = stamp;
        two->leader = slot;
    }
}

/* Where all LPs are linked, a node tells the others only of its two earliest stamps. */
static void announce_earliest(void *context)
{
    struct postings *postings = context;
    struct agenda *agenda = &postings->rounds.agenda;
    const struct worker *worker = agenda->worker;
    if (!postings->changed)
        return;
    struct earliest_two own = {prn_never(), prn_never(), worker->first_slot};
    for (uint32_t i = 0; i < worker->lp_count; i++)
        enter(&own, worker->first_slot + i, postings->posted[i]);
    postings->earliest_of[worker->id] = own;
    postings->changed = postings->ranked = false;

    const uint32_t *first = worker->sim->placement.first;
    for (unsigned node = 0; node < worker->nodes; node++) {
        if (node == worker->id || first[node] == first[node + 1])
            continue;
        mail_send(&agenda->mail, node, (struct memo){own.first, MEMO_BOUND, own.leader}, NULL);
        if (worker->lp_count > 1)
            mail_send(&agenda->mail, node, (struct memo){own.second, MEMO_RUNNER_UP, own.leader},
                      NULL);
    }
}

void postings_begin(struct postings *postings, struct worker *worker, struct prn_stamp initial)
{
    const uint32_t *first = worker->sim->placement.first;
    *postings = (struct postings){
        .posted = pool_array(&worker->scratch, worker->lp_count, sizeof *postings->posted),
        .heard = {.unset = initial},
        .earliest_of = pool_array(&worker->scratch, worker->nodes, sizeof *postings->earliest_of)};
    for (uint32_t i = 0; i < worker->lp_count; i++)
        postings->posted[i] = initial;
    for (unsigned node = 0; node < worker->nodes; node++) {
        uint32_t lps = first[node + 1] - first[node];
        postings->earliest_of[node] = (struct earliest_two){
            lps > 0 ? initial : prn_never(), lps > 1 ? initial : prn_never(), first[node]};
    }
    agenda_open(&postings->rounds.agenda, worker, take, postings);
    postings->rounds.announce = postings->rounds.agenda.wiring->complete ? announce_earliest : NULL;
    rounds_begin(&postings->rounds);
}

void postings_post(struct postings *postings, uint32_t slot, struct prn_stamp stamp)
{
    struct agenda *agenda = &postings->rounds.agenda;
    const struct wiring *wiring = agenda->wiring;
    struct prn_stamp *posted = &postings->posted[slot - agenda->worker->first_slot];
    if (stamp.time == posted->time && stamp.depth == posted->depth)
        return;
    *posted = stamp;
    postings->changed = true;
    for (uint32_t i = wiring->first_reader[slot]; i; i = wiring->readers.items[i].next)
        mail_send(&agenda->mail, wiring->readers.items[i].node,
                  (struct memo){stamp, MEMO_BOUND, slot}, NULL);
}

static void rank(struct postings *postings)
{
    postings->overall = (struct earliest_two){prn_never(), prn_never()};
    for (unsigned node = 0; node < postings->rounds.agenda.worker->nodes; node++) {
        const struct earliest_two *two = &postings->earliest_of[node];
        enter(&postings->overall, two->leader, two->first);
        enter(&postings->overall, two->leader, two->second);
    }
    postings->ranked = true;
}

struct prn_stamp postings_bound(struct postings *postings, uint32_t slot)
{
    const struct wiring *wiring = postings->rounds.agenda.wiring;
    if (wiring->complete) {
        if (!postings->ranked)
            rank(postings);
        return simulation_after(wiring->sim,
                                slot == postings->overall.leader ? postings->overall.second
                                                                 : postings->overall.first,
                                wiring->sim->links.lookahead);
    }
    struct prn_stamp bound = prn_never();
    for (uint32_t i = wiring->first_in[slot]; i < wiring->first_in[slot + 1]; i++) {
        struct link line = wiring->lines[i];
        bound = prn_earlier(bound, stamp_after(postings_read(postings, line.from), line.lookahead));
    }
    return bound;
}

void postings_raise_safe_time(struct postings *postings, uint32_t slot)
{
    struct process *process = agenda_process(&postings->rounds.agenda, slot);
    struct prn_stamp safe =
        stamp_later(postings_bound(postings, slot), rounds_safe_for_all(&postings->rounds));
    process->safe = stamp_later(process->safe, safe);
}

void postings_raise_safe_times(struct postings *postings)
{
    const struct worker *worker = postings->rounds.agenda.worker;
    for (uint32_t slot = worker->first_slot; worker_has_slot(worker, slot); slot++)
        postings_raise_safe_time(postings, slot);
}

void postings_post_horizons(struct postings *postings)
{
    const struct agenda *agenda = &postings->rounds.agenda;
    for (uint32_t slot = agenda->worker->first_slot; worker_has_slot(agenda->worker, slot); slot++)
        postings_post(postings, slot, process_horizon(agenda_process(agenda, slot)));
}
