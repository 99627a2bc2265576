#include "engine/safe/rounds.h"

enum { SUM, FLOOR, HELD, COMPONENTS };
enum { EAGER_TRIES = 3, PAUSE_SHARE = 8 };

static const struct prn_component REDUCTIONS[COMPONENTS] = {
    [SUM] = {PRN_SUM, PRN_ALL},
    [FLOOR] = {PRN_MIN, PRN_ALL},
    [HELD] = {PRN_MIN, PRN_ALL},
};

void rounds_begin(struct rounds *rounds)
{
    struct agenda *agenda = &rounds->agenda;
    rounds->status =
        worker_begin(agenda->worker, PRN_ROUNDS, REDUCTIONS, agenda->holding ? COMPONENTS : HELD);
    if (!rounds->status)
        agenda_start(agenda);
}

void rounds_take_over(struct rounds *rounds)
{
    rounds->status = prn_start(rounds->agenda.worker->node, PRN_ROUNDS, REDUCTIONS, HELD);
}

/* No node takes or sends a message while it is in prn_round(), so the sum is of one instant. */
static bool all_mail_is_in(struct rounds *rounds)
{
    struct agenda *agenda = &rounds->agenda;
    struct worker *worker = agenda->worker;
    struct prn_value vector[COMPONENTS] = {
        [SUM] = {agenda->mail.balance},
        [FLOOR] = {agenda->earliest.time, agenda->earliest.depth},
        [HELD] = {agenda->earliest_held.time, agenda->earliest_held.depth},
    };
    meter_phase(&worker->meter, PHASE_WAITING);
    rounds->status = prn_round(worker->node, vector);
    meter_phase(&worker->meter, PHASE_MESSAGES);
    rounds->floor = simulation_stamp(worker->sim, vector[FLOOR]);
    rounds->held = simulation_stamp(worker->sim, vector[HELD]);
    return (uint32_t)vector[SUM].data == 0;
}

bool rounds_barrier(struct rounds *rounds, work_function *work)
{
    struct agenda *agenda = &rounds->agenda;
    struct worker *worker = agenda->worker;
    meter_phase(&worker->meter, PHASE_MESSAGES);
    uint64_t slow_since = 0;
    for (unsigned tries = 0; !rounds->status; tries++) {
        bool news = mail_receive(&agenda->mail);
        if (work && (news || !tries))
            work(agenda->mail.context);
        if (rounds->announce)
            rounds->announce(agenda->mail.context);
        if (!tries)
            agenda_sweep(agenda);
        mail_flush(&agenda->mail);
        if (all_mail_is_in(rounds))
            break;

        /* On a slow host network, simulate the wait rather than thousands of reductions. */
        if (worker->simulated && (news || tries < EAGER_TRIES))
            slow_since = prn_now(worker->node);
        else if (worker->simulated)
            worker_wait(worker, (prn_now(worker->node) - slow_since) / PAUSE_SHARE);
    }
    return !rounds->status;
}

bool rounds_next(struct rounds *rounds, work_function *work)
{
    if (!rounds_barrier(rounds, work))
        return false;
    struct prn_stamp final = prn_earlier(rounds->floor, rounds->held);
    rounds->status =
        worker_tick(rounds->agenda.worker, rounds->ran, rounds->agenda.earliest, final);
    if (rounds->status || stamp_is_never(final))
        return false;
    rounds->count++;
    return true;
}

void rounds_simulate(struct rounds *rounds, uint32_t most)
{
    struct agenda *agenda = &rounds->agenda;
    meter_phase(&agenda->worker->meter, PHASE_EVENTS);
    rounds->ran = 0;
    for (size_t i = 0; i < agenda->busy.count; i++) {
        struct process *process = agenda_process(agenda, agenda->busy.items[i]);
        uint32_t ran = 0;
        for (; ran < most && prn_before(process->first, process->safe) &&
               agenda_lead_allows(agenda, process, process->first, rounds->floor);
             ran++)
            agenda_run_first(agenda, process);
        rounds->ran += ran;
        rounds->windows += ran > 0;
    }
}

int rounds_end(struct rounds *rounds)
{
    struct worker *worker = rounds->agenda.worker;
    if (worker->id == 0)
        worker->meter.counts.figures[0] += (double)rounds->count;
    return rounds->status;
}
