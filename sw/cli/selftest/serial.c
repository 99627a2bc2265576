/* Checks a board on a serial line, from the line inward. */
#include "cli/common/console.h"
#include "cli/selftest/checks.h"
#include "fabrics/serial/board.h"
#include "firmware/link.h"
#include "prn_registers.h"
#include "support/array.h"
#include "support/random.h"
#include "support/reduce.h"

#include <stdlib.h>

enum { RANDOM_ROUNDS = 3, BANKS = 3, MONITOR_LOOKS = 64 };

struct trial {
    struct board board;
    const char *firmware;
    uint64_t random;
    enum prn_op ops[PRN_MAX_COMPONENTS];
    struct vector inputs[BRIDGE_MAX_PORTS], outputs[BRIDGE_MAX_PORTS];
};

/* ---- Registers ---- */

static void expect_word(struct board *board, unsigned port, unsigned address, uint32_t expected)
{
    uint32_t word = bridge_read_word(&board->bridge, BRIDGE_FIRST_PORT + port, address);
    if (word != expected)
        error_set(&board->error, PRN_FAILED, "port %u, register 0x%02x: read 0x%08x, not 0x%08x",
                  port, address, word, expected);
}

static void check_addressing(struct trial *trial)
{
    for (unsigned port = 0; port < trial->board.ports; port++)
        expect_word(&trial->board, port, PRN_AP_PORT, port);
}

/* The patterns include the bytes that a frame must escape, and those that a terminal would eat. */
static void check_registers(struct trial *trial)
{
    static const uint32_t patterns[] = {0x0db0, 0x00c0, 0x11db, 0x130d, 0x0a03, 0x0000};
    struct board *board = &trial->board;
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        for (unsigned port = 0; port < board->ports; port++)
            bridge_write(&board->bridge, BRIDGE_FIRST_PORT + port, PRN_AP_WAKE,
                         patterns[(i + port) % COUNT_OF(patterns)]);
        for (unsigned port = 0; port < board->ports; port++)
            expect_word(board, port, PRN_AP_WAKE, patterns[(i + port) % COUNT_OF(patterns)]);
    }
}

/* ---- Reductions ---- */

/* Gives component 0 the operation `first`, and each further one that `step` operations on. */
static void program(struct trial *trial, unsigned first, unsigned step)
{
    for (unsigned i = 0; i < trial->board.components; i++)
        trial->ops[i] = (enum prn_op)((first + i * step) % OPERATIONS);
    board_program(&trial->board, trial->ops, trial->board.components);
}

/* Random values, with only the data bits in `mask`, and no error flag. */
static void draw_inputs(struct trial *trial, uint64_t mask)
{
    const struct board *board = &trial->board;
    for (unsigned port = 0; port < board->ports; port++)
        for (unsigned i = 0; i < board->components; i++) {
            struct prn_value *value = &trial->inputs[port].values[i];
            value->data = random_next(&trial->random) & mask & reduce_ones(board->data_bits);
            value->tag = random_next(&trial->random) & reduce_ones(board->tag_bits - 1);
        }
}

static void compare_outputs(struct trial *trial, unsigned ports)
{
    struct board *board = &trial->board;
    for (unsigned i = 0; i < board->components; i++) {
        struct prn_value due = trial->inputs[0].values[i];
        for (unsigned port = 1; port < ports; port++)
            due =
                reduce_combine(trial->ops[i], board->data_bits, due, trial->inputs[port].values[i]);
        for (unsigned port = 0; port < ports; port++)
            expect_result(&board->error, port, i, trial->ops[i], trial->outputs[port].values[i],
                          due);
    }
}

static void expect_reductions(struct trial *trial, unsigned ports)
{
    if (board_reduce(&trial->board, ports, trial->inputs, trial->outputs) == PRN_OK)
        compare_outputs(trial, ports);
}

static void check_operations(struct trial *trial)
{
    for (unsigned first = 0; first < OPERATIONS; first++) {
        program(trial, first, 1);
        for (unsigned round = 0; round < RANDOM_ROUNDS; round++) {
            draw_inputs(trial, UINT64_MAX);
            expect_reductions(trial, trial->board.ports);
        }
    }
}

static void check_ties(struct trial *trial)
{
    for (unsigned op = PRN_MIN; op <= PRN_SMAX; op++) {
        program(trial, op, 0);
        draw_inputs(trial, 1);
        expect_reductions(trial, trial->board.ports);
    }
}

static void check_identities(struct trial *trial)
{
    for (unsigned first = 0; first < OPERATIONS; first += trial->board.components) {
        program(trial, first, 1);
        draw_inputs(trial, UINT64_MAX);
        expect_reductions(trial, 1);
    }
}

/* The last port holds its lock while port 0 pushes a new vector through each of the banks. */
static void check_locking(struct trial *trial)
{
    struct board *board = &trial->board;
    const unsigned word = PRN_WORD_DATA_LOW;
    program(trial, PRN_XOR, 0);
    draw_inputs(trial, UINT64_MAX);
    expect_reductions(trial, board->ports);

    uint32_t input = (uint32_t)trial->inputs[0].values[0].data;
    uint32_t locked = (uint32_t)trial->outputs[0].values[0].data;
    for (uint32_t change = 1; change <= BANKS; change++) {
        bridge_write(&board->bridge, BRIDGE_FIRST_PORT, PRN_AP_INPUT + word, input ^ change);
        bridge_write(&board->bridge, BRIDGE_FIRST_PORT, PRN_AP_SUBMIT, PRN_SUBMIT_KEEP);
        expect_word(board, board->ports - 1, PRN_AP_OUTPUT + word, locked);
    }
    bridge_read_word(&board->bridge, BRIDGE_FIRST_PORT + board->ports - 1, PRN_AP_LOCK);
    expect_word(board, board->ports - 1, PRN_AP_OUTPUT + word, locked ^ BANKS);
}

/* ---- A board of APs, whose ports only the firmware reaches ---- */

static uint32_t published_serial(struct board *board, unsigned port)
{
    struct bridge_read read = {
        BRIDGE_FIRST_PORT + port, 1, {PRN_HOST_LOCK, PRN_HOST_WORDS + HOST_SERIAL}, 2};
    uint32_t words[2] = {0};
    bridge_read(&board->bridge, &read, words);
    return words[1];
}

static void check_monitors(struct trial *trial)
{
    struct board *board = &trial->board;
    const uint32_t damaged_load[] = {entry_header(ENTRY_LOAD, 0, 1, 1), 1, 2};
    board_restart_aps(board);
    for (unsigned port = 0; port < board->ports; port++) {
        if (published_serial(board, port))
            error_set(&board->error, PRN_FAILED, "port %u: its AP answers unasked", port);
        for (size_t i = 0; i < COUNT_OF(damaged_load); i++)
            bridge_write(&board->bridge, BRIDGE_FIRST_PORT + port,
                         i ? PRN_HOST_PUSH_LAST : PRN_HOST_PUSH, damaged_load[i]);
        unsigned looks = 0;
        while (published_serial(board, port) != HOST_DAMAGED && !board_check_aps(board))
            if (++looks == MONITOR_LOOKS)
                error_set(&board->error, PRN_FAILED, "port %u: its monitor does not answer", port);
    }
}

static int relay_vector(prn_node *node, void *context)
{
    struct trial *trial = context;
    struct prn_component components[PRN_MAX_COMPONENTS];
    for (unsigned i = 0; i < trial->board.components; i++)
        components[i] = (struct prn_component){trial->ops[i], PRN_ALL};
    if (prn_start(node, PRN_VECTORS, components, trial->board.components) ||
        prn_submit(node, trial->inputs[prn_id(node)].values, PRN_KEEP) || prn_settle(node))
        return prn_status(node);
    prn_read(node, trial->outputs[prn_id(node)].values);
    return PRN_OK;
}

/* The driver has the device meanwhile. */
static void check_programs(struct trial *trial)
{
    struct board *board = &trial->board;
    for (unsigned i = 0; i < board->components; i++)
        trial->ops[i] = (enum prn_op)(i % OPERATIONS);
    draw_inputs(trial, UINT64_MAX);
    for (unsigned port = 0; port < board->ports; port++)
        for (unsigned i = 0; i < board->components; i++)
            trial->inputs[port].values[i].tag %= PRN_MAX_TAG;

    char nodes[sizeof "4294967295"];
    (void)snprintf(nodes, sizeof nodes, "%u", board->ports);
    prn_system *system = prn_new();
    prn_set(system, "fabric", "serial");
    prn_set(system, "device", board->bridge.line.path);
    prn_set(system, "nodes", nodes);
    if (trial->firmware)
        prn_set(system, "firmware", trial->firmware);
    bridge_close(&board->bridge);
    int status = prn_run(system, relay_vector, trial);
    if (status)
        error_set(&board->error, status, "%s", prn_error(system));
    else
        compare_outputs(trial, board->ports);
    prn_free(system);
    bridge_reopen(&board->bridge);
}

/* ---- The report ---- */

static const struct check AP_CHECKS[] = {
    {"monitors", "each AP's monitor runs, and refuses a damaged program", check_monitors},
    {"programs", "each AP loads a program, and relays every operation", check_programs},
    {0},
};

static const struct check PORT_CHECKS[] = {
    {"addressing", "each port answers to its own number", check_addressing},
    {"registers", "each port keeps what is written to it", check_registers},
    {"operations", "every operation is right in every component", check_operations},
    {"ties", "the smaller tag wins a tie", check_ties},
    {"identities", "a port with no node changes no result", check_identities},
    {"locking", "a locked output does not change", check_locking},
    {0},
};

static void examine(struct trial *trial, bool aloud)
{
    struct board *board = &trial->board;
    if (aloud)
        printf("Core %u.%u: %u ports, %u components of %u + %u bits\n", board->major, board->minor,
               board->ports, board->components, board->data_bits, board->tag_bits);
    json_t *checks = run_checks(board->kind == BOARD_OF_APS ? AP_CHECKS : PORT_CHECKS, trial,
                                &board->error, aloud);
    uint32_t latency = bridge_read_word(&board->bridge, BRIDGE_MASTER, PRN_MASTER_LATENCY);
    json_int_t round_trips = (json_int_t)board->bridge.round_trips;
    json_int_t retries = (json_int_t)board->bridge.retries;

    json_t *report =
        json_pack("{so, si, si, si, si, so, si, sI, sI, sb}", "version",
                  json_sprintf("%u.%u", board->major, board->minor), "ports", board->ports,
                  "components", board->components, "data_bits", board->data_bits, "tag_bits",
                  board->tag_bits, "checks", checks, "latency_cycles", latency, "round_trips",
                  round_trips, "retries", retries, "passed", !board->error.status);
    if (!aloud)
        print_json(report);
    else if (!board->error.status)
        printf("The board passed. A full vector takes %u minor cycles. Of %lld round trips, %lld "
               "had to be repeated.\n",
               latency, round_trips, retries);
    json_decref(report);
}

int selftest_serial(const char *device, const char *firmware, bool aloud)
{
    struct trial *trial = calloc(1, sizeof *trial);
    if (!trial)
        return complain(PRN_FAILED, "out of memory");

    trial->firmware = firmware;
    if (board_open(&trial->board, device) == PRN_OK && trial->firmware &&
        trial->board.kind != BOARD_OF_APS)
        error_set(&trial->board.error, PRN_INVALID, "--firmware needs a board with CPUs");
    if (!trial->board.error.status)
        examine(trial, aloud);
    int status = trial->board.error.status;
    if (status)
        complain(status, "%s", trial->board.error.text);
    board_close(&trial->board);
    free(trial);
    return status;
}
