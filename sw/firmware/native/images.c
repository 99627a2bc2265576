/* The images that the library has built in, which the build turns into lists of bytes. */
#include "firmware/firmware.h"

#include "firmware_images.h"

#define IMAGE(bytes)                                                                               \
    {                                                                                              \
        bytes, sizeof(bytes)                                                                       \
    }
#define PROGRAM(name)                                                                              \
    {                                                                                              \
#name, {IMAGE(probed_##name##_32), IMAGE(probed_##name##_64) }, IMAGE(rv32_##name##_32)    \
    }

static const struct {
    const char *name;
    struct image m68020[2], rv32;
} programs[PROGRAMS] = {
    [PROGRAM_RELAY] = PROGRAM(relay),   [PROGRAM_TPA] = PROGRAM(tpa),
    [PROGRAM_SPA] = PROGRAM(spa),       [PROGRAM_SPA_FIFO] = PROGRAM(spa_fifo),
    [PROGRAM_HOST] = PROGRAM(host),     [PROGRAM_MIXED] = PROGRAM(mixed),
    [PROGRAM_SINGLE] = PROGRAM(single),
};

struct image firmware_rom(void)
{
    return (struct image)IMAGE(probed_rom);
}

const char *firmware_name(enum program program)
{
    return programs[program].name;
}

struct image firmware_image(enum ap_cpu cpu, enum program program, bool wide)
{
    if (cpu == AP_SIMULATED_68020)
        return programs[program].m68020[wide];
    return cpu == AP_PICORV32 && !wide ? programs[program].rv32 : (struct image){0};
}
