/* The build sets TICK_CLOCKS to 1. */
#include "rgmii.h"

#include "Vboard.h"

enum { TICKS_IN_RESET = 6 };

struct rgmii {
    VerilatedContext context;
    Vboard board{&context};
};

/* Half a clock. Returns the board's control line, above its four data lines. */
static unsigned edge(Vboard &board, bool rising, bool control, unsigned data)
{
    board.i_rx_clk = rising;
    board.i_rx_control = control;
    board.i_rx_data = data & 0xf;
    board.eval();
    return board.o_tx_control << 4 | board.o_tx_data;
}

void rgmii_run(struct rgmii *rgmii, const uint16_t *to_board, uint16_t *from_board, size_t clocks)
{
    for (size_t i = 0; i < clocks; i++) {
        bool valid = to_board[i] & RGMII_VALID;
        unsigned low = edge(rgmii->board, true, valid, to_board[i]);
        unsigned high = edge(rgmii->board, false, valid, to_board[i] >> 4);
        from_board[i] = low & high & 0x10 ? high << 4 | (low & 0xf) : 0;
    }
}

void rgmii_tick(struct rgmii *rgmii)
{
    for (int level = 1; level >= 0; level--) {
        rgmii->board.i_clk_100mhz = level;
        rgmii->board.eval();
    }
}

struct rgmii *rgmii_new(void)
{
    auto *rgmii = new struct rgmii;
    rgmii->board.i_clk_100mhz = rgmii->board.i_rx_clk = 0;
    rgmii->board.eval();
    for (int tick = 0; tick < TICKS_IN_RESET; tick++) {
        uint16_t idle[RGMII_CLOCKS_IN_A_TICK] = {};
        rgmii_tick(rgmii);
        rgmii_run(rgmii, idle, idle, RGMII_CLOCKS_IN_A_TICK);
    }
    return rgmii;
}

void rgmii_free(struct rgmii *rgmii)
{
    rgmii->board.final();
    delete rgmii;
}
