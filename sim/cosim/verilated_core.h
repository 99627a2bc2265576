/* rtl/prn_top.v through Verilator, in the sizes that build.mk lists. */
#ifndef COSIM_VERILATED_CORE_H
#define COSIM_VERILATED_CORE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { VERILATED_MAX_PORTS = 32 };

/* One kind of bus, with a bit or an element for each port. */
struct bus_pins {
    uint32_t active, write;
    uint8_t address[VERILATED_MAX_PORTS];
    uint32_t write_data[VERILATED_MAX_PORTS];
    uint32_t done; /* the access was taken at the last edge */
    uint32_t read_data[VERILATED_MAX_PORTS];
};

/* What the network wrote into the output banks at the last edge, from each of its roots. */
struct result_probe {
    bool valid;
    unsigned turn, component;
    uint64_t data[VERILATED_MAX_PORTS];
    uint32_t tag[VERILATED_MAX_PORTS];
};

struct pins {
    bool reset;
    uint32_t skipped;
    struct bus_pins ap, host, master;
    uint32_t wake, fresh;
    bool steady;
    struct result_probe results; /* only of a core with GVT units */
};

struct verilated_core {
    unsigned ports, data_bits, network, trees;
    unsigned count_bits; /* of its GVT units, or 0 if it has host links */
    /* Writes a waveform to `vcd` unless that is NULL. Returns NULL if memory is out. */
    void *(*create)(FILE *vcd);
    void (*destroy)(void *core);
    /* Applies the inputs at `fall`, clocks the core at `rise`, and reads the outputs. The times are
     * the waveform's, in nanoseconds. */
    void (*clock)(void *core, struct pins *pins, uint64_t fall, uint64_t rise);
};

#ifdef __cplusplus
}
#endif

#endif
