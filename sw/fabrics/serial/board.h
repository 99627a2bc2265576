/* A board's core, as one party sees it that acts as the master and as every port's user. */
#ifndef FABRICS_SERIAL_BOARD_H
#define FABRICS_SERIAL_BOARD_H

#include "fabrics/serial/bridge.h"
#include "firmware/cpu.h"

struct vector {
    struct prn_value values[PRN_MAX_COMPONENTS];
};

/* What the line reaches at each port. */
enum board_kind {
    BOARD_OF_PORTS, /* the AP bus */
    BOARD_OF_APS,   /* the host bus, with a CPU behind it */
    BOARD_OF_UNITS, /* the host bus of a GVT unit, which also has the AP bus's registers */
};

struct board {
    struct error error;
    struct bridge bridge;

    /* As the board tells them */
    unsigned major, minor;
    unsigned ports, data_bits, tag_bits, components;
    enum board_kind kind;
    enum ap_cpu cpu; /* these two on a board of APs */
    unsigned fifo_depth;

    /* The running program, and what each port's input registers hold */
    unsigned size;
    bool written;
    struct vector inputs[BRIDGE_MAX_PORTS];
};

/* Refuses a core of another major version. These return a status, whose cause is in `error`.
 * board_close() follows even a failure. */
int board_open(struct board *board, const char *device);
void board_close(struct board *board);

int board_program(struct board *board, const enum prn_op *ops, unsigned size);

/* Whatever an earlier run left, the APs are in their monitors again, with empty FIFOs. On other
 * boards it does nothing. */
void board_restart_aps(struct board *board);
/* Fails if an AP's CPU has halted. */
int board_check_aps(struct board *board);

/* Not on a board of APs. Gives the first `ports` ports a vector each, and updates their outputs
 * from a moment when all of those are in the network. Only what changed crosses the line, so under
 * one program `ports` must stay the same, and `outputs` must hold what the last call left there. */
int board_reduce(struct board *board, unsigned ports, const struct vector *inputs,
                 struct vector *outputs);

#endif
