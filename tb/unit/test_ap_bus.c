/* The time of a 68020's bus cycles, against the states in its user's manual. */
#include "unit.h"

#include "cosim/machine.h"
#include "prn_registers.h"

enum { AP_CLOCK = 40 };

/* A core that is much faster than the 68020, and answers at its next edge. */
static uint32_t answer_at_once(struct machine *machine, struct access access)
{
    uint64_t strobed = scheduler_local_time(&machine->scheduler);
    ap_finish_bus_cycle(&machine->boards[access.port], strobed, strobed / machine->minor_cycle + 1);
    return 0;
}

START_TEST(a_read_takes_three_clocks_and_a_write_four)
{
    static const struct platform FAST = {.access = answer_at_once};
    struct machine machine = {.platform = &FAST, .ap_clock = AP_CLOCK, .minor_cycle = 1};
    struct board board = {.machine = &machine};
    machine.boards = &board;

    ap_read(&board, PRN_AP_STATUS);
    ck_assert_uint_eq(machine.scheduler.owed / AP_CLOCK, 3);
    machine.scheduler.owed = 0;
    ap_write(&board, PRN_AP_WAKE, 0);
    ck_assert_uint_eq(machine.scheduler.owed / AP_CLOCK, 4);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_read_takes_three_clocks_and_a_write_four);
}
