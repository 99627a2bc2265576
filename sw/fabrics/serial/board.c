#include "fabrics/serial/board.h"

#include "prn_registers.h"

enum {
    OP_BITS = 4,
    /* The core needs a microsecond for anything, and a look at it takes longer than that. */
    MOST_LOOKS = 8,
};

/* A board of APs has these on the bus after its last port's: see prn_soc.v. Other boards lack that
 * bus, and so read 0. */
enum { SOC_CPU, SOC_HALTED, SOC_RESTART };
enum { SOC_PICORV32 = 1 };

_Static_assert(PRN_OP_SUM == PRN_SUM && PRN_OP_SMAX == PRN_SMAX && PRN_OP_XOR == PRN_XOR,
               "the core numbers operations as the driver does");

/* ---- Opening ---- */

static uint32_t read_master(struct board *board, unsigned address)
{
    return bridge_read_word(&board->bridge, BRIDGE_MASTER, address);
}

static int check_version(struct board *board, const char *device)
{
    uint32_t version = read_master(board, PRN_MASTER_VERSION);
    board->major = version >> 8 & 0xff;
    board->minor = version & 0xff;
    if (version >> 16 != PRN_CORE_VERSION >> 16)
        return error_set(&board->error, PRN_FAILED,
                         "the board on %s has no PRN core: its version register reads 0x%08x",
                         device, version);
    if (version >> 8 != PRN_CORE_VERSION >> 8)
        return error_set(&board->error, PRN_FAILED,
                         "the board on %s has core version %u.%u, and this driver needs version "
                         "%u: load a bitstream from this release",
                         device, board->major, board->minor, PRN_CORE_VERSION >> 8 & 0xff);
    return PRN_OK;
}

static bool within(unsigned value, unsigned least, unsigned most)
{
    return least <= value && value <= most;
}

static unsigned own_bus(const struct board *board)
{
    return BRIDGE_FIRST_PORT + board->ports;
}

static int find_kind(struct board *board)
{
    uint32_t cpu = bridge_read_word(&board->bridge, own_bus(board), SOC_CPU);
    if (!cpu) {
        bool counts = bridge_read_word(&board->bridge, BRIDGE_FIRST_PORT, PRN_UNIT_COUNT);
        board->kind = counts ? BOARD_OF_UNITS : BOARD_OF_PORTS;
    } else {
        board->kind = BOARD_OF_APS;
        board->cpu = cpu == SOC_PICORV32 ? AP_PICORV32 : AP_OTHER_CPU;
        board->fifo_depth = PRN_FIELD(read_master(board, PRN_MASTER_LINK), PRN_LINK_FIFO_DEPTH);
    }
    return board->error.status;
}

int board_open(struct board *board, const char *device)
{
    board->error = (struct error){0};
    if (bridge_open(&board->bridge, device, &board->error) || check_version(board, device))
        return board->error.status;

    uint32_t widths = read_master(board, PRN_MASTER_WIDTHS);
    uint32_t shape = read_master(board, PRN_MASTER_SHAPE);
    board->ports = PRN_FIELD(shape, PRN_SHAPE_PORTS);
    board->data_bits = PRN_FIELD(widths, PRN_WIDTHS_DATA);
    board->tag_bits = PRN_FIELD(widths, PRN_WIDTHS_TAG);
    board->components = PRN_FIELD(widths, PRN_WIDTHS_COMPONENTS);
    if (!within(board->ports, 1, BRIDGE_MAX_PORTS) || !within(board->data_bits, 1, 64) ||
        !within(board->tag_bits, 2, 64) || !within(board->components, 2, PRN_MAX_COMPONENTS))
        return error_set(
            &board->error, PRN_FAILED,
            "the board on %s reports impossible parameters: %u ports, %u components of "
            "%u + %u bits",
            device, board->ports, board->components, board->data_bits, board->tag_bits);
    return find_kind(board);
}

void board_close(struct board *board)
{
    bridge_close(&board->bridge);
}

/* ---- APs ---- */

void board_restart_aps(struct board *board)
{
    if (board->kind == BOARD_OF_APS)
        bridge_write(&board->bridge, own_bus(board), SOC_RESTART, 0);
}

int board_check_aps(struct board *board)
{
    uint32_t halted = bridge_read_word(&board->bridge, own_bus(board), SOC_HALTED);
    if (halted)
        error_set(&board->error, PRN_FAILED,
                  "the AP of port %d on %s has halted at an illegal instruction or address: "
                  "is its firmware for this CPU?",
                  __builtin_ctz(halted), board->bridge.line.path);
    return board->error.status;
}

/* ---- Programming ---- */

static int stuck(struct board *board, const char *what)
{
    return error_set(&board->error, PRN_FAILED, "the core on %s never %s", board->bridge.line.path,
                     what);
}

int board_program(struct board *board, const enum prn_op *ops, unsigned size)
{
    if (size > board->components)
        return error_set(&board->error, PRN_INVALID,
                         "a vector of %u components is too long for the board on %s, which has %u",
                         size, board->bridge.line.path, board->components);
    uint32_t packed = 0;
    for (unsigned i = 0; i < size; i++)
        packed |= (uint32_t)ops[i] << OP_BITS * i;
    bridge_write(&board->bridge, BRIDGE_MASTER, PRN_MASTER_OPS, packed);
    bridge_write(&board->bridge, BRIDGE_MASTER, PRN_MASTER_SCOPES, PRN_SCOPE_ALL);
    bridge_write(&board->bridge, BRIDGE_MASTER, PRN_MASTER_PROGRAM, size);
    board->size = size;
    board->written = false;

    uint32_t program = PRN_PROGRAM_BUSY;
    for (unsigned looks = 0; program & PRN_PROGRAM_BUSY; looks++) {
        if (looks == MOST_LOOKS)
            return stuck(board, "starts its program");
        program = read_master(board, PRN_MASTER_PROGRAM);
    }
    for (unsigned port = 0; port < board->ports && board->kind != BOARD_OF_APS; port++)
        bridge_write(&board->bridge, BRIDGE_FIRST_PORT + port, PRN_AP_JOIN,
                     PRN_FIELD(program, PRN_PROGRAM_NUMBER));
    return board->error.status;
}

/* ---- Vectors, as words counted from the start of INPUT or OUTPUT ---- */

static bool is_tag(unsigned word)
{
    return word % PRN_COMPONENT_WORDS >= PRN_WORD_TAG_HIGH;
}

static unsigned shift_of(unsigned word)
{
    word %= PRN_COMPONENT_WORDS;
    return word == PRN_WORD_DATA_HIGH || word == PRN_WORD_TAG_HIGH ? 32 : 0;
}

static bool exists(const struct board *board, unsigned word)
{
    return shift_of(word) < (is_tag(word) ? board->tag_bits : board->data_bits);
}

static uint32_t get_word(const struct vector *vector, unsigned word)
{
    const struct prn_value *value = &vector->values[word / PRN_COMPONENT_WORDS];
    return (uint32_t)((is_tag(word) ? value->tag : value->data) >> shift_of(word));
}

static void set_word(struct vector *vector, unsigned word, uint64_t bits)
{
    struct prn_value *value = &vector->values[word / PRN_COMPONENT_WORDS];
    uint64_t *field = is_tag(word) ? &value->tag : &value->data;
    *field = (*field & ~((uint64_t)UINT32_MAX << shift_of(word))) | bits << shift_of(word);
}

/* ---- Reducing ---- */

/* Returns a bit for each component that it wrote to. */
static unsigned write_changes(struct board *board, unsigned port, const struct vector *input)
{
    unsigned changed = 0;
    for (unsigned word = 0; word < board->size * PRN_COMPONENT_WORDS; word++) {
        uint32_t bits = get_word(input, word);
        if (!exists(board, word) ||
            (board->written && bits == get_word(&board->inputs[port], word)))
            continue;
        bridge_write(&board->bridge, BRIDGE_FIRST_PORT + port, PRN_AP_INPUT + word, bits);
        changed |= 1U << word / PRN_COMPONENT_WORDS;
    }
    board->inputs[port] = *input;
    return changed;
}

/* Port 0 submits last and is read first. If its vector is reduced by then, so are all. */
static int read_outputs(struct board *board, unsigned ports, unsigned changed,
                        struct vector *outputs)
{
    struct bridge_read read = {BRIDGE_FIRST_PORT, ports, {PRN_AP_LOCK}, 1};
    for (unsigned word = 0; word < board->size * PRN_COMPONENT_WORDS; word++)
        if (exists(board, word) && changed >> word / PRN_COMPONENT_WORDS & 1)
            read.addresses[read.count++] = (uint8_t)(PRN_AP_OUTPUT + word);

    const uint32_t ready = PRN_STATUS_REDUCED | PRN_STATUS_CURRENT;
    uint32_t words[BRIDGE_MAX_PORTS * BRIDGE_BODY];
    unsigned looks = 0;
    do {
        if (looks++ == MOST_LOOKS)
            return stuck(board, "reduces its vectors");
        if (bridge_read(&board->bridge, &read, words))
            return board->error.status;
    } while ((words[0] & ready) != ready);

    for (unsigned port = 0; port < ports; port++)
        for (unsigned i = 1; i < read.count; i++)
            set_word(&outputs[port], read.addresses[i] - PRN_AP_OUTPUT,
                     words[port * read.count + i]);
    return PRN_OK;
}

int board_reduce(struct board *board, unsigned ports, const struct vector *inputs,
                 struct vector *outputs)
{
    unsigned changed = 0;
    for (unsigned port = ports; port--;) {
        unsigned own = write_changes(board, port, &inputs[port]);
        changed |= own;
        if (port ? own : changed)
            bridge_write(&board->bridge, BRIDGE_FIRST_PORT + port, PRN_AP_SUBMIT, 0);
    }
    board->written = true;
    return changed ? read_outputs(board, ports, changed, outputs) : board->error.status;
}
