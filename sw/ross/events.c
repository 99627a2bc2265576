/* The events that a model creates. They go to the engine only when their handler returns, since
 * models go on writing to a message that they have sent. */
#include "ross/layer.h"

struct running running;

static tw_event *unused;

static tw_event *make_event(void)
{
    tw_event *event = allocate(1, sizeof *event + _Alignof(max_align_t) + g_tw_msg_sz);
    event->data = (char *)(event + 1) + -sizeof *event % _Alignof(max_align_t);
    return event;
}

void prepare_events(void)
{
    g_tw_pe->abort_event = make_event();
    g_tw_pe->cur_event = make_event();
}

/* A speculative event may do what no final one would, so it fails the run only if it commits. */
static tw_event *reject(const tw_lp *sender, const char *what, double value)
{
    if (running.phase != IN_EVENT)
        fail("LP %ju made an event with %s %g", (uintmax_t)sender->gid, what, value);
    prn_raise(running.lp, "it made an event with %s %g", what, value);
    return g_tw_pe->abort_event;
}

static inline tw_event *new_event(tw_lpid to, tw_stime offset, tw_lp *sender, double priority)
{
    if (!(offset >= 0))
        return reject(sender, "the offset, which must be 0 or more,", offset);
    tw_stime time = tw_now(sender) + offset;
    tw_event *event = unused;
    if (time >= g_tw_ts_end)
        event = g_tw_pe->abort_event;
    else if (event)
        unused = event->next;
    else
        event = make_event();
    event->src_lp = sender;
    event->send_lp = sender->gid;
    event->dest_lpid = to;
    event->recv_ts = event->sig.recv_ts = time;
    event->offset = offset;
    event->sig.priority = priority;
    memset(event->data, 0, g_tw_msg_sz);
    return event;
}

tw_event *tw_event_new(tw_lpid to, tw_stime offset, tw_lp *sender)
{
    return new_event(to, offset, sender, 1);
}

tw_event *tw_event_new_user_prio(tw_lpid to, tw_stime offset, tw_lp *sender, tw_stime priority)
{
    if (!(priority >= 0 && priority <= 1))
        return reject(sender, "the priority, which must be from 0 to 1,", priority);
    return new_event(to, offset, sender, priority);
}

void tw_event_free(tw_pe *pe, tw_event *unsent)
{
    if (unsent == pe->abort_event)
        return;
    unsent->src_lp = NULL;
    unsent->next = unused;
    unused = unsent;
}

/* The engine drops this event too, and so learns that the run did not just run out of events. */
static void send_past_end(void)
{
    if (running.phase == IN_EVENT && isfinite(g_tw_ts_end))
        prn_schedule(running.lp, prn_self(running.lp), prn_time_of_real(g_tw_ts_end), NULL, 0);
}

void tw_event_send(tw_event *event)
{
    if (event == g_tw_pe->abort_event)
        send_past_end();
    if (event == g_tw_pe->abort_event || running.phase == IDLE)
        return;
    if (running.phase > IN_EVENT)
        fail("only init, pre_run and event handlers may send events");
    if (!event->src_lp)
        fail("the model sent an event twice, or one that tw_event_new() did not make");
    tw_event **list = running.phase == IN_EVENT ? &running.sent : &lp_of(event->src_lp)->initial;
    event->src_lp = NULL;
    event->next = *list;
    *list = event;
}

void discard_events(tw_event *events)
{
    for (tw_event *next; events; events = next) {
        next = events->next;
        tw_event_free(g_tw_pe, events);
    }
}

static void schedule(prn_lp *lp, tw_stime now, const tw_event *event, double *priority)
{
    uint32_t to;
    /* The model may have changed the time, or have made the event in an earlier handler. */
    tw_stime offset = now + event->offset == event->recv_ts ? event->offset : event->recv_ts - now;
    if (!directory_find(event->dest_lpid, &to)) {
        prn_raise(lp, "it sent an event to LP %ju, which no PE has", (uintmax_t)event->dest_lpid);
        return;
    }
    if (event->sig.priority != *priority)
        prn_prioritise(lp, priority_for_prn(*priority = event->sig.priority));
    prn_schedule(lp, to, prn_time_of_real(offset), event->data, g_tw_msg_sz);
}

void schedule_events(prn_lp *lp, tw_stime now, tw_event *events)
{
    tw_event *in_order = NULL, *next;
    for (; events; events = next) {
        next = events->next;
        events->next = in_order;
        in_order = events;
    }
    double priority = 1;
    for (const tw_event *event = in_order; event; event = event->next)
        schedule(lp, now, event, &priority);
    discard_events(in_order);
}
