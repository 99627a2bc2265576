/* What an AP runs from reset. It touches only those members of `struct ap` that lie before the
 * first time, so one ROM serves both profiles and tables of any size. */
#include "firmware/image/rom.h"

#include "firmware/programs.h"

void entry(void)
{
    struct ap *ap = (struct ap *)AP_STATE_BASE;
    void (*program)(struct ap *) = (void (*)(struct ap *))AP_RAM_BASE;
    ap->load.words = ap->load.taken = 0;
    for (;;) {
        reset_instruction_cache();
        while (!monitor_pass(ap))
            continue;
        reset_instruction_cache();
        program(ap);
    }
}
