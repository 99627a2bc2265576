/* Chandy and Misra's null messages, blocking for pending messages (Van Horn, 3.4.1).
 *
 * An LP reads on only when every input has a message that is a whole lookahead past its clock. The
 * messages before that one are cancelled, without which each null would breed more at every merge.
 * An LP thus waits only for LPs behind it, and what it reads does not depend on when messages come:
 * the count of nulls is the same on every fabric. */
#include "protocols/null.h"

#include "engine/safe/nulls.h"
#include "protocols/table.h"

struct pending {
    struct pending *next;
    struct prn_stamp stamp;
};

struct input {
    struct prn_stamp clock; /* of the last message read */
    struct pending *first, *last;
};

struct null {
    struct nulls nulls;
    bool (*wanted)(struct link line);
    struct input *inputs;
    uint32_t *heard; /* for each LP, how many of its inputs no longer block it */
};

static void take(void *context, struct memo memo, struct event *event)
{
    struct null *null = context;
    struct agenda *agenda = &null->nulls.agenda;
    struct link line = agenda->wiring->lines[memo.subject];
    struct input *input = &null->inputs[memo.subject - null->nulls.first_in];
    if (event)
        agenda_deliver(agenda, event);
    if (line.from == line.to ||
        !prn_before(input->first ? input->last->stamp : input->clock, memo.stamp))
        return;

    struct pending *pending = pool_take(&agenda->worker->scratch, sizeof *pending);
    *pending = (struct pending){.stamp = memo.stamp};
    *(input->first ? &input->last->next : &input->first) = pending;
    input->last = pending;
    uint32_t heard = null->heard[line.to - agenda->worker->first_slot];
    if (memo.subject == agenda->wiring->first_in[line.to] + heard)
        turns_wake(&null->nulls.turns, line.to);
}

static bool read_up_to(struct null *null, struct input *input, struct prn_stamp needed)
{
    while (input->first && prn_before(input->clock, needed)) {
        struct pending *pending = input->first;
        input->first = pending->next;
        input->clock = pending->stamp;
        pool_give(&null->nulls.agenda.worker->scratch, pending, sizeof *pending);
    }
    return !prn_before(input->clock, needed);
}

/* Returns false if the LP is blocked. It never waits for its own line. */
static bool read_inputs(struct null *null, uint32_t slot)
{
    const struct agenda *agenda = &null->nulls.agenda;
    struct process *process = agenda_process(agenda, slot);
    uint32_t first = agenda->wiring->first_in[slot];
    uint32_t count = agenda->wiring->first_in[slot + 1] - first;
    const struct link *lines = agenda->wiring->lines + first;
    struct input *inputs = null->inputs + (first - null->nulls.first_in);

    uint32_t *heard = &null->heard[slot - agenda->worker->first_slot];
    for (; *heard < count; ++*heard) {
        struct prn_stamp needed = nulls_promise(&null->nulls, process->clock, lines[*heard]);
        if (lines[*heard].from != slot && !read_up_to(null, &inputs[*heard], needed))
            return false;
    }
    *heard = 0;
    process->safe = prn_never();
    for (uint32_t i = 0; i < count; i++) {
        if (lines[i].from != slot)
            process->safe = prn_earlier(process->safe, inputs[i].clock);
    }
    return true;
}

/* A null on every open output but one, no later than `stamp` or than that line can be promised. */
static void send_nulls(struct null *null, uint32_t slot, uint32_t except, struct prn_stamp stamp)
{
    struct nulls *nulls = &null->nulls;
    const uint32_t *first_out = nulls->agenda.wiring->first_out;
    struct prn_stamp clock = agenda_process(&nulls->agenda, slot)->clock;
    for (uint32_t output = first_out[slot]; output < first_out[slot + 1]; output++) {
        struct link line = nulls_line(nulls, output);
        if (output != except && !stamp_is_never(nulls_last_sent(nulls, output)) &&
            (!null->wanted || null->wanted(line)))
            nulls_send(nulls, output, prn_earlier(stamp, nulls_promise(nulls, clock, line)));
    }
}

/* The fourth rule: an event on one line, and a null with the same time on the others. */
static void tell_the_others(void *context, uint32_t output, struct prn_stamp stamp)
{
    struct null *null = context;
    send_nulls(null, nulls_line(&null->nulls, output).from, output, stamp);
}

/* The first three: at the start and after each turn, the clock plus the lookahead on every line. */
static void announce(struct null *null, uint32_t slot)
{
    nulls_release(&null->nulls, slot, tell_the_others);
    send_nulls(null, slot, UINT32_MAX, prn_never());
}

static void turn(void *context, uint32_t slot)
{
    struct null *null = context;
    const struct process *process = agenda_process(&null->nulls.agenda, slot);
    if (stamp_is_never(process->clock) ||
        (!prn_before(process->first, process->safe) && !read_inputs(null, slot)))
        return;
    nulls_simulate(&null->nulls, slot);
    announce(null, slot);
    turns_wake(&null->nulls.turns, slot);
}

int null_run(struct worker *worker, bool (*wanted)(struct link line))
{
    struct null null = {.wanted = wanted};
    nulls_open(&null.nulls, worker, take, &null);
    null.inputs = pool_array(&worker->scratch, null.nulls.inputs, sizeof *null.inputs);
    null.heard = pool_array(&worker->scratch, worker->lp_count, sizeof *null.heard);
    int status = turns_begin(&null.nulls.turns, &null.nulls.agenda, turn);
    if (status)
        return status;
    for (uint32_t slot = worker->first_slot; worker_has_slot(worker, slot); slot++)
        announce(&null, slot);
    return turns_run(&null.nulls.turns);
}

static int run(struct worker *worker)
{
    return null_run(worker, NULL);
}

const struct protocol null_protocol = {
    .choice = {"null", "null messages; an LP blocks until every input has a message"},
    .figures = {"null_messages"},
    .prepare = nulls_prepare,
    .run = run,
};
