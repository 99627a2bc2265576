#include "fabrics/ethernet/endpoint.h"

#include "fabrics/patience.h"
#include "support/parse.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#define MILLISECOND UINT64_C(1000000)

enum { SILENCE_MS = 3000, FIRST_WAIT_MS = 4, LONGEST_WAIT_MS = 64, JUNK_IN_ONE_CALL = 64 };

int endpoint_fail(struct endpoint *endpoint, const char *format, ...)
{
    struct error cause = {0};
    va_list arguments;
    va_start(arguments, format);
    error_vset(&cause, PRN_FAILED, format, arguments);
    va_end(arguments);
    return error_set(&endpoint->error, PRN_FAILED, "the board at %s %s", endpoint->address,
                     cause.text);
}

/* ---- The socket ---- */

static int resolve(struct endpoint *endpoint, struct sockaddr_in *board)
{
    const char *address = endpoint->address, *colon = strchr(address, ':');
    char host[NI_MAXHOST] = "";
    uint64_t port;
    if (!colon || colon == address || colon - address >= NI_MAXHOST ||
        !parse_integer(colon + 1, &port) || port < 1 || port > UINT16_MAX)
        return error_set(&endpoint->error, PRN_INVALID,
                         "--board must be HOST:PORT, such as 192.168.1.50:7776, not '%s'", address);
    memcpy(host, address, (size_t)(colon - address));

    struct addrinfo wanted = {.ai_family = AF_INET, .ai_socktype = SOCK_DGRAM}, *found;
    int failure = getaddrinfo(host, NULL, &wanted, &found);
    if (failure)
        return endpoint_fail(endpoint, "cannot be found: %s", gai_strerror(failure));
    memcpy(board, found->ai_addr, sizeof *board);
    board->sin_port = htons((uint16_t)port);
    freeaddrinfo(found);
    return PRN_OK;
}

/* A connected socket hears from no other address. */
static int connect_to(struct endpoint *endpoint, const struct sockaddr_in *board)
{
    endpoint->socket = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (endpoint->socket < 0 ||
        connect(endpoint->socket, (const struct sockaddr *)board, sizeof *board))
        return endpoint_fail(endpoint, "cannot be reached: %s", strerror(errno));
    return PRN_OK;
}

int endpoint_open(struct endpoint *endpoint, const char *address)
{
    struct sockaddr_in board;
    *endpoint = (struct endpoint){.address = address, .socket = -1};
    return resolve(endpoint, &board) ? endpoint->error.status : connect_to(endpoint, &board);
}

int endpoint_open_beside(struct endpoint *endpoint, const struct endpoint *other)
{
    *endpoint = (struct endpoint){
        .address = other->address,
        .socket = -1,
        .run = other->run,
        .runs = other->runs,
        .heard = other->heard,
    };
    struct sockaddr_in board;
    socklen_t size = sizeof board;
    if (getpeername(other->socket, (struct sockaddr *)&board, &size))
        return endpoint_fail(endpoint, "cannot be reached: %s", strerror(errno));
    return connect_to(endpoint, &board);
}

void endpoint_close(struct endpoint *endpoint)
{
    if (endpoint->socket >= 0)
        close(endpoint->socket);
    endpoint->socket = -1;
}

/* ---- Silence ---- */

static void give_up(struct endpoint *endpoint)
{
    const char *state = endpoint->heard_junk ? "sends nothing that can be used"
                        : endpoint->heard    ? "has gone silent"
                                             : "does not answer";
    if (endpoint->last_errno)
        endpoint_fail(endpoint, "%s: %s", state, strerror(endpoint->last_errno));
    else
        endpoint_fail(endpoint, "%s", state);
}

/* Any other error may pass, like a lost datagram. This one means that nothing has the port. */
static void note_errno(struct endpoint *endpoint)
{
    if (errno != EAGAIN && errno != EINTR)
        endpoint->last_errno = errno;
    if (errno == ECONNREFUSED)
        give_up(endpoint);
}

/* The waits are added up, and no clock is read, so a process that was suspended blames nobody. */
void endpoint_missed(struct endpoint *endpoint, uint64_t waited_ns)
{
    endpoint->unanswered++;
    endpoint->silence_ns += waited_ns;
    if (endpoint->silence_ns >= SILENCE_MS * MILLISECOND)
        give_up(endpoint);
}

/* ---- Datagrams ---- */

void endpoint_send(struct endpoint *endpoint, struct board_request *request)
{
    if (endpoint->error.status)
        return;
    uint8_t bytes[DATAGRAM_ROOM];
    request->run = endpoint->run;
    request->sequence = ++endpoint->sequence;
    endpoint->sent++;
    if (send(endpoint->socket, bytes, datagram_encode(request, bytes), 0) < 0)
        note_errno(endpoint);
}

bool endpoint_receive(struct endpoint *endpoint, struct board_reply *reply)
{
    for (unsigned junk = 0; junk < JUNK_IN_ONE_CALL && !endpoint->error.status; junk++) {
        uint8_t bytes[DATAGRAM_ROOM];
        ssize_t size = recv(endpoint->socket, bytes, sizeof bytes, 0);
        if (size < 0) {
            note_errno(endpoint);
            return false;
        }
        if (!datagram_decode(bytes, (size_t)size, reply)) {
            endpoint->heard_junk = true;
        } else if (reply->version != DATAGRAM_VERSION) {
            endpoint_fail(endpoint, "has protocol version %u, and this driver has version %u",
                          reply->version, DATAGRAM_VERSION);
        } else if (reply->run == endpoint->run &&
                   !sequence_before(endpoint->sequence, reply->sequence)) {
            endpoint->heard = true;
            endpoint->heard_junk = false;
            endpoint->last_errno = 0;
            return true;
        }
    }
    return false;
}

/* For a reply to any sending of the request from the one numbered `first` on. */
static bool await_reply(struct endpoint *endpoint, const struct board_request *request,
                        uint32_t first, uint64_t deadline, struct board_reply *reply)
{
    for (;;) {
        if (endpoint_receive(endpoint, reply) && reply->kind == request->kind &&
            !sequence_before(reply->sequence, first))
            return true;
        uint64_t now = monotonic_nanoseconds();
        if (now >= deadline || endpoint->error.status)
            return false;
        struct pollfd socket = {.fd = endpoint->socket, .events = POLLIN};
        (void)poll(&socket, 1, (int)((deadline - now) / MILLISECOND) + 1);
    }
}

int endpoint_exchange(struct endpoint *endpoint, struct board_request *request,
                      struct board_reply *reply)
{
    uint32_t first = endpoint->sequence + 1;
    uint64_t wait = FIRST_WAIT_MS * MILLISECOND;
    while (!endpoint->error.status) {
        endpoint_send(endpoint, request);
        if (await_reply(endpoint, request, first, monotonic_nanoseconds() + wait, reply)) {
            endpoint->silence_ns = 0;
            return PRN_OK;
        }
        endpoint_missed(endpoint, wait);
        if (wait < LONGEST_WAIT_MS * MILLISECOND)
            wait *= 2;
    }
    return endpoint->error.status;
}
