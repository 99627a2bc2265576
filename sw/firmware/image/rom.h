/* Between the boot ROM and a target's start.c, which puts what the CPU needs at reset in the
 * section `.first`: a stack at the top of RAM, and a jump to entry(). */
#ifndef FIRMWARE_IMAGE_ROM_H
#define FIRMWARE_IMAGE_ROM_H

#include "firmware/bus.h"

void entry(void);

/* The target's. Enables the cache, if there is one, and makes it forget the last program. */
void reset_instruction_cache(void);

#endif
