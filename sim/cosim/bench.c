#include "cosim/bench.h"

#include "support/bits.h"

enum { RESET_EDGES = 2, LONGEST_SKIP = INT32_MAX };

static struct bus_pins *pins_of(struct bench *bench, unsigned bus)
{
    return bus == TWIN_AP     ? &bench->pins.ap
           : bus == TWIN_HOST ? &bench->pins.host
                              : &bench->pins.master;
}

static void find_first_timer(struct bench *bench)
{
    bench->first_timer = NEVER;
    for (unsigned port = 0; port < bench->kind->ports; port++)
        if (bench->timers[port] > bench->edges && bench->timers[port] < bench->first_timer)
            bench->first_timer = bench->timers[port];
}

static void set_input_cycle(struct bench *bench, unsigned size)
{
    const struct verilated_core *kind = bench->kind;
    bool in_turns = kind->network == PRN_NETWORK_TARGET;
    bench->input_cycle = size * (in_turns ? (kind->ports + kind->trees - 1) / kind->trees : 1);
}

/* Skipping must know of the two writes that say when the core does something unasked. */
static void note_write(struct bench *bench, struct access access)
{
    if (access.bus == TWIN_MASTER && access.address == PRN_MASTER_PROGRAM)
        set_input_cycle(bench, PRN_FIELD(access.value, PRN_PROGRAM_SIZE));
    if (access.bus == TWIN_AP && access.address == PRN_AP_TIMER) {
        bench->timers[access.port] = bench->edges + access.value;
        find_first_timer(bench);
    }
}

static void end_bus_cycles(struct bench *bench, unsigned bus, uint64_t time)
{
    struct bus_pins *pins = pins_of(bench, bus);
    pins->active &= ~pins->done;
    for (uint64_t done = pins->done; done;)
        scheduler_wake(bench->callers[bus][bits_pop(&done)], time);
}

/* A root serves all ports, or one port in each turn. The clock is the last of a vector to leave it.
 */
static void watch_results(struct bench *bench, uint64_t time)
{
    const struct verilated_core *kind = bench->kind;
    const struct result_probe *probe = &bench->pins.results;
    unsigned roots = kind->network == PRN_NETWORK_PREFIX ? kind->ports : kind->trees;
    unsigned readers = kind->network == PRN_NETWORK_GLOBAL ? kind->ports : 1;
    if (!probe->valid || probe->component > PRN_COMPONENT_TRANSIT)
        return;
    for (unsigned root = 0; root < roots; root++) {
        struct prn_value *horizon = bench->horizons[root];
        horizon[probe->component] = (struct prn_value){probe->data[root], probe->tag[root]};
        if (probe->component == PRN_COMPONENT_CLOCK)
            unit_shows(bench->machine, probe->turn * roots + root, readers, horizon, time);
    }
}

static void watch_units(struct bench *bench, uint32_t were_fresh, uint64_t time)
{
    watch_results(bench, time);
    for (uint64_t risen = bench->pins.fresh & ~were_fresh; risen;)
        unit_interrupts(bench->machine, bits_pop(&risen), time);
}

static void clock_edge(struct bench *bench)
{
    struct pins *pins = &bench->pins;
    unsigned period = bench->machine->minor_cycle;
    uint64_t time = ++bench->edges * period;
    uint32_t were_fresh = pins->fresh;
    bench->kind->clock(bench->core, pins, time - period / 2, time);
    if (bench->kind->count_bits)
        watch_units(bench, were_fresh, time);
    bench->clocked += bench->machine->measuring;
    pins->skipped = 0;
    bench->asleep = bench->waiting & pins->ap.active;
    for (unsigned bus = 0; bus < BUSES; bus++)
        end_bus_cycles(bench, bus, time);
    pins->ap.active |= bench->queued;
    bench->queued = 0;
    bench->releasing = pins->ap.done;
    if (bench->edges == bench->first_timer)
        find_first_timer(bench);
}

static bool is_idle(const struct bench *bench)
{
    const struct pins *pins = &bench->pins;
    uint32_t sleeping = bench->asleep & ~pins->wake;
    return pins->steady && !((pins->ap.active & ~sleeping) | bench->releasing | pins->host.active |
                             pins->master.active);
}

/* A steady core is in the same state after every input cycle, so whole ones can be left out. */
static void skip_towards(struct bench *bench, uint64_t edge)
{
    uint64_t room = LONGEST_SKIP - bench->pins.skipped;
    uint64_t distance = edge - bench->edges < room ? edge - bench->edges : room;
    distance -= distance % bench->input_cycle;
    bench->edges += distance;
    bench->pins.skipped += distance;
}

void bench_run(struct bench *bench)
{
    const struct machine *machine = bench->machine;
    for (;;) {
        uint64_t due = scheduler_next_due(&machine->scheduler);
        if ((bench->edges + 1) * machine->minor_cycle > due)
            return;
        if (is_idle(bench)) {
            bool timer_is_first =
                bench->first_timer != NEVER && bench->first_timer * machine->minor_cycle <= due;
            if (!timer_is_first && (machine->skips_idle || due == NEVER))
                return; /* whoever next uses a bus brings the core up to date */
            if (machine->skips_idle)
                skip_towards(bench, bench->first_timer - 1);
        }
        clock_edge(bench);
    }
}

static void catch_up(struct bench *bench)
{
    struct machine *machine = bench->machine;
    scheduler_settle(&machine->scheduler);
    uint64_t edge = machine->scheduler.now / machine->minor_cycle;
    while (bench->edges < edge) {
        if (edge - bench->edges >= bench->input_cycle)
            skip_towards(bench, edge);
        if (bench->edges < edge)
            clock_edge(bench);
    }
}

static void begin_bus_cycle(struct bench *bench, struct access access)
{
    struct bus_pins *pins = pins_of(bench, access.bus);
    uint32_t port = UINT32_C(1) << access.port;
    pins->write = access.write ? pins->write | port : pins->write & ~port;
    pins->address[access.port] = (uint8_t)access.address;
    if (access.write)
        pins->write_data[access.port] = access.value;
    if (access.bus == TWIN_AP && bench->releasing & port)
        bench->queued |= port;
    else
        pins->active |= port;
    if (access.bus == TWIN_AP) {
        bool waits = !access.write && access.address == PRN_AP_WAIT;
        bench->waiting = waits ? bench->waiting | port : bench->waiting & ~port;
        bench->asleep &= ~port;
    }
}

uint32_t bench_access(struct bench *bench, struct access access)
{
    struct machine *machine = bench->machine;
    struct scheduler *scheduler = &machine->scheduler;
    catch_up(bench);
    uint64_t start = scheduler->now;
    begin_bus_cycle(bench, access);
    bench->callers[access.bus][access.port] = scheduler->running;
    scheduler_sleep(scheduler, NEVER);

    if (access.write)
        note_write(bench, access);
    if (access.bus == TWIN_AP)
        ap_finish_bus_cycle(&machine->boards[access.port], start, bench->edges);
    return pins_of(bench, access.bus)->read_data[access.port];
}

bool bench_init(struct bench *bench, struct machine *machine, const struct verilated_core *kind,
                FILE *vcd)
{
    *bench = (struct bench){
        .machine = machine,
        .kind = kind,
        .core = kind->create(vcd),
        .pins.reset = true,
        .first_timer = NEVER,
    };
    if (!bench->core)
        return false;
    for (unsigned i = 0; i < RESET_EDGES; i++)
        kind->clock(bench->core, &bench->pins, 0, 0);
    bench->pins.reset = false;
    set_input_cycle(bench, machine->core.components);
    return true;
}

void bench_destroy(struct bench *bench)
{
    if (bench->core)
        bench->kind->destroy(bench->core);
}
