/* What a host can do in simulated time. Only spending, waiting and bus cycles take any. */
#include "cosim/machine.h"

#include "support/bits.h"

#include <string.h>

/* A host that only polls would stop time, so a run of polls that find nothing costs a little. */
enum { FREE_POLLS = 32, POLLING_NS = 200 };

/* Beyond this, a sum of times could wrap. It is 292 years. */
#define LAST_NANOSECOND (UINT64_MAX / 2)

static void suspend(struct host *host, int state, uint64_t due)
{
    struct machine *machine = host->machine;
    audit_work(host);
    if (system_status(machine->system))
        return;
    host->idle_polls = 0;
    host->state = state;
    scheduler_sleep(&machine->scheduler, due);
    host->state = HOST_BUSY;
}

static bool is_within_time(struct machine *machine, uint64_t time)
{
    if (time <= LAST_NANOSECOND && time >= machine->scheduler.now)
        return true;
    system_fail(machine->system, PRN_FAILED, "simulated time has passed 2^63 ns");
    return false;
}

void host_count_idle_poll(struct host *host)
{
    if (++host->idle_polls > FREE_POLLS)
        suspend(host, HOST_BUSY, host->machine->scheduler.now + POLLING_NS);
}

void host_wake(struct host *host, uint64_t due)
{
    if (host->state == HOST_WAITING)
        scheduler_wake(host->task, due);
}

void host_send(prn_node *node, struct packet *packet)
{
    struct machine *machine = node->system->transport_state;
    struct host *receiver = &machine->hosts[packet->to];
    uint64_t now = machine->scheduler.now, arrival;
    if (!host_network_send(&machine->network, packet, now, &arrival)) {
        packet_free(node, packet);
        system_out_of_memory(node->system);
    } else if (is_within_time(machine, arrival)) {
        audit_delay(machine, arrival - now);
        audit_work(receiver);
        host_wake(receiver, arrival);
    }
}

struct packet *host_receive(prn_node *node)
{
    struct host *host = node->transport_state;
    struct machine *machine = host->machine;
    struct packet *packet =
        host_network_receive(&machine->network, node->id, machine->scheduler.now);
    if (!packet)
        host_count_idle_poll(host);
    return packet;
}

uint64_t host_now(prn_node *node)
{
    struct host *host = node->transport_state;
    host_count_idle_poll(host);
    return host->machine->scheduler.now;
}

void host_spend(prn_node *node, uint64_t nanoseconds)
{
    struct host *host = node->transport_state;
    struct machine *machine = host->machine;
    if (!nanoseconds || !is_within_time(machine, machine->scheduler.now + nanoseconds))
        return;
    host->unpolled += nanoseconds;
    audit_delay(machine, host->unpolled);
    suspend(host, HOST_BUSY, machine->scheduler.now + nanoseconds);
}

void host_wait(prn_node *node, uint64_t deadline)
{
    struct host *host = node->transport_state;
    struct machine *machine = host->machine;
    uint64_t arrival = host_network_next_arrival(&machine->network, node->id);
    uint64_t due = arrival < deadline ? arrival : deadline;
    if (host->has_news || unit_is_fresh(host) || due <= machine->scheduler.now)
        host_count_idle_poll(host);
    else
        suspend(host, HOST_WAITING, due > LAST_NANOSECOND ? NEVER : due);
    host->has_news = false;
}

/* The checker hears of it when time next passes: a packet that changes hands is briefly nobody's.
 */
void host_observe(prn_node *node, struct prn_stamp earliest)
{
    struct host *host = node->transport_state;
    host->held = earliest;
}

uint32_t host_access(struct host *host, bool write, unsigned address, uint32_t value)
{
    struct access access = {TWIN_HOST, write, host->board->port, value, address};
    return host->machine->platform->access(host->machine, access);
}

static void read_status(struct host *host, unsigned address)
{
    audit_work(host);
    host->board->popped = false;
    host->board->room = PRN_FIELD(host_access(host, false, address, 0), PRN_HOST_ROOM);
}

static unsigned link_room(prn_node *node)
{
    struct host *host = node->transport_state;
    struct board *board = host->board;
    if (board->room < LINK_LONGEST_ENTRY && board->popped) {
        read_status(host, PRN_HOST_STATUS);
        scheduler_settle(&host->machine->scheduler);
    } else {
        host_count_idle_poll(host);
    }
    return board->room;
}

static void link_write(prn_node *node, const uint32_t *words, unsigned count)
{
    struct host *host = node->transport_state;
    audit_work(host);
    host->board->room -= count;
    for (unsigned i = 0; i < count; i++)
        host_access(host, true, i + 1 < count ? PRN_HOST_PUSH : PRN_HOST_PUSH_LAST, words[i]);
    scheduler_settle(&host->machine->scheduler);
}

/* Reads only the words that can have changed, which spares the simulator most of these cycles. */
static void copy_host_registers(struct host *host)
{
    struct board *board = host->board;
    uint64_t changed = board->unread;
    board->unread = 0;
    board->fresh = false;
    read_status(host, PRN_HOST_LOCK);
    changed |= board->unread | board->staged; /* the AP may have published as the lock was taken */
    while (changed) {
        unsigned word = bits_pop(&changed);
        host->words[word] = host_access(host, false, PRN_HOST_WORDS + word, 0);
    }
    scheduler_settle(&host->machine->scheduler);
}

static bool link_read(prn_node *node, uint32_t *words, unsigned count)
{
    struct host *host = node->transport_state;
    bool fresh = host->board->fresh;
    host->unpolled = 0;
    if (fresh)
        copy_host_registers(host);
    else
        host_count_idle_poll(host);
    memcpy(words, host->words, count * sizeof *words);
    return fresh;
}

const struct host_link simulated_link = {link_room, link_write, link_read};
