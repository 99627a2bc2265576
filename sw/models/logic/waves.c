/* The simulation has no clock, only cycles, so the clock is drawn here. Its active edge ends each
 * cycle, and it returns in the middle of the next. */
#include "models/logic/waves.h"

#include <inttypes.h>
#include <stdlib.h>

/* Other logic on the clock reaches no output. It is not simulated rightly, and shows as x. */
enum source { SIMULATED, RISING_CLOCK, FALLING_CLOCK, UNKNOWN };

static enum source source_of(const struct waves *waves, const struct netlist *netlist, uint32_t lp)
{
    const struct net *net = &netlist->nets.items[netlist->order[lp]];
    if (netlist->order[lp] == netlist->clock)
        return netlist->on_falling_edge ? FALLING_CLOCK : RISING_CLOCK;
    for (unsigned i = 0; i < net->pin_count; i++) {
        struct pin pin = netlist->pins.items[net->first_pin + i];
        enum source source = waves->sources[waves->circuit->lp_of_net[pin.net]];
        if (source == SIMULATED)
            continue;
        unsigned table = net->table & 3;
        if (source == UNKNOWN || net->driver != GATE || net->pin_count > 1 || table % 3 == 0)
            return UNKNOWN;
        bool inverts = (table == 1) == (pin.weight > 0);
        return inverts == (source == RISING_CLOCK) ? FALLING_CLOCK : RISING_CLOCK;
    }
    return SIMULATED;
}

/* Spreads from the clock along the wires. An LP's source changes at most twice. */
static bool find_sources(struct waves *waves, const struct netlist *netlist)
{
    const struct circuit *circuit = waves->circuit;
    ARRAY(uint32_t) stack = {0};
    bool fits = netlist->clock == NO_NET || ARRAY_PUSH(&stack, circuit->lp_of_net[netlist->clock]);
    while (fits && stack.count) {
        uint32_t lp = stack.items[--stack.count];
        enum source source = source_of(waves, netlist, lp);
        if (source == waves->sources[lp])
            continue;
        waves->sources[lp] = source;
        const struct gate *gate = &circuit->gates[lp];
        for (uint32_t wire = gate->first_wire; fits && wire < gate[1].first_wire; wire++)
            fits = ARRAY_PUSH(&stack, circuit->wires[wire].lp);
    }
    free(stack.items);
    return fits;
}

/* A net's code in the dump: its LP in base 26, lowest digit first. */
static void write_code(uint32_t lp, FILE *file)
{
    do
        putc_unlocked('a' + (int)(lp % 26), file);
    while ((lp /= 26));
}

static void write_value(uint32_t lp, char value, FILE *file)
{
    putc_unlocked(value, file);
    write_code(lp, file);
    putc_unlocked('\n', file);
}

static void write_declarations(const struct waves *waves, const struct netlist *netlist)
{
    FILE *file = waves->file;
    fprintf(file, "$comment A clock cycle lasts %" PRIu64 " ns. $end\n",
            waves->circuit->period / GATE_DELAY);
    fputs("$timescale 1ns $end\n$scope module circuit $end\n", file);
    for (size_t net = 0; net < netlist->nets.count; net++) {
        const char *name = netlist->nets.items[net].name;
        if (!name)
            continue;
        fputs("$var wire 1 ", file);
        write_code(waves->circuit->lp_of_net[net], file);
        /* Unescaped, a name such as $end would be a keyword. */
        fprintf(file, " %s%s $end\n", *name == '$' ? "\\" : "", name);
    }
    fputs("$upscope $end\n$enddefinitions $end\n", file);
}

bool waves_begin(struct waves *waves, const struct netlist *netlist, const struct circuit *circuit,
                 FILE *file)
{
    *waves = (struct waves){circuit, file, calloc(circuit->lps, sizeof *waves->sources)};
    if (!waves->sources || !find_sources(waves, netlist))
        return false;
    write_declarations(waves, netlist);
    fputs("#0\n$dumpvars\n", file);
    for (uint32_t lp = 0; lp < circuit->lps; lp++) {
        const char first[] = {[SIMULATED] = circuit->gates[lp].initial_value ? '1' : '0',
                              [RISING_CLOCK] = '0',
                              [FALLING_CLOCK] = '1',
                              [UNKNOWN] = 'x'};
        enum source source = waves->sources[lp];
        if (!netlist->nets.items[netlist->order[lp]].name)
            continue;
        write_value(lp, first[source], file);
        if (source != SIMULATED && source != UNKNOWN && !ARRAY_PUSH(&waves->clock_lps, lp))
            return false;
    }
    fputs("$end\n", file);
    return true;
}

static void write_time(struct waves *waves, uint64_t time)
{
    if (time > waves->now) {
        fprintf(waves->file, "#%" PRIu64 "\n", time);
        waves->now = time;
    }
}

static void advance(struct waves *waves, uint64_t time)
{
    uint64_t period = waves->circuit->period / GATE_DELAY;
    for (; waves->clock_lps.count && !ferror(waves->file); waves->edges++) {
        bool is_active = waves->edges % 2 == 0;
        uint64_t edge = (waves->edges / 2 + 1) * period + (is_active ? 0 : period / 2);
        if (edge > time)
            break;
        write_time(waves, edge);
        for (size_t i = 0; i < waves->clock_lps.count; i++) {
            uint32_t lp = waves->clock_lps.items[i];
            write_value(lp, is_active == (waves->sources[lp] == RISING_CLOCK) ? '1' : '0',
                        waves->file);
        }
    }
    write_time(waves, time);
}

void waves_change(struct waves *waves, prn_time time, uint32_t lp, bool value)
{
    if (waves->sources[lp] != SIMULATED)
        return;
    advance(waves, time / GATE_DELAY);
    write_value(lp, value ? '1' : '0', waves->file);
}

void waves_end(struct waves *waves, uint64_t cycles)
{
    advance(waves, cycles * waves->circuit->period / GATE_DELAY);
}

void waves_free(struct waves *waves)
{
    free(waves->sources);
    free(waves->clock_lps.items);
}
