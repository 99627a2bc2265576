/* The simulated machine that `rtl` and `model` share: hosts, their network, APs or GVT units, and
 * the checker. The two differ only in their platform, which is the core and what runs the firmware.
 */
#ifndef COSIM_MACHINE_H
#define COSIM_MACHINE_H

#include "cosim/checker.h"
#include "cosim/host_network.h"
#include "cosim/scheduler.h"
#include "driver/system.h"
#include "firmware/link.h"
#include "model/twin.h"

struct machine;

/* One cycle on one of the core's buses. */
struct access {
    uint8_t bus; /* an enum twin_bus */
    bool write;
    uint16_t port;
    uint32_t value;
    unsigned address;
};

/* A port, with what can be seen on its AP's bus. With a GVT unit it has no task or processor. */
struct board {
    struct machine *machine;
    unsigned port;
    struct host *host;
    struct task *task;
    void *processor;    /* the platform's */
    uint64_t next_edge; /* the first at which its bus can take another access */
    uint64_t woke_at;
    enum program program; /* on model, with the next, for what its instructions cost */
    unsigned last_address;
    unsigned room;   /* in its FIFO, at least */
    bool popped;     /* since the host last asked, so there may be more */
    uint64_t staged; /* a bit for each host word written since it last published */
    uint64_t unread; /* and for each published since the host last read */
    bool fresh;
    uint64_t asleep_from; /* when it began to read WAIT, or NEVER */
    uint32_t host_words[HOST_WORDS];
    ARRAY(struct offer {
        uint32_t key;
        uint64_t time;
    })
    offers; /* acknowledgments under way */
};

struct host {
    struct machine *machine;
    prn_node *node;
    struct board *board;
    struct task *task;
    enum { HOST_BUSY, HOST_WAITING, HOST_HELD, HOST_FINISHED } state;
    bool has_news;         /* an output or room, since it last waited */
    unsigned idle_polls;   /* since time last passed for it */
    uint64_t unpolled;     /* the time that it has spent since it last looked at its AP */
    struct prn_stamp held; /* the earliest work that it holds */
    uint32_t words[HOST_WORDS];
};

struct platform {
    const char *name;
    unsigned max_nodes;
    /* Completes `core`, or refuses the options. Returns a status. */
    int (*choose)(struct machine *machine);
    /* Before and after each run. `dismantle` follows even a `build` that failed. */
    int (*build)(struct machine *machine);
    void (*dismantle)(struct machine *machine);

    /* As the scheduler's. */
    void (*run_hardware)(struct machine *machine);
    /* Returns, to the task that calls it, when the bus cycle is over. */
    uint32_t (*access)(struct machine *machine, struct access access);
    /* The fresh line of a port's GVT unit. */
    bool (*is_fresh)(struct machine *machine, unsigned port);
    /* Runs the firmware from reset, with ap_read(), ap_write() and ap_probe(). */
    void (*run_ap)(struct board *board);
};

struct machine {
    prn_system *system;
    const struct platform *platform;
    struct twin_config core;        /* the parameters of the core, whichever platform has it */
    unsigned minor_cycle, ap_clock; /* in nanoseconds */
    bool skips_idle;

    /* The rest starts afresh with each run. */
    struct scheduler scheduler;
    struct host_network network;
    void *hardware; /* the platform's */
    struct host *hosts;
    struct board *boards; /* by port */
    void (*body)(prn_node *node);
    const struct layout *layout;
    unsigned started, finished; /* hosts */
    bool stopping;

    struct checker checker;
    bool checking;
    struct audit {
        uint64_t due;
        uint64_t longest_delay; /* of a packet, or of a host that did not look at its AP */
        double progress, activity;
    } audit;

    bool measuring; /* false while APs boot and load their programs */
    uint64_t measured_since;
    struct measures {
        uint64_t nanoseconds, publications, passes, busy, accesses;
        unsigned latency;
        struct samples acknowledgments;
    } measures;
};

/* ---- machine.c: a run as a whole ---- */

int machine_open(prn_system *system, const struct platform *platform);
int machine_run(prn_system *system, void (*body)(prn_node *node));
void machine_close(prn_system *system);
void machine_started(prn_node *node, bool gvt);
/* Stops the checker and the measurements, until every host has started again. */
void machine_suspend(struct machine *machine);

static inline unsigned machine_aps(const struct machine *machine)
{
    return machine->core.count_bits ? 0 : machine->system->settings.nodes;
}

/* ---- audit.c: the checker's part in a run, and deadlocks ---- */

void audit_begin(struct machine *machine);
void audit_end(struct machine *machine);
/* Tell the checker what a host has now, and the GVT that it can read from `time` on. */
void audit_work(struct host *host);
void audit_output(struct board *board, struct prn_stamp gvt, uint64_t time);
void audit_delay(struct machine *machine, uint64_t nanoseconds);
/* When `audit.due` has come: fails a run that keeps busy and gets nowhere. */
void audit_progress(struct machine *machine);
/* When nothing is left to run: fails the run. */
void audit_deadlock(struct machine *machine);

/* ---- master.c ---- */

int master_program(prn_node *node, const struct layout *layout);

/* ---- host.c ---- */

void host_send(prn_node *node, struct packet *packet);
struct packet *host_receive(prn_node *node);
uint64_t host_now(prn_node *node);
void host_spend(prn_node *node, uint64_t nanoseconds);
void host_wait(prn_node *node, uint64_t deadline);
void host_observe(prn_node *node, struct prn_stamp earliest);
extern const struct host_link simulated_link;

/* Ends a wait at `due`, if the host is in one. */
void host_wake(struct host *host, uint64_t due);

/* For a look that found nothing. */
void host_count_idle_poll(struct host *host);
uint32_t host_access(struct host *host, bool write, unsigned address, uint32_t value);

/* ---- unit_bus.c ---- */

extern const struct unit_bus simulated_unit_bus;
/* Whether the host has a unit, and something to read from it. */
bool unit_is_fresh(const struct host *host);
/* A platform tells of a fresh line that rises, and of an output that reaches some ports. */
void unit_interrupts(struct machine *machine, unsigned port, uint64_t time);
void unit_shows(struct machine *machine, unsigned first, unsigned count,
                const struct prn_value *vector, uint64_t time);

/* ---- board.c ---- */

uint32_t ap_read(struct board *board, unsigned address);
void ap_write(struct board *board, unsigned address, uint32_t value);
void ap_probe(struct board *board, uint32_t word);

static inline void ap_take_clocks(struct board *board, unsigned clocks)
{
    board->machine->scheduler.owed += (uint64_t)clocks * board->machine->ap_clock;
}

/* Ends a 68020 bus cycle that began at `start` and that the core took at an edge. Edge e is at e
 * minor cycles, and ends cycle e - 1. */
void ap_finish_bus_cycle(struct board *board, uint64_t start, uint64_t edge);

/* Both halves of the machine run on one scheduler, so they go only with each other. */
extern const struct transport simulated_transport;
#define SIMULATED_REDUCER(open_function)                                                           \
    .open = (open_function), .close = machine_close, .usual_ack = ACK_TPA,                         \
    .program = master_program, .link = &simulated_link, .unit = &simulated_unit_bus

#endif
