#include "fabrics/local.h"

#include "fabrics/patience.h"

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    /* A waker takes no fence, which would cost it a cache miss for each packet and each vector. So
     * it can miss a node that is just falling asleep, and the first nap is short. Later ones bound
     * the time to notice an interruption. */
    FIRST_NAP_NS = 1000 * 1000,
    NAP_NS = 50 * 1000 * 1000,
    CLAIM_BYTES = 16 * CACHE_LINE,
};

/* One link. Only the sender writes it, so it needs no atomic update. Each packet points to the one
 * sent before it, and the receiver follows them back to the first that it has not seen. */
struct mailbox {
    _Atomic(struct packet *) newest;
    _Atomic uint32_t count;
    _Atomic uint32_t size; /* of the newest: its lines can be fetched before its header is here */
};

struct link_end {
    struct packet *newest_sent;
    uint32_t sent, received;
};

struct worker {
    _Alignas(CACHE_PAIR) struct local *local;
    prn_node *node;
    pthread_t thread;
    struct link_end *links;
    struct packet_queue arrived;
    bool just_looked; /* the mailboxes gave what `arrived` had last */
    struct patience patience;
    _Alignas(CACHE_PAIR) _Atomic uint32_t asleep;
};

struct local {
    prn_system *system;
    void (*body)(prn_node *node);
    unsigned nodes;
    size_t stride; /* of a receiver's mailboxes, which share lines with nobody else's */
    struct mailbox *mailboxes;
    struct link_end *link_ends;
    struct worker *workers;
    uint64_t began;
    _Alignas(CACHE_PAIR) atomic_uint sleepers;
};

static uint64_t local_now(prn_node *node)
{
    const struct worker *worker = node->transport_state;
    return monotonic_nanoseconds() - worker->local->began;
}

/* ---- Waking ---- */

static void wake(struct worker *worker)
{
    if (atomic_load_explicit(&worker->asleep, memory_order_relaxed) &&
        atomic_exchange(&worker->asleep, false))
        syscall(SYS_futex, &worker->asleep, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}

static bool anyone_sleeps(const struct local *local)
{
    return atomic_load_explicit(&local->sleepers, memory_order_relaxed);
}

/* It costs one read when nobody sleeps. */
static void wake_all(prn_system *system)
{
    struct local *local = system->transport_state;
    if (anyone_sleeps(local))
        for (unsigned id = 0; id < local->nodes; id++)
            wake(&local->workers[id]);
}

/* ---- The host network ---- */

static struct mailbox *mailbox_of(const struct local *local, unsigned to, unsigned from)
{
    return &local->mailboxes[to * local->stride + from];
}

static void local_send(prn_node *node, struct packet *packet)
{
    struct worker *worker = node->transport_state;
    struct local *local = worker->local;
    unsigned to = packet->to;
    struct link_end *link = &worker->links[to];
    struct mailbox *mailbox = mailbox_of(local, to, node->id);

    claim_line(mailbox); /* stores wait for each other, but their lines can be on the way */
    packet->next = link->newest_sent;
    packet->serial = ++link->sent;
    link->newest_sent = packet;
    atomic_store_explicit(&mailbox->size, packet->size, memory_order_relaxed);
    atomic_store_explicit(&mailbox->newest, packet, memory_order_release);
    atomic_store_explicit(&mailbox->count, link->sent, memory_order_release);
    if (anyone_sleeps(local))
        wake(&local->workers[to]);
}

/* The count may trail `newest`, and so trail what was received. */
static bool has_mail(const struct worker *worker, unsigned from)
{
    const struct mailbox *mailbox = mailbox_of(worker->local, worker->node->id, from);
    uint32_t count = atomic_load_explicit(&mailbox->count, memory_order_acquire);
    return (int32_t)(count - worker->links[from].received) > 0;
}

/* The receiver will recycle the packet, so it takes the lines for writing at once. */
static void claim(const struct packet *packet, size_t size)
{
    size_t end = sizeof *packet + size < CLAIM_BYTES ? sizeof *packet + size : CLAIM_BYTES;
    for (size_t offset = 0; offset < end; offset += CACHE_LINE)
        claim_line((const char *)packet + offset);
}

static void empty_mailbox(struct worker *worker, unsigned from)
{
    const struct mailbox *mailbox = mailbox_of(worker->local, worker->node->id, from);
    struct link_end *link = &worker->links[from];
    struct packet *newest = atomic_load_explicit(&mailbox->newest, memory_order_acquire);

    struct packet *oldest = newest;
    struct packet *earlier = newest->next;
    while (oldest->serial != link->received + 1) {
        struct packet *packet = earlier;
        claim(packet, packet->size);
        earlier = packet->next;
        packet->next = oldest;
        oldest = packet;
    }
    link->received = newest->serial;

    newest->next = NULL;
    *(worker->arrived.first ? &worker->arrived.last->next : &worker->arrived.first) = oldest;
    worker->arrived.last = newest;
}

/* In two passes, so that the cache misses of all senders overlap. */
static void empty_mailboxes(struct worker *worker)
{
    uint16_t senders[PRN_MAX_NODES];
    unsigned count = 0;
    for (unsigned from = 0; from < worker->local->nodes; from++) {
        if (!has_mail(worker, from))
            continue;
        const struct mailbox *mailbox = mailbox_of(worker->local, worker->node->id, from);
        claim(atomic_load_explicit(&mailbox->newest, memory_order_relaxed),
              atomic_load_explicit(&mailbox->size, memory_order_relaxed));
        senders[count++] = (uint16_t)from;
    }
    for (unsigned i = 0; i < count; i++)
        empty_mailbox(worker, senders[i]);
}

/* The driver calls this until it gives NULL, and one look at the mailboxes serves all those calls.
 */
static struct packet *local_receive(prn_node *node)
{
    struct worker *worker = node->transport_state;
    if (!worker->just_looked)
        empty_mailboxes(worker);
    worker->just_looked = worker->arrived.first;
    return packet_pop(&worker->arrived);
}

/* ---- Waiting ---- */

static bool is_wanted(const struct worker *worker)
{
    for (unsigned from = 0; from < worker->local->nodes; from++)
        if (has_mail(worker, from))
            return true;
    prn_node *node = worker->node;
    return system_status(node->system) ||
           (node->service.running && node->system->reducer->has_news(node));
}

static void nap(struct worker *worker, uint64_t nanoseconds)
{
    struct timespec timeout = {.tv_nsec = (long)nanoseconds};
    atomic_store(&worker->asleep, true);
    if (!is_wanted(worker))
        syscall(SYS_futex, &worker->asleep, FUTEX_WAIT_PRIVATE, true, &timeout, NULL, 0);
}

static void sleep_until(struct worker *worker, uint64_t deadline)
{
    uint64_t poll_ns = worker->node->system->reducer->poll_ns;
    uint64_t longest = FIRST_NAP_NS;
    atomic_fetch_add(&worker->local->sleepers, 1);
    for (uint64_t now = local_now(worker->node); now < deadline; now = local_now(worker->node)) {
        if (poll_ns && poll_ns < longest)
            longest = poll_ns;
        nap(worker, deadline - now < longest ? deadline - now : longest);
        if (is_wanted(worker))
            break;
        longest = atomic_load(&worker->asleep) ? NAP_NS : FIRST_NAP_NS;
    }
    atomic_store(&worker->asleep, false);
    atomic_fetch_sub(&worker->local->sleepers, 1);
}

static void local_wait(prn_node *node, uint64_t deadline)
{
    struct worker *worker = node->transport_state;
    uint64_t began = 0;
    while (!is_wanted(worker)) {
        uint64_t now = monotonic_nanoseconds();
        if (now - worker->local->began >= deadline)
            return;
        if (!began)
            began = now;
        if (!patience_pause(&worker->patience, began, now)) {
            sleep_until(worker, deadline);
            return;
        }
    }
}

/* ---- A run ---- */

static void *work(void *argument)
{
    struct worker *worker = argument;
    worker->local->body(worker->node);
    wake_all(worker->node->system); /* in case it failed */
    return NULL;
}

static void prepare_workers(struct local *local)
{
    bool crowded = local->nodes > usable_cpus();
    for (unsigned id = 0; id < local->nodes; id++) {
        struct worker *worker = &local->workers[id];
        worker->local = local;
        worker->node = system_node(local->system, id);
        worker->node->transport_state = worker;
        worker->links = &local->link_ends[id * local->stride];
        worker->patience = (struct patience){.crowded = crowded};
    }
}

static int begin(prn_system *system)
{
    struct local *local = system->transport_state = aligned_zeros(1, sizeof *local);
    if (!local)
        return system_out_of_memory(system);
    local->system = system;
    local->nodes = system->settings.nodes;
    local->stride = align_up(local->nodes, CACHE_PAIR / sizeof(struct mailbox));
    local->mailboxes = aligned_zeros(local->nodes * local->stride, sizeof(struct mailbox));
    local->link_ends = aligned_zeros(local->nodes * local->stride, sizeof(struct link_end));
    if (local->mailboxes && local->link_ends)
        local->workers = aligned_zeros(local->nodes, sizeof(struct worker));
    if (!local->workers)
        return system_out_of_memory(system);
    prepare_workers(local);
    local->began = monotonic_nanoseconds();
    return PRN_OK;
}

static int run(prn_system *system, void (*body)(prn_node *node))
{
    struct local *local = system->transport_state;
    local->body = body;

    unsigned started = 1;
    for (; started < local->nodes; started++) {
        struct worker *worker = &local->workers[started];
        int cause = pthread_create(&worker->thread, NULL, work, worker);
        if (cause) {
            system_fail(system, PRN_FAILED, "cannot start a thread for node %u: %s", started,
                        strerror(cause));
            break;
        }
    }
    work(&local->workers[0]);
    for (unsigned id = 1; id < started; id++)
        pthread_join(local->workers[id].thread, NULL);
    return system_status(system);
}

static void end(prn_system *system)
{
    struct local *local = system->transport_state;
    if (!local)
        return;
    for (unsigned id = 0; local->workers && id < local->nodes; id++) {
        empty_mailboxes(&local->workers[id]);
        packet_discard(local->workers[id].arrived.first);
    }
    free(local->mailboxes);
    free(local->link_ends);
    free(local->workers);
    free(local);
    system->transport_state = NULL;
}

const struct transport local_transport = {
    .delivers_at_once = true,
    .begin = begin,
    .end = end,
    .run = run,
    .send = local_send,
    .receive = local_receive,
    .now = local_now,
    .wait = local_wait,
    .wake = wake_all,
};
