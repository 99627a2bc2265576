/* prn-virtual-ethernet-board: the ECPIX-5's own top level, Verilated. Datagrams from a loopback
 * socket pass its RGMII pins as whole frames. The line's clock runs only while there is work, and
 * the oscillator follows real time. */
#include "cli/common/arguments.h"
#include "cli/common/console.h"
#include "ethernet/channel.h"
#include "ethernet/rgmii.h"
#include "fabrics/ethernet/datagram.h"
#include "fabrics/patience.h"
#include "support/options.h"
#include "support/random.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum {
    GAP_CLOCKS = 12,
    QUIET_CLOCKS = 96,         /* longer than the board takes to begin a reply */
    MOST_TICKS_AT_ONCE = 1000, /* longer than any lease */
};

struct board {
    struct rgmii *rgmii;
    int socket;
    struct channel inward, outward;
    struct frame leaving;
    unsigned quiet_clocks;
    uint64_t ticks;
};

static volatile sig_atomic_t reset_is_due;

/* ---- The line ---- */

/* As on a wire, what nobody is there to take is lost. */
static void send_to_host(void *context, const struct datagram *datagram)
{
    const struct board *board = context;
    (void)sendto(board->socket, datagram->payload, datagram->size, 0,
                 (const struct sockaddr *)&datagram->host, sizeof datagram->host);
}

static void pass_clock(struct board *board, uint16_t to_board)
{
    uint16_t from_board;
    rgmii_run(board->rgmii, &to_board, &from_board, 1);
    board->quiet_clocks = to_board || from_board ? 0 : board->quiet_clocks + 1;

    struct frame *frame = &board->leaving;
    if (from_board && frame->size < sizeof frame->bytes) {
        frame->bytes[frame->size++] = (uint8_t)from_board;
    } else if (frame->size) {
        struct datagram datagram;
        if (frame_from_board(frame, &datagram))
            channel_send(&board->outward, &datagram, monotonic_nanoseconds());
        frame->size = 0;
    }
}

static void send_to_board(void *context, const struct datagram *datagram)
{
    struct frame frame;
    frame_to_board(datagram, &frame);
    for (size_t i = 0; i < frame.size + GAP_CLOCKS; i++)
        pass_clock(context, i < frame.size ? RGMII_VALID | frame.bytes[i] : 0);
}

static bool is_quiet(const struct board *board)
{
    return board->quiet_clocks >= QUIET_CLOCKS;
}

/* ---- Serving ---- */

static void keep_time(struct board *board, uint64_t now)
{
    uint64_t ticks = now / DATAGRAM_TICK_NS;
    if (ticks - board->ticks > MOST_TICKS_AT_ONCE)
        board->ticks = ticks - MOST_TICKS_AT_ONCE;
    for (; board->ticks < ticks; board->ticks++) {
        rgmii_tick(board->rgmii);
        for (int clock = 0; clock < RGMII_CLOCKS_IN_A_TICK; clock++)
            pass_clock(board, 0);
    }
}

static void load(struct board *board)
{
    if (board->rgmii)
        rgmii_free(board->rgmii);
    board->rgmii = rgmii_new();
    board->leaving.size = 0;
    board->ticks = monotonic_nanoseconds() / DATAGRAM_TICK_NS;
}

static void sleep_until_needed(const struct board *board, uint64_t now)
{
    uint64_t inward = channel_deadline(&board->inward), outward = channel_deadline(&board->outward);
    uint64_t deadline = inward < outward ? inward : outward;
    struct timespec rest = {.tv_nsec = deadline > now ? (long)(deadline - now) : 0};
    struct pollfd socket = {.fd = board->socket, .events = POLLIN};
    (void)ppoll(&socket, 1, deadline == UINT64_MAX ? NULL : &rest, NULL);
}

static int serve(struct board *board)
{
    for (;;) {
        struct datagram datagram;
        socklen_t address_size = sizeof datagram.host;
        ssize_t size = recvfrom(board->socket, datagram.payload, sizeof datagram.payload, MSG_TRUNC,
                                (struct sockaddr *)&datagram.host, &address_size);
        if (size < 0 && errno != EAGAIN && errno != EINTR)
            return complain(PRN_FAILED, "cannot read the socket: %s", strerror(errno));
        if (reset_is_due) {
            reset_is_due = false;
            load(board);
        }

        uint64_t now = monotonic_nanoseconds();
        keep_time(board, now);
        channel_release(&board->inward, now);
        channel_release(&board->outward, now);
        datagram.size = (size_t)size;
        if (size >= 0 && size <= FRAME_MAX_PAYLOAD)
            channel_send(&board->inward, &datagram, now);
        else if (is_quiet(board))
            sleep_until_needed(board, now);
        else
            for (int clock = 0; clock < 2 * GAP_CLOCKS; clock++)
                pass_clock(board, 0);
    }
}

/* ---- The command ---- */

static const struct prn_option OPTIONS[] = {
    {"drop", "P", "0", "the chance that a datagram is lost, in either direction"},
    {"duplicate", "P", "0", "the chance that it comes twice"},
    {"reorder", "P", "0", "the chance that later ones overtake it"},
    {"seed", "N", "1", "the seed of those faults"},
    {"port", "N", "0", "the UDP port on 127.0.0.1, or 0 for any that is free"},
    {0},
};

static int read_options(const struct arguments *arguments, struct board *board, uint16_t *port)
{
    struct error error = {0};
    struct options options = options_of(OPTIONS, &error);
    for (const struct prn_option *option = OPTIONS; option->name; option++)
        options_set(&options, option->name, argument(arguments, option->name));

    uint64_t seed = options_integer(&options, "seed", 0, UINT64_MAX);
    board->inward = (struct channel){
        .drop = options_real(&options, "drop", 0, 1),
        .duplicate = options_real(&options, "duplicate", 0, 1),
        .reorder = options_real(&options, "reorder", 0, 1),
        .random = random_stream(seed, 0),
        .deliver = send_to_board,
        .context = board,
    };
    board->outward = board->inward;
    board->outward.random = random_stream(seed, 1);
    board->outward.deliver = send_to_host;
    *port = (uint16_t)options_integer(&options, "port", 0, UINT16_MAX);
    options_free(&options);
    return error.status ? complain(error.status, "%s", error.text) : PRN_OK;
}

static int open_socket(struct board *board, uint16_t port)
{
    struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    board->socket = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0);
    if (board->socket < 0 || bind(board->socket, (struct sockaddr *)&address, size) ||
        getsockname(board->socket, (struct sockaddr *)&address, &size))
        return complain(PRN_FAILED, "cannot bind 127.0.0.1:%u: %s", port, strerror(errno));
    printf("127.0.0.1:%u\n", ntohs(address.sin_port));
    return finish_output(PRN_OK);
}

static void ask_for_reset(int signal)
{
    (void)signal;
    reset_is_due = true;
}

static int run_board(const struct arguments *arguments)
{
    struct board board = {0};
    uint16_t port;
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = ask_for_reset}, NULL);
    int status = read_options(arguments, &board, &port);
    if (status == PRN_OK)
        status = open_socket(&board, port);
    if (status != PRN_OK)
        return status;
    load(&board);
    status = serve(&board);
    rgmii_free(board.rgmii);
    return status;
}

int main(int argc, char **argv)
{
    struct usage usage = {
        .command = "prn-virtual-ethernet-board",
        .synopsis = "[OPTIONS]",
        .about = "Simulates the Ethernet board from its Verilog. Prints its address, and then "
                 "serves one run after another until it is ended. SIGUSR1 resets it.",
        .groups = {{"Options", OPTIONS}},
        .examples = "  prn-virtual-ethernet-board --port 7776 --drop 0.1 &\n"
                    "  prn selftest --board 127.0.0.1:7776\n",
    };
    return with_arguments(&usage, argc, argv, run_board, NULL);
}
