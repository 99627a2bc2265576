/* The Ethernet board's top level, Verilated, as its PHY and its oscillator see it. */
#ifndef ETHERNET_RGMII_H
#define ETHERNET_RGMII_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the line carries in a clock of 8 ns: a byte with this bit, or 0 between frames. */
enum { RGMII_VALID = 0x100 };
enum { RGMII_CLOCKS_IN_A_TICK = 8 };

/* A board that has just been loaded, and has come out of reset. */
struct rgmii *rgmii_new(void);
void rgmii_free(struct rgmii *rgmii);

/* Runs for so many clocks, with one symbol in each direction for each. */
void rgmii_run(struct rgmii *rgmii, const uint16_t *to_board, uint16_t *from_board, size_t clocks);
/* Lets 10 ms pass on the oscillator. The board takes RGMII_CLOCKS_IN_A_TICK clocks to see it. */
void rgmii_tick(struct rgmii *rgmii);

#ifdef __cplusplus
}
#endif

#endif
