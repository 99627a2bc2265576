// A Verilated prn_axi_top as a library, with an AXI4-Lite master on each port. The clocks run only
// during a call.
#include "Vaxi.h"

#include <cstdint>

namespace
{

constexpr unsigned ALL = (1U << PORTS) - 1;
constexpr int RESET_CYCLES = 20, MOST_CYCLES = 100000;

// The core's clock has two periods for each of the masters'.
void cycle(Vaxi &core)
{
    for (unsigned phase = 0; phase < 4; phase++) {
        core.i_clk = phase % 2;
        core.i_aclk = ASYNC ? (phase == 3 ? ALL : 0) : (phase % 2 ? ALL : 0);
        core.eval();
        if (!ASYNC && phase == 1)
            break;
    }
}

Vaxi *core;

} // namespace

#pragma GCC visibility push(default)
extern "C" {

void axi_reset()
{
    if (!core)
        core = new Vaxi;
    core->i_bready = core->i_rready = ALL;
    core->i_wstrb = (1U << 4 * PORTS) - 1;
    for (int i = 0; i < 2 * RESET_CYCLES; i++) {
        core->i_reset = i < RESET_CYCLES;
        core->i_aresetn = i < RESET_CYCLES ? 0 : ALL;
        cycle(*core);
    }
}

// Returns the word that was read, or -1 if the response is not OKAY.
int64_t axi_access(unsigned port, unsigned offset, bool write, uint32_t word)
{
    core->i_awaddr = core->i_araddr = uint64_t{offset} << 12 * port;
    core->i_wdata[port] = word;
    core->i_awvalid = core->i_wvalid = write << port;
    core->i_arvalid = !write << port;
    for (int i = 0; i < MOST_CYCLES; i++) {
        bool done = (write ? core->o_bvalid : core->o_rvalid) >> port & 1;
        bool okay = ((write ? core->o_bresp : core->o_rresp) >> 2 * port & 3) == 0;
        uint32_t read = core->o_rdata[port];
        unsigned aw = core->o_awready, w = core->o_wready, ar = core->o_arready;
        cycle(*core);
        core->i_awvalid &= ~aw;
        core->i_wvalid &= ~w;
        core->i_arvalid &= ~ar;
        if (done)
            return okay ? int64_t{read} : -1;
    }
    return -1;
}
}
#pragma GCC visibility pop
