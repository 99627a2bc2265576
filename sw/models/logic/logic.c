/* Event-driven, gate-level simulation with unit delays. An event tells a gate how the sum on its
 * pins has changed, so only what changes costs anything. No LP stands for the clock: a flip-flop
 * whose input differs from its output wakes itself at the next edge. */
#include "formats/vectors.h"
#include "models/common.h"
#include "models/logic/multiplier.h"
#include "models/models.h"
#include "support/error.h"

#include <stdlib.h>

enum { DEFAULT_CYCLES = 100, MOST_CYCLES = 1000000000 };

struct logic {
    struct circuit circuit;
    uint64_t cycles;
    struct vectors vectors; /* none for random inputs */
    struct netlist netlist;
    struct trace trace;
    struct error error;
};

struct state {
    uint8_t sum;
    bool value;
    bool waking; /* it has an event of its own on the way */
};

static const struct prn_option OPTIONS[] = {
    {"netlist", "FILE", NULL, "an ISCAS .bench or flat BLIF file; by default, a multiplier"},
    {"vectors", "FILE", NULL, "the inputs, a line for each clock cycle"},
    {"cycles", "N", NULL, "cycles of seeded random inputs instead; 100 by default"},
    {"output", PRN_OUTPUT("FILE"), NULL, "write the outputs, a line for each clock cycle"},
    {"waves", PRN_OUTPUT("FILE.vcd"), NULL, "write the waveform of every net"},
    {"bits", "N", "8", "width of the built-in multiplier's factors"},
    {0},
};

/* ---- Setting up ---- */

static int read_netlist(prn_sim *sim, struct logic *logic)
{
    const char *path = prn_text(sim, "netlist");
    unsigned bits = (unsigned)prn_integer(sim, "bits", 2, 32);
    logic->trace.is_multiplier = !path;
    int status = path ? text_read(&logic->netlist.text, path, &logic->error)
                      : multiplier_text(&logic->netlist.text, bits, &logic->error);
    if (status == PRN_OK)
        netlist_parse(&logic->netlist);
    return pass_on(sim, &logic->netlist.text);
}

static int read_vectors(prn_sim *sim, struct logic *logic, const char *path)
{
    struct text text;
    if (text_read(&text, path, &logic->error) == PRN_OK)
        vectors_parse(&logic->vectors, &text, &logic->netlist);
    int status = pass_on(sim, &text);
    text_free(&text);
    logic->cycles = logic->vectors.cycles;
    return status;
}

static void watch(struct logic *logic, const uint32_t *nets, size_t count)
{
    for (size_t i = 0; i < count; i++)
        logic->circuit.gates[logic->circuit.lp_of_net[nets[i]]].watched = true;
}

/* Not kept in setup, since a resumed run may have a later end. */
static uint64_t whole_cycles(prn_sim *sim, const struct logic *logic)
{
    uint64_t cycles = prn_end(sim) / logic->circuit.period;
    return cycles < logic->cycles ? cycles : logic->cycles;
}

static void declare_outputs(prn_sim *sim, struct logic *logic)
{
    const struct netlist *netlist = &logic->netlist;
    double bytes = (double)whole_cycles(sim, logic) * (double)(netlist->outputs.count + 1);
    if ((logic->trace.output_path = prn_text(sim, "output")))
        prn_declare_output(sim, logic->trace.output_path, bytes);
    if ((logic->trace.waves_path = prn_text(sim, "waves")))
        prn_declare_output(sim, logic->trace.waves_path, 0);
    if (logic->trace.output_path || logic->trace.is_multiplier)
        watch(logic, netlist->outputs.items, netlist->outputs.count);
    if (logic->trace.is_multiplier)
        watch(logic, netlist->inputs.items, netlist->inputs.count);
    for (uint32_t net = 0; logic->trace.waves_path && net < netlist->nets.count; net++)
        if (netlist->nets.items[net].name)
            watch(logic, &net, 1);
}

static void declare_circuit(prn_sim *sim, const struct logic *logic)
{
    const struct circuit *circuit = &logic->circuit;
    prn_declare_lps(sim, circuit->lps, sizeof(struct state));
    prn_declare_partition(sim, "metis");
    for (uint32_t lp = 0; lp < circuit->lps; lp++) {
        const struct gate *gate = &circuit->gates[lp];
        const char *name = logic->netlist.nets.items[logic->netlist.order[lp]].name;
        if (name)
            prn_declare_name(sim, lp, name);
        for (uint32_t wire = gate->first_wire; wire < gate[1].first_wire; wire++)
            prn_declare_link(sim, lp, circuit->wires[wire].lp,
                             gate->timing == AT_ONCE ? GATE_DELAY : 1);
    }
}

static void declare_time(prn_sim *sim, struct logic *logic)
{
    prn_time period = logic->circuit.period;
    prn_declare_time(sim, period, logic->cycles ? (double)logic->cycles : DEFAULT_CYCLES);
    if (logic->cycles == 0) /* inputs go on past the end, where a resumed run will need them */
        logic->cycles = UINT64_MAX / 2 / period;
}

static int setup(prn_sim *sim, void *shared)
{
    struct logic *logic = shared;
    const char *vectors = prn_text(sim, "vectors");
    if (prn_text(sim, "cycles") && vectors)
        return prn_refuse(sim, "give --vectors or --cycles, not both; --end stops a run early");
    if (prn_text(sim, "cycles"))
        logic->cycles = prn_integer(sim, "cycles", 1, MOST_CYCLES);
    logic->trace = (struct trace){
        .netlist = &logic->netlist, .circuit = &logic->circuit, .error = &logic->error};
    if (read_netlist(sim, logic) != PRN_OK ||
        (vectors && read_vectors(sim, logic, vectors) != PRN_OK))
        return prn_sim_status(sim);
    if (!circuit_build(&logic->circuit, &logic->netlist))
        return prn_sim_fail(sim, "out of memory for %zu nets", logic->netlist.nets.count);
    declare_circuit(sim, logic);
    declare_time(sim, logic);
    declare_outputs(sim, logic);
    return prn_sim_status(sim);
}

/* ---- Simulating ---- */

static void wake_in_cycle(prn_lp *lp, const struct logic *logic, prn_time now, uint64_t cycle)
{
    if (cycle < logic->cycles)
        prn_schedule(lp, prn_self(lp), cycle * logic->circuit.period + 1 - now, NULL, 0);
}

/* The first cycle, from this one on, in which an input differs from its present value. */
static uint64_t next_change(prn_lp *lp, const struct logic *logic, bool value, uint64_t cycle)
{
    const bool *values = logic->vectors.values.items;
    if (!values)
        return cycle + prn_geometric(lp, 0.5);
    values += logic->circuit.gates[prn_self(lp)].column;
    while (cycle < logic->cycles && values[cycle * logic->netlist.inputs.count] == value)
        cycle++;
    return cycle;
}

static bool is_stale(const struct gate *gate, const struct state *state)
{
    return (gate->table >> state->sum & 1) != state->value;
}

static void start(prn_lp *lp, void *memory)
{
    const struct logic *logic = prn_shared(lp);
    const struct gate *gate = &logic->circuit.gates[prn_self(lp)];
    struct state *state = memory;
    *state = (struct state){.sum = gate->initial_sum, .value = gate->initial_value};
    if (gate->timing == BY_VECTOR) {
        wake_in_cycle(lp, logic, 0, next_change(lp, logic, false, 0));
    } else if (gate->timing == AT_CLOCK && is_stale(gate, state)) {
        state->waking = true;
        wake_in_cycle(lp, logic, 0, 1);
    }
}

static void toggle(prn_lp *lp, const struct logic *logic, const struct gate *gate,
                   struct state *state, prn_time delay)
{
    state->value = !state->value;
    if (gate->watched)
        prn_note(lp, &state->value, sizeof state->value);
    for (uint32_t i = gate->first_wire; i < gate[1].first_wire; i++) {
        struct wire wire = logic->circuit.wires[i];
        int8_t change = (int8_t)(state->value ? wire.weight : -wire.weight);
        prn_schedule(lp, wire.lp, delay, &change, sizeof change);
    }
}

static void wake(prn_lp *lp, const struct logic *logic, const struct gate *gate,
                 struct state *state, prn_time now)
{
    state->waking = false;
    if (gate->timing == BY_VECTOR || is_stale(gate, state))
        toggle(lp, logic, gate, state, 1);
    if (gate->timing == BY_VECTOR) {
        uint64_t next_cycle = now / logic->circuit.period + 1;
        wake_in_cycle(lp, logic, now, next_change(lp, logic, state->value, next_cycle));
    }
}

static void handle(prn_lp *lp, void *memory, const struct prn_event *event)
{
    const struct logic *logic = prn_shared(lp);
    const struct gate *gate = &logic->circuit.gates[event->lp];
    struct state *state = memory;
    if (event->size == 0) {
        wake(lp, logic, gate, state, event->time);
        return;
    }
    state->sum += *(const uint8_t *)event->payload;
    if (state->waking || !is_stale(gate, state))
        return;
    state->waking = gate->timing != AT_ONCE;
    if (gate->timing == AT_ONCE)
        toggle(lp, logic, gate, state, GATE_DELAY);
    else if (gate->timing == AFTER_TICK)
        prn_schedule(lp, event->lp, 1, NULL, 0);
    else
        wake_in_cycle(lp, logic, event->time, event->time / logic->circuit.period + 1);
}

/* ---- Results ---- */

static void commit(prn_lp *lp, const struct prn_event *event)
{
    if (event->note_size)
        prn_record(lp, event->note, event->note_size);
}

static void collect(prn_sim *sim, void *shared, const struct prn_event *record)
{
    struct logic *logic = shared;
    logic->trace.cycles = whole_cycles(sim, logic);
    /* The net changes on the even tick after the event. */
    trace_change(&logic->trace, (record->time | 1) + 1, record->lp, *(const bool *)record->payload);
}

static int report(prn_sim *sim, void *shared)
{
    struct logic *logic = shared;
    const struct circuit *circuit = &logic->circuit;
    size_t inputs = logic->netlist.inputs.count;
    logic->trace.cycles = whole_cycles(sim, logic);
    prn_result(sim, "inputs", (double)inputs);
    prn_result(sim, "outputs", (double)logic->netlist.outputs.count);
    prn_result(sim, "gates", (double)(circuit->lps - circuit->flip_flops - inputs));
    prn_result(sim, "flip_flops", circuit->flip_flops);
    prn_result(sim, "depth", circuit->depth);
    prn_result(sim, "cycles", (double)logic->trace.cycles);
    trace_end(&logic->trace);
    if (logic->trace.is_multiplier)
        prn_result(sim, "products_checked", (double)logic->trace.cycles);
    return logic->error.status ? prn_refuse(sim, "%s", logic->error.text) : PRN_OK;
}

static void cleanup(void *shared)
{
    struct logic *logic = shared;
    circuit_free(&logic->circuit);
    netlist_free(&logic->netlist);
    free(logic->vectors.values.items);
    trace_free(&logic->trace);
}

const struct prn_model logic_model = {
    .size = sizeof(struct prn_model),
    .name = "logic",
    .summary = "gate-level simulation of a netlist; time is in clock cycles",
    .options = OPTIONS,
    .shared_size = sizeof(struct logic),
    .setup = setup,
    .start = start,
    .event = handle,
    .commit = commit,
    .collect = collect,
    .report = report,
    .cleanup = cleanup,
};
