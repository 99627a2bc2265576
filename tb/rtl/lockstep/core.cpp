// The build defines each parameter of prn_core as a macro, such as CORE_PORTS.
#include "core.h"

#include "../coverage.h"
#include "Vcore.h"

namespace
{
Vcore *core;

// Verilator gives a signal a type that fits its width, all little-endian.
template <typename Signal> uint32_t get(const Signal &signal, unsigned port, unsigned width)
{
    uint32_t value = 0;
    memcpy(&value, reinterpret_cast<const char *>(&signal) + port * width / 8, (width + 7) / 8);
    return width == 1 ? value >> port % 8 & 1 : value;
}

template <typename Signal> void set(Signal &signal, unsigned port, unsigned width, uint32_t value)
{
    char *place = reinterpret_cast<char *>(&signal) + port * width / 8;
    if (width == 1)
        value = (*place & ~(1U << port % 8)) | value << port % 8;
    memcpy(place, &value, (width + 7) / 8);
}
} // namespace

twin_config core_open(unsigned seed)
{
    Verilated::randReset(2);
    Verilated::randSeed(static_cast<int>(seed + 1)); // 0 would ask for a seed by the clock
    core = new Vcore;
    core->eval();
    coverage_begin();

    twin_config config = {};
    config.ports = CORE_PORTS;
    config.data_bits = CORE_DATA_W;
    config.tag_bits = CORE_TAG_W;
    config.components = CORE_COMPONENTS;
    config.network = CORE_NETWORK;
    config.trees = CORE_TREES;
    config.alu_stages = CORE_ALU_STAGES;
    config.extra_stages = CORE_EXTRA_STAGES;
    if (CORE_GVT_UNIT) {
        config.count_bits = CORE_COUNT_W;
    } else if (CORE_HOST_LINK) {
        config.fifo_depth = CORE_FIFO_DEPTH;
        config.host_words = CORE_HOST_WORDS;
    }
    return config;
}

void core_close()
{
    core->final();
    coverage_end();
    delete core;
}

bool core_needs_early_address()
{
    return CORE_EARLY_ADDRESS;
}

#define DRIVE(bus)                                                                                 \
    set(core->i_##bus##_valid, port, 1, request.valid);                                            \
    set(core->i_##bus##_write, port, 1, request.write);                                            \
    set(core->i_##bus##_addr, port, 8, request.address);                                           \
    set(core->i_##bus##_wdata, port, 32, request.data)

void core_drive(twin_bus bus, unsigned port, request request)
{
    if (bus == TWIN_AP) {
        DRIVE(ap);
    } else if (bus == TWIN_HOST) {
        DRIVE(host);
    } else {
        DRIVE(master);
    }
}

void core_settle(bool reset, uint32_t skipped)
{
    core->i_reset = reset;
    core->i_skipped = skipped;
    core->i_clk = 0;
    core->eval();
}

#define SENSE(bus, line)                                                                           \
    response                                                                                       \
    {                                                                                              \
        get(core->o_##bus##_ready, port, 1) != 0, get(core->line, port, 1) != 0,                   \
            get(core->o_##bus##_rdata, port, 32)                                                   \
    }

response core_sense(twin_bus bus, unsigned port)
{
    if (bus == TWIN_AP)
        return SENSE(ap, o_ap_wake);
    return bus == TWIN_HOST ? SENSE(host, o_host_fresh) : SENSE(master, o_steady);
}

void core_clock()
{
    core->i_clk = 1;
    core->eval();
}
