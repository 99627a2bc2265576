#include "engine/safe/turns.h"

int turns_begin(struct turns *turns, struct agenda *agenda, turn_function *turn)
{
    static const struct prn_component SLOWEST = {PRN_MIN, PRN_ALL};
    struct worker *worker = agenda->worker;
    *turns = (struct turns){
        .agenda = agenda,
        .turn = turn,
        .ready = pool_array(&worker->scratch, worker->lp_count, sizeof *turns->ready),
        .waiting = pool_array(&worker->scratch, worker->lp_count, sizeof *turns->waiting),
        .unfinished = worker->lp_count,
        .slowest_slot = worker->first_slot,
    };
    int status = worker_begin(worker, PRN_VECTORS, &SLOWEST, 1);
    if (status)
        return status;
    if (worker->lp_count)
        prn_submit(worker->node, &(struct prn_value){0}, PRN_OVERWRITE);
    for (uint32_t slot = worker->first_slot; worker_has_slot(worker, slot); slot++)
        turns_wake(turns, slot);
    agenda_start(agenda);
    return prn_status(worker->node);
}

static void make_ready(struct turns *turns, uint32_t slot)
{
    uint32_t size = turns->agenda->worker->lp_count;
    uint32_t place = turns->next + turns->ready_count++;
    turns->ready[place < size ? place : place - size] = slot;
}

static uint32_t next_ready(struct turns *turns)
{
    uint32_t slot = turns->ready[turns->next++];
    if (turns->next == turns->agenda->worker->lp_count)
        turns->next = 0;
    turns->ready_count--;
    return slot;
}

void turns_wake(struct turns *turns, uint32_t slot)
{
    bool *waiting = &turns->waiting[slot - turns->agenda->worker->first_slot];
    if (!*waiting)
        make_ready(turns, slot);
    *waiting = true;
}

void turns_advance(struct turns *turns, uint32_t slot, struct prn_stamp limit)
{
    struct process *process = agenda_process(turns->agenda, slot);
    if (prn_before(process->first, limit))
        turns_wake(turns, slot);
    struct prn_stamp clock = prn_earlier(process->first, limit);
    if (!prn_before(process->clock, clock))
        return;
    process->clock = clock;
    process->lead_steps++;
    turns->unfinished -= stamp_is_never(clock);
}

static void take_turn(struct turns *turns, uint32_t slot)
{
    turns->waiting[slot - turns->agenda->worker->first_slot] = false;
    turns->turns_since_search++;
    turns->turn(turns->agenda->mail.context, slot);
}

/* Returns how many events ran. */
static unsigned take_turns(struct turns *turns)
{
    struct agenda *agenda = turns->agenda;
    struct meter *meter = &agenda->worker->meter;
    uint64_t before = meter->counts.committed;
    for (uint32_t left = turns->ready_count;
         left && meter->counts.committed - before < meter->batch; left--) {
        uint32_t slot = next_ready(turns);
        struct process *process = agenda_process(agenda, slot);
        if (stamp_is_never(process->clock) ||
            agenda_lead_allows(agenda, process, process->clock, turns->floor))
            take_turn(turns, slot);
        else
            POOL_APPEND(&agenda->worker->scratch, &turns->too_far_ahead) = slot;
    }
    return (unsigned)(meter->counts.committed - before);
}

/* The search visits every LP, so it waits until that is paid for or there is nothing else to do. */
static void report_slowest(struct turns *turns)
{
    const struct agenda *agenda = turns->agenda;
    const struct worker *worker = agenda->worker;
    if ((turns->ready_count && turns->turns_since_search < worker->lp_count) ||
        agenda_process(agenda, turns->slowest_slot)->clock.time == turns->slowest.time)
        return;
    turns->turns_since_search = 0;
    turns->slowest = prn_never();
    for (uint32_t slot = worker->first_slot; worker_has_slot(worker, slot); slot++) {
        if (prn_before(agenda_process(agenda, slot)->clock, turns->slowest)) {
            turns->slowest = agenda_process(agenda, slot)->clock;
            turns->slowest_slot = slot;
        }
    }
    prn_submit(worker->node, &(struct prn_value){turns->slowest.time}, PRN_OVERWRITE);
}

static void read_floor(struct turns *turns)
{
    struct prn_value slowest;
    prn_read(turns->agenda->worker->node, &slowest);
    struct prn_stamp floor = {
        slowest.data < turns->slowest.time ? slowest.data : turns->slowest.time, UINT32_MAX};
    while (turns->too_far_ahead.count && prn_before(turns->floor, floor))
        make_ready(turns, turns->too_far_ahead.items[--turns->too_far_ahead.count]);
    turns->floor = floor;
}

int turns_run(struct turns *turns)
{
    struct worker *worker = turns->agenda->worker;
    struct mail *mail = &turns->agenda->mail;
    int status = PRN_OK;
    while (turns->unfinished && !status) {
        meter_phase(&worker->meter, PHASE_EVENTS);
        unsigned ran = take_turns(turns);

        meter_phase(&worker->meter, PHASE_MESSAGES);
        mail_receive(mail);
        mail_flush(mail);
        report_slowest(turns);
        read_floor(turns);
        status = worker_tick(worker, ran, turns->slowest, turns->floor);
        if (!status && !turns->ready_count && turns->unfinished)
            status = worker_wait(worker, PRN_FOREVER);
    }
    if (!status)
        status = prn_submit(worker->node, &(struct prn_value){UINT64_MAX}, PRN_OVERWRITE);
    return status;
}

void turns_drain(struct turns *turns)
{
    while (turns->ready_count && !prn_status(turns->agenda->worker->node))
        take_turn(turns, next_ready(turns));
}
