/* lockstep SEED CYCLES: drives the Verilated core and its twin with the same random traffic, with
 * resets and skipped idle time in it, and compares every output in every cycle. */
#include <inttypes.h>
#include <prn/prn.h>
#include <stdio.h>
#include <stdlib.h>

#include "traffic.h"

struct bus {
    enum twin_bus kind;
    unsigned port;
    struct request request;
    bool announced; /* the request is not valid yet, but will be in the next cycle */
    bool accepted;
    bool has_data; /* what a bus shows before its first read is undefined */
    uint32_t data;
    uint8_t data_address;
};

struct run {
    struct traffic traffic;
    struct twin_config config;
    struct twin *twin;
    /* The host buses, the AP buses and the master bus: the order in which the twin must read. */
    struct bus buses[2 * PRN_MAX_NODES + 1];
    unsigned bus_count;
    bool woken[PRN_MAX_NODES]; /* since the wake line was last seen low */
    unsigned long clocks, outputs, blocked, programs, skips, resets, turns;
    bool open; /* the colour, as last read */
};

static void expect(const struct run *run, const struct bus *bus, const char *what, uint32_t core,
                   uint32_t twin)
{
    static const char *const names[] = {"AP", "host", "master"};
    if (core == twin)
        return;
    printf("clock %lu, cycle %" PRIu64 ", %s bus %u, last read 0x%02x: %s is 0x%" PRIx32
           " in the RTL and 0x%" PRIx32 " in the twin\n",
           run->clocks, twin_cycle(run->twin), names[bus->kind], bus->port, bus->data_address, what,
           core, twin);
    exit(EXIT_FAILURE);
}

static void note_wake(void *context, unsigned port)
{
    ((struct run *)context)->woken[port] = true;
}

static void reset(struct run *run)
{
    core_settle(true, 0);
    core_clock();
    twin_free(run->twin);
    run->twin = twin_new(&run->config);
    if (!run->twin) {
        puts("the twin refuses the core's parameters");
        exit(EXIT_FAILURE);
    }
    for (unsigned i = 0; i < run->bus_count; i++)
        run->buses[i].has_data = false;
    run->resets++;
}

/* Whether the bus reaches the port's registers, and has the line that wakes whoever reads them. */
static bool reaches_port(const struct run *run, const struct bus *bus)
{
    return bus->kind == (run->config.count_bits ? TWIN_HOST : TWIN_AP);
}

static bool needs_early_address(const struct run *run, const struct bus *bus)
{
    return reaches_port(run, bus) && core_needs_early_address();
}

static void choose_request(struct run *run, struct bus *bus)
{
    if (bus->announced) {
        bus->announced = false;
        bus->request.valid = true;
        return;
    }
    struct request next = traffic_request(&run->traffic, run->twin, bus->kind, bus->port);
    if (needs_early_address(run, bus) && next.valid &&
        (next.address != bus->request.address || next.write != bus->request.write)) {
        bus->announced = true;
        next.valid = false;
    }
    bus->request = next;
}

/* Returns whether any bus has a request. */
static bool drive(struct run *run)
{
    bool any = false;
    traffic_tick(&run->traffic);
    for (struct bus *bus = run->buses; bus < run->buses + run->bus_count; bus++) {
        choose_request(run, bus);
        core_drive(bus->kind, bus->port, bus->request);
        any |= bus->request.valid;
    }
    return any;
}

static void compare_line(struct run *run, const struct bus *bus, bool line)
{
    if (bus->kind == TWIN_MASTER) {
        expect(run, bus, "steady", line, twin_steady(run->twin));
    } else if (bus->kind == TWIN_HOST) {
        expect(run, bus, "fresh", line, twin_host_fresh(run->twin, bus->port));
    } else {
        expect(run, bus, "wake", line, twin_wake(run->twin, bus->port));
    }
    if (reaches_port(run, bus)) {
        run->woken[bus->port] &= line;
        expect(run, bus, "the news of waking", line, run->woken[bus->port]);
    }
}

static void compare(struct run *run, struct bus *bus)
{
    struct response core = core_sense(bus->kind, bus->port);
    bool ready =
        !bus->request.write || twin_ready(run->twin, bus->kind, bus->port, bus->request.address);

    if (bus->request.valid || !needs_early_address(run, bus))
        expect(run, bus, "ready", core.ready, ready);
    if (bus->has_data)
        expect(run, bus, "the data", core.data, bus->data);
    compare_line(run, bus, core.line);
    bus->accepted = bus->request.valid && ready;
    run->blocked += bus->request.valid && !ready;
}

static void read_twin(struct run *run, struct bus *bus)
{
    bus->has_data = true;
    bus->data_address = bus->request.address;
    bus->data = twin_read(run->twin, bus->kind, bus->port, bus->data_address);
    run->outputs += reaches_port(run, bus) && bus->data_address >= PRN_AP_OUTPUT && bus->data;
    if (run->config.count_bits && bus->kind == TWIN_HOST && bus->data_address == PRN_UNIT_COLOUR) {
        run->turns += !run->open && bus->data;
        run->open = bus->data;
    }
}

static void write_twin(struct run *run, const struct bus *bus)
{
    const struct request *request = &bus->request;
    bool taken = twin_write(run->twin, bus->kind, bus->port, request->address, request->data);
    expect(run, bus, "the write's acceptance", true, taken);
    run->programs += bus->kind == TWIN_MASTER && request->address == PRN_MASTER_PROGRAM;
}

/* Whole input cycles: usually a few, and sometimes enough for any timer. */
static uint32_t choose_skip(struct run *run)
{
    if (!twin_steady(run->twin) || traffic_below(&run->traffic, 8))
        return 0;
    unsigned period = twin_input_cycle(run->twin);
    unsigned most = traffic_below(&run->traffic, 16) ? 8 : UINT32_MAX / period;
    run->skips++;
    return period * (1 + traffic_below(&run->traffic, most));
}

static void step(struct run *run)
{
    struct bus *end = run->buses + run->bus_count;
    uint32_t skipped = drive(run) ? 0 : choose_skip(run);
    core_settle(false, skipped);

    for (struct bus *bus = run->buses; bus < end; bus++)
        compare(run, bus);
    for (struct bus *bus = run->buses; bus < end; bus++) {
        if (bus->accepted && !bus->request.write)
            read_twin(run, bus);
    }
    for (struct bus *bus = run->buses; bus < end; bus++) {
        if (bus->accepted && bus->request.write)
            write_twin(run, bus);
    }
    core_clock();
    twin_advance(run->twin, twin_cycle(run->twin) + 1 + skipped);
}

static void list_buses(struct run *run)
{
    unsigned ports = run->config.ports;
    for (unsigned port = 0; port < ports; port++) {
        run->buses[port] = (struct bus){.kind = TWIN_HOST, .port = port};
        run->buses[ports + port] = (struct bus){.kind = TWIN_AP, .port = port};
    }
    run->buses[2 * ports].kind = TWIN_MASTER;
    run->bus_count = 2 * ports + 1;
    for (struct bus *bus = run->buses; bus < run->buses + run->bus_count; bus++)
        core_drive(bus->kind, bus->port, bus->request);
}

static bool traffic_was_varied(const struct run *run)
{
    bool varied = run->outputs && run->blocked && run->programs && run->skips && run->resets > 1 &&
                  (run->turns || !run->config.count_bits);
    if (!varied)
        puts("the run was too short to meet every kind of traffic");
    return varied;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: lockstep SEED CYCLES\n", stderr);
        return 2;
    }
    unsigned seed = (unsigned)strtoul(argv[1], NULL, 10);
    unsigned long clocks = strtoul(argv[2], NULL, 10);

    static struct run run;
    run.config = core_open(seed);
    run.config.woke = note_wake;
    run.config.context = &run;
    run.traffic = (struct traffic){.random = seed, .config = &run.config};
    list_buses(&run);

    for (; run.clocks < clocks; run.clocks++) {
        if (run.clocks == 0 || traffic_below(&run.traffic, 10000) == 0)
            reset(&run);
        step(&run);
    }
    printf("{\"clocks\": %lu, \"outputs\": %lu, \"blocked\": %lu, \"programs\": %lu, "
           "\"skips\": %lu, \"resets\": %lu, \"turns\": %lu}\n",
           run.clocks, run.outputs, run.blocked, run.programs, run.skips, run.resets, run.turns);
    twin_free(run.twin);
    core_close();
    return traffic_was_varied(&run) ? EXIT_SUCCESS : EXIT_FAILURE;
}
