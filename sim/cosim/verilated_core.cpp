// Compiled once for each size of core: CORE names it, and CORE_CLASS is what Verilator made of it.
#include "cosim/verilated_core.h"

#include <algorithm>
#include <cstring>
#include <memory>
#include <verilated_vcd_c.h>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "ports are copied as bytes");

namespace
{

class Stream : public VerilatedVcdFile
{
  public:
    explicit Stream(FILE *file) : file(file)
    {
    }
    bool open(const std::string &) override
    {
        return true;
    }
    void close() override
    {
    }
    // Verilator would abort on an error. The stream keeps it for its owner instead.
    ssize_t write(const char *bytes, ssize_t size) override
    {
        fwrite(bytes, 1, size, file);
        return size;
    }

  private:
    FILE *file;
};

struct Core {
    VerilatedContext context;
    std::unique_ptr<CORE_CLASS> top;
    std::unique_ptr<Stream> stream;
    std::unique_ptr<VerilatedVcdC> trace;

    explicit Core(FILE *vcd)
    {
        context.threads(1);
        context.traceEverOn(vcd != nullptr);
        top = std::make_unique<CORE_CLASS>(&context, "prn");
        if (!vcd)
            return;
        stream = std::make_unique<Stream>(vcd);
        trace = std::make_unique<VerilatedVcdC>(stream.get());
        top->trace(trace.get(), 0);
        trace->open("stream");
    }

    void set_clock(bool level, uint64_t time)
    {
        top->i_clk = level;
        top->eval_step();
        if (trace && time)
            trace->dump(time);
    }
};

template <typename To, typename From> void copy(To &to, const From &from)
{
    std::memcpy(static_cast<void *>(&to), &from, std::min(sizeof to, sizeof from));
}

constexpr uint32_t all_ports = UINT32_MAX >> (32 - CORE_PORTS);

void drive(CORE_CLASS &top, const pins &pins)
{
    top.i_reset = pins.reset;
    top.i_skipped = pins.skipped;
    top.i_ap_as_n = top.i_ap_ds_n = ~pins.ap.active & all_ports;
    top.i_ap_rw = ~pins.ap.write & all_ports;
    copy(top.i_ap_addr, pins.ap.address);
    copy(top.i_ap_wdata, pins.ap.write_data);
    top.i_host_valid = pins.host.active;
    top.i_host_write = pins.host.write;
    copy(top.i_host_addr, pins.host.address);
    copy(top.i_host_wdata, pins.host.write_data);
    top.i_master_valid = pins.master.active;
    top.i_master_write = pins.master.write;
    top.i_master_addr = pins.master.address[0];
    top.i_master_wdata = pins.master.write_data[0];
}

#if CORE_GVT_UNIT
void probe_results(const CORE_CLASS &top, result_probe &probe)
{
    const auto &root = *top.rootp;
    const auto &results = root.prn_top__DOT__core__DOT__results;
    constexpr size_t half = CORE_DATA_W / 8; // A result is a tag, and then data as wide.
    probe.valid = root.prn_top__DOT__core__DOT__result_valid;
    probe.turn = root.prn_top__DOT__core__DOT__result_turn;
    probe.component = root.prn_top__DOT__core__DOT__result_component;
    for (size_t i = 0; i < sizeof results / (2 * half); i++) {
        const char *result = reinterpret_cast<const char *>(&results) + i * 2 * half;
        std::memcpy(&probe.tag[i], result, sizeof probe.tag[i]);
        std::memcpy(&probe.data[i], result + half, half);
    }
}
#endif

void clock_core(void *handle, pins *pins, uint64_t fall, uint64_t rise)
{
    Core &core = *static_cast<Core *>(handle);
    CORE_CLASS &top = *core.top;
    drive(top, *pins);
    core.set_clock(false, fall);
    pins->host.done = top.i_host_valid & top.o_host_ready;
    pins->master.done = top.i_master_valid & top.o_master_ready;
#if CORE_GVT_UNIT
    probe_results(top, pins->results);
#endif
    core.set_clock(true, rise);
    pins->ap.done = ~top.o_ap_dsack_n & all_ports;
    copy(pins->ap.read_data, top.o_ap_rdata);
    copy(pins->host.read_data, top.o_host_rdata);
    pins->master.read_data[0] = top.o_master_rdata;
    pins->wake = top.o_ap_wake;
    pins->fresh = top.o_host_fresh;
    pins->steady = top.o_steady;
}

void *create_core(FILE *vcd)
{
    try {
        return new Core(vcd);
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}

void destroy_core(void *core)
{
    delete static_cast<Core *>(core);
}

} // namespace

extern "C" const verilated_core CORE = {
    CORE_PORTS,  CORE_DATA_W,  CORE_NETWORK, CORE_TREES, CORE_GVT_UNIT ? CORE_COUNT_W : 0,
    create_core, destroy_core, clock_core,
};
