/* Whatever the decoder accepts as an Ethernet board's reply is safe for the driver to use. */
#include "fabrics/ethernet/datagram.h"
#include "fuzz.h"
#include "support/reduce.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct board_reply reply, shorter;
    if (!datagram_decode(bytes, size, &reply))
        return 0;
    assert(memcmp(bytes, "prn", 3) == 0 && reply.version == bytes[3]);
    if (reply.version != DATAGRAM_VERSION)
        return 0;

    assert(size < DATAGRAM_ROOM && !datagram_decode(bytes, size - 1, &shorter));
    assert(reply.port < reply.ports && reply.ports <= DATAGRAM_MAX_PORTS);
    assert(reply.count <= PRN_MAX_COMPONENTS && (reply.count == 0 || !reply.refused));
    for (unsigned i = 0; i < reply.count; i++)
        assert(reply.results[i].tag <= REDUCE_NO_TAG);

    /* A request that comes back, as from an echo server, is no reply. */
    struct board_request request = {.kind = reply.kind, .port = reply.port, .count = reply.count};
    memcpy(request.values, reply.results, sizeof request.values);
    uint8_t echo[DATAGRAM_ROOM];
    assert(!datagram_decode(echo, datagram_encode(&request, echo), &reply));
    return 0;
}
