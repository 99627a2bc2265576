#include "fabrics/serial/bridge.h"

#include "fabrics/patience.h"

#include <endian.h>
#include <string.h>

enum { READ = 1, WRITE = 2 };
enum { REQUEST_KIND, REQUEST_NUMBER, REQUEST_FIRST_BUS, REQUEST_LAST_BUS };
enum { REPLY_NUMBER, REPLY_BUS, REPLY_EXPECTED, REPLY_HEADER };

enum { MILLISECOND = 1000 * 1000, GIVE_UP_SECONDS = 3 };
#define FIRST_ROUND_TRIP (UINT64_C(20) * MILLISECOND)
#define SHORTEST_PATIENCE (UINT64_C(5) * MILLISECOND)
#define LONGEST_PATIENCE (UINT64_C(400) * MILLISECOND)
#define GIVE_UP (UINT64_C(1000) * MILLISECOND * GIVE_UP_SECONDS)

/* A read, over all the attempts that it takes. */
struct transfer {
    const struct bridge_read *read;
    uint32_t *words;
    unsigned buses_done;
    /* Of the present attempt */
    uint8_t number;
    bool answered, over;
};

static int status_of(const struct bridge *bridge)
{
    return bridge->line.error->status;
}

/* ---- Requests ---- */

static struct bridge_request request_of(uint8_t kind, uint8_t number, unsigned first, unsigned last)
{
    return (struct bridge_request){{kind, number, (uint8_t)first, (uint8_t)last}, BRIDGE_HEADER};
}

static void append(struct bridge_request *request, const void *bytes, size_t size)
{
    memcpy(request->bytes + request->size, bytes, size);
    request->size += size;
}

void bridge_write(struct bridge *bridge, unsigned bus, unsigned address, uint32_t word)
{
    uint8_t where = (uint8_t)address;
    uint32_t little = htole32(word);
    struct bridge_request *request = bridge->queued ? &bridge->writes[bridge->queued - 1] : NULL;

    if (!request || request->bytes[REQUEST_FIRST_BUS] != bus ||
        request->size == sizeof request->bytes) {
        if (bridge->queued == BRIDGE_WINDOW)
            bridge_read_word(bridge, BRIDGE_MASTER, 0);
        request = &bridge->writes[bridge->queued++];
        *request = request_of(WRITE, bridge->next_write, bus, bus);
        bridge->next_write = bridge->next_write == UINT8_MAX ? 1 : bridge->next_write + 1;
    }
    append(request, &where, sizeof where);
    append(request, &little, sizeof little);
}

/* Sends the writes that are not confirmed, and a read of the buses that have not answered. */
static size_t send_attempt(struct bridge *bridge, struct transfer *transfer, uint64_t deadline)
{
    const struct bridge_read *read = transfer->read;
    transfer->number = bridge->next_read++;
    transfer->answered = transfer->over = false;
    struct bridge_request request =
        request_of(READ, transfer->number, read->first_bus + transfer->buses_done,
                   read->first_bus + read->buses - 1);
    append(&request, read->addresses, read->count);

    uint8_t bytes[(BRIDGE_WINDOW + 1) * FRAME_ROOM(sizeof request.bytes)];
    size_t size = 0;
    for (unsigned i = bridge->confirmed; i < bridge->queued; i++)
        size += frame_encode(bridge->writes[i].bytes, bridge->writes[i].size, bytes + size);
    size += frame_encode(request.bytes, request.size, bytes + size);
    line_send(&bridge->line, bytes, size, deadline);
    bridge->bytes_sent += size;
    return size;
}

/* ---- Replies ---- */

/* The board expects a certain write next, so it has applied all before that one. */
static void confirm(struct bridge *bridge, uint8_t expected)
{
    if (!bridge->connected)
        bridge->next_write = expected;
    bridge->connected = true;
    while (bridge->confirmed < bridge->queued &&
           bridge->writes[bridge->confirmed].bytes[REQUEST_NUMBER] != expected)
        bridge->confirmed++;
    if (bridge->confirmed == bridge->queued && expected != bridge->next_write)
        error_set(bridge->line.error, PRN_FAILED, "the board on %s %s", bridge->line.path,
                  expected ? "took writes from another program" : "was reset");
}

static size_t reply_size(const struct transfer *transfer)
{
    return REPLY_HEADER + transfer->read->count * sizeof(uint32_t);
}

static bool answers(const struct transfer *transfer, const uint8_t *reply, size_t size)
{
    return size == reply_size(transfer) && reply[REPLY_NUMBER] == transfer->number;
}

static void take_reply(struct bridge *bridge, struct transfer *transfer, const uint8_t *reply)
{
    const struct bridge_read *read = transfer->read;
    unsigned index = reply[REPLY_BUS] - read->first_bus;
    confirm(bridge, reply[REPLY_EXPECTED]);
    transfer->answered = true;
    transfer->over = index == read->buses - 1;
    if (bridge->confirmed < bridge->queued || index != transfer->buses_done)
        return;

    uint32_t *words = transfer->words + (size_t)index * read->count;
    memcpy(words, reply + REPLY_HEADER, read->count * sizeof *words);
    for (unsigned i = 0; i < read->count; i++)
        words[i] = le32toh(words[i]);
    transfer->buses_done++;
}

/* Returns whether any of the bytes ended a reply to this attempt. */
static bool take_bytes(struct bridge *bridge, struct transfer *transfer, const uint8_t *bytes,
                       size_t count)
{
    bool replied = false;
    for (size_t i = 0; i < count; i++) {
        size_t size = frame_decode(&bridge->decoder, bytes[i]);
        if (!transfer->over && answers(transfer, bridge->decoder.contents, size)) {
            take_reply(bridge, transfer, bridge->decoder.contents);
            replied = true;
        }
    }
    bridge->bytes_received += count;
    return replied;
}

/* ---- Attempts ---- */

/* Batches differ in length, so the estimate follows the longer ones. */
static void note_round_trip(struct bridge *bridge, uint64_t measured, size_t bytes)
{
    uint64_t faded = bridge->round_trip - bridge->round_trip / 8;
    bridge->round_trip = measured > faded ? measured : faded;
    bridge->timed_bytes += bytes;
    bridge->timed_nanoseconds += measured;
}

/* A simulated board can be far slower than the baud rate, and repeating a long batch before it is
 * through would only bury it. */
static uint64_t time_for(const struct bridge *bridge, size_t bytes)
{
    uint64_t pace = bridge->timed_bytes ? 2 * bridge->timed_nanoseconds / bridge->timed_bytes : 0;
    return bytes * (pace > LINE_NS_PER_BYTE ? pace : LINE_NS_PER_BYTE);
}

/* The board ignores requests while it replies. So an attempt lasts until its last reply, even if
 * the first has shown that it failed, or until none has come for `patience` beyond the time
 * that its bytes take. Returns how long it was prepared to wait for the first. */
static uint64_t attempt(struct bridge *bridge, struct transfer *transfer, uint64_t patience)
{
    uint64_t began = monotonic_nanoseconds();
    size_t traffic = send_attempt(bridge, transfer, began + patience) + reply_size(transfer);
    uint64_t allowed = patience + time_for(bridge, traffic);
    uint64_t deadline = monotonic_nanoseconds() + allowed;

    uint8_t bytes[1024];
    for (unsigned extensions = 0; !transfer->over;) {
        size_t count = line_receive(&bridge->line, bytes, sizeof bytes, deadline);
        if (!count)
            break;
        if (!take_bytes(bridge, transfer, bytes, count))
            continue;
        uint64_t now = monotonic_nanoseconds();
        if (!extensions)
            note_round_trip(bridge, now - began, traffic);
        if (extensions++ < transfer->read->buses)
            deadline = now + patience + time_for(bridge, reply_size(transfer));
    }
    bridge->round_trips++;
    return allowed;
}

static void give_up(struct bridge *bridge, bool heard)
{
    const char *why = heard ? "sends nothing that can be used: the line is too noisy, "
                              "or the device is not a PRN board"
                      : bridge->connected ? "has gone silent"
                                          : "does not answer: is its bitstream loaded?";
    error_set(bridge->line.error, PRN_FAILED, "the board on %s %s (waited %d s)", bridge->line.path,
              why, GIVE_UP_SECONDS);
}

static uint64_t at_most_longest(uint64_t patience)
{
    return patience < LONGEST_PATIENCE ? patience : LONGEST_PATIENCE;
}

/* Tries until a write is confirmed or a bus has answered. Time counts as the sum of the waits, so
 * that a process that was suspended does not blame the board. */
static void make_progress(struct bridge *bridge, struct transfer *transfer)
{
    unsigned before = bridge->confirmed + transfer->buses_done;
    uint64_t patience = at_most_longest(SHORTEST_PATIENCE + 2 * bridge->round_trip);
    bool heard = false;

    for (uint64_t waited = 0; waited < GIVE_UP;) {
        uint64_t received = bridge->bytes_received;
        waited += attempt(bridge, transfer, patience);
        bridge->retries += transfer->buses_done < transfer->read->buses;
        if (status_of(bridge) || bridge->confirmed + transfer->buses_done > before)
            return;
        heard |= waited > GIVE_UP / 2 && bridge->bytes_received > received;
        if (!transfer->answered)
            patience = at_most_longest(patience + patience / 2);
    }
    give_up(bridge, heard);
}

int bridge_read(struct bridge *bridge, const struct bridge_read *read, uint32_t *words)
{
    struct transfer transfer = {.read = read};
    transfer.words = words;
    while (!status_of(bridge) && transfer.buses_done < read->buses)
        make_progress(bridge, &transfer);
    bridge->queued = bridge->confirmed = 0;
    return status_of(bridge);
}

uint32_t bridge_read_word(struct bridge *bridge, unsigned bus, unsigned address)
{
    struct bridge_read read = {bus, 1, {(uint8_t)address}, 1};
    uint32_t word = 0;
    return bridge_read(bridge, &read, &word) ? 0 : word;
}

int bridge_reopen(struct bridge *bridge)
{
    bridge->connected = false;
    if (line_open(&bridge->line, bridge->line.path, bridge->line.error) == PRN_OK)
        bridge_read_word(bridge, BRIDGE_MASTER, 0);
    return status_of(bridge);
}

int bridge_open(struct bridge *bridge, const char *device, struct error *error)
{
    /* Any start will do that is unlikely to match a reply still on its way to an earlier program.
     */
    *bridge = (struct bridge){.line = {.path = device, .error = error},
                              .round_trip = FIRST_ROUND_TRIP,
                              .next_read = (uint8_t)(monotonic_nanoseconds() >> 10)};
    return bridge_reopen(bridge);
}

void bridge_close(struct bridge *bridge)
{
    line_close(&bridge->line);
}
