/* An AP's bus, watched as by a logic analyser: for the checker, the figures and the host. */
#include "cosim/machine.h"

#include "cosim/m68020_timing.h"
#include "driver/ap/host_registers.h"
#include "firmware/firmware.h"

/* After DSACK, the 68020 takes this many of its clocks to latch the data and let go. */
enum { CLOCKS_AFTER_DSACK = 2 };
/* It asserts DS in state S1 of a read, but in S3 of a write, and the core waits for DS. */
enum { CLOCKS_BEFORE_WRITE = 1 };

_Static_assert(HOST_WORDS <= 64, "a host word has a bit in `staged`");

void ap_finish_bus_cycle(struct board *board, uint64_t start, uint64_t edge)
{
    struct machine *machine = board->machine;
    uint64_t soonest = start + M68020_BUS_CLOCKS * machine->ap_clock;
    uint64_t end = edge * machine->minor_cycle + CLOCKS_AFTER_DSACK * machine->ap_clock;
    machine->scheduler.owed = (end > soonest ? end : soonest) - machine->scheduler.now;
    board->next_edge = edge + 2; /* the strobes must be seen negated in between */
}

static uint32_t ap_access(struct board *board, bool write, unsigned address, uint32_t value)
{
    struct machine *machine = board->machine;
    machine->measures.accesses += machine->measuring;
    return machine->platform->access(machine,
                                     (struct access){TWIN_AP, write, board->port, value, address});
}

static uint32_t wait_for_work(struct board *board)
{
    struct machine *machine = board->machine;
    if (machine->measuring && board->woke_at >= machine->measured_since) {
        machine->measures.passes++;
        machine->measures.busy += scheduler_local_time(&machine->scheduler) - board->woke_at;
    }
    uint32_t status = ap_access(board, false, PRN_AP_WAIT, 0);
    board->woke_at = scheduler_local_time(&machine->scheduler);
    return status;
}

static void make_room(struct board *board)
{
    struct machine *machine = board->machine;
    board->popped = true;
    if (board->room < LINK_LONGEST_ENTRY) {
        board->host->has_news = true;
        host_wake(board->host, scheduler_local_time(&machine->scheduler));
    }
}

uint32_t ap_read(struct board *board, unsigned address)
{
    if (address == PRN_AP_WAIT)
        return wait_for_work(board);
    uint32_t value = ap_access(board, false, address, 0);
    if (address == PRN_AP_FIFO)
        make_room(board);
    return value;
}

static void publish(struct board *board)
{
    struct machine *machine = board->machine;
    board->unread |= board->staged;
    board->staged = 0;
    board->fresh = true;
    board->host->has_news = true;
    machine->measures.publications++;
    audit_output(board, host_gvt(board->host_words, machine->core.data_bits),
                 machine->scheduler.now);
    host_wake(board->host, machine->scheduler.now);
}

void ap_write(struct board *board, unsigned address, uint32_t value)
{
    unsigned word = address - PRN_AP_HOST;
    if (word < HOST_WORDS && board->host_words[word] != value) {
        board->host_words[word] = value;
        board->staged |= UINT64_C(1) << word;
    }
    ap_take_clocks(board, CLOCKS_BEFORE_WRITE);
    ap_access(board, true, address, value);
    if (address == PRN_AP_PUBLISH)
        publish(board);
}

void ap_probe(struct board *board, uint32_t word)
{
    struct machine *machine = board->machine;
    struct offer probed = {word % PROBE_KEYS, scheduler_local_time(&machine->scheduler)};
    size_t slot = 0;
    while (slot < board->offers.count && board->offers.items[slot].key != probed.key)
        slot++;
    bool known = slot < board->offers.count;

    if (word < PROBE_COMPLETED) {
        if (!known && !ARRAY_PUSH(&board->offers, probed))
            system_out_of_memory(machine->system);
    } else if (known) {
        samples_add(&machine->measures.acknowledgments,
                    probed.time - board->offers.items[slot].time);
        board->offers.items[slot] = board->offers.items[--board->offers.count];
    }
}
