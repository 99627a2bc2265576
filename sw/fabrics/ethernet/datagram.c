#include "fabrics/ethernet/datagram.h"

#include "support/reduce.h"

#include <string.h>

enum { IS_REPLY = 0x80, REPLY_HEADER = 32, RESULT_SIZE = 12 };

static const uint8_t MAGIC[] = {'p', 'r', 'n'};

static void put(uint8_t **cursor, uint64_t value, unsigned size)
{
    for (unsigned i = 0; i < size; i++)
        *(*cursor)++ = (uint8_t)(value >> 8 * i);
}

static uint64_t take(const uint8_t **cursor, unsigned size)
{
    uint64_t value = 0;
    for (unsigned i = 0; i < size; i++)
        value |= (uint64_t)(*(*cursor)++) << 8 * i;
    return value;
}

size_t datagram_encode(const struct board_request *request, uint8_t bytes[static DATAGRAM_ROOM])
{
    uint32_t ops = 0;
    for (unsigned i = 0; i < request->count; i++)
        ops |= (uint32_t)request->ops[i] << 4 * i;

    memcpy(bytes, MAGIC, sizeof MAGIC);
    uint8_t *cursor = bytes + sizeof MAGIC;
    put(&cursor, DATAGRAM_VERSION, 1);
    put(&cursor, request->kind, 2);
    put(&cursor, request->port, 1);
    put(&cursor, request->count, 1);
    put(&cursor, request->run, 8);
    put(&cursor, request->sequence, 4);
    put(&cursor, request->number, 4);
    put(&cursor, ops, 4);
    for (unsigned i = 0; i < request->count; i++) {
        put(&cursor, request->values[i].tag, 4);
        put(&cursor, request->values[i].data, 8);
        put(&cursor, request->masks[i], 4);
    }
    return (size_t)(cursor - bytes);
}

static bool is_possible(const struct board_reply *reply)
{
    bool has_results = reply->kind == REQUEST_REPORT && !reply->refused;
    return reply->kind >= REQUEST_CLAIM && reply->kind <= REQUEST_REPORT && reply->ports >= 2 &&
           reply->ports <= DATAGRAM_MAX_PORTS && reply->port < reply->ports &&
           reply->components == PRN_MAX_COMPONENTS && reply->count <= reply->components &&
           has_results == (reply->count > 0);
}

bool datagram_decode(const uint8_t *bytes, size_t size, struct board_reply *reply)
{
    if (size < sizeof MAGIC + 2 || memcmp(bytes, MAGIC, sizeof MAGIC) != 0)
        return false;
    const uint8_t *cursor = bytes + sizeof MAGIC;
    *reply = (struct board_reply){.version = take(&cursor, 1)};
    unsigned kind = take(&cursor, 1);
    if (!(kind & IS_REPLY))
        return false;
    if (reply->version != DATAGRAM_VERSION)
        return true;
    if (size < REPLY_HEADER)
        return false;

    reply->kind = kind ^ IS_REPLY;
    reply->refused = take(&cursor, 1);
    reply->port = take(&cursor, 1);
    reply->count = take(&cursor, 1);
    reply->run = take(&cursor, 8);
    reply->sequence = take(&cursor, 4);
    reply->runs = take(&cursor, 4);
    reply->ports = take(&cursor, 1);
    reply->components = take(&cursor, 1);
    reply->ticks_left = take(&cursor, 2);
    reply->present = take(&cursor, 4);
    if (!is_possible(reply) || size != REPLY_HEADER + RESULT_SIZE * (size_t)reply->count)
        return false;

    for (unsigned i = 0; i < reply->count; i++) {
        reply->results[i].tag = take(&cursor, 4);
        reply->results[i].data = take(&cursor, 8);
        if (reply->results[i].tag > REDUCE_NO_TAG)
            return false;
    }
    return true;
}
