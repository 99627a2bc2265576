// The core with a 68020 bus in front of each AP port. Everything else is as in prn_core.
`default_nettype none

module prn_top #(
    parameter PORTS        = 4,
    parameter DATA_W       = 64,
    parameter TAG_W        = 64,
    parameter COMPONENTS   = 8,
    parameter NETWORK      = 0,
    parameter TREES        = 1,
    parameter ALU_STAGES   = 1,
    parameter EXTRA_STAGES = 0,
    parameter HOST_LINK    = 1,
    parameter FIFO_DEPTH   = 256,
    parameter HOST_WORDS   = 64,
    parameter WAIT_STATES  = 0,    // Clocks added to every bus cycle
    parameter RADIX        = 2,
    parameter LANES        = 1,
    parameter OPERATIONS   = 255,
    parameter TIMER        = 1,
    parameter LUT_RAM      = 0,
    parameter GVT_UNIT     = 0,
    parameter COUNT_W      = 16
) (
    input  wire                i_clk,
    input  wire                i_reset,
    // The 68020s: see prn_m68k_bus
    input  wire [   PORTS-1:0] i_ap_as_n,
    input  wire [   PORTS-1:0] i_ap_ds_n,
    input  wire [   PORTS-1:0] i_ap_rw,
    input  wire [ 8*PORTS-1:0] i_ap_addr,
    input  wire [32*PORTS-1:0] i_ap_wdata,
    output wire [32*PORTS-1:0] o_ap_rdata,
    output wire [   PORTS-1:0] o_ap_dsack_n,
    output wire [   PORTS-1:0] o_ap_wake,
    // The hosts
    input  wire [   PORTS-1:0] i_host_valid,
    input  wire [   PORTS-1:0] i_host_write,
    input  wire [ 8*PORTS-1:0] i_host_addr,
    input  wire [32*PORTS-1:0] i_host_wdata,
    output wire [   PORTS-1:0] o_host_ready,
    output wire [32*PORTS-1:0] o_host_rdata,
    output wire [   PORTS-1:0] o_host_fresh,
    // The master
    input  wire                i_master_valid,
    input  wire                i_master_write,
    input  wire [         7:0] i_master_addr,
    input  wire [        31:0] i_master_wdata,
    output wire                o_master_ready,
    output wire [        31:0] o_master_rdata,
    // A simulator that skips idle time
    output wire                o_steady,
    input  wire [        31:0] i_skipped
);
    wire [PORTS-1:0] ap_valid, ap_write, ap_ready;

    genvar port;
    generate
        for (port = 0; port < PORTS; port = port + 1) begin : g_port
            prn_m68k_bus #(
                .WAIT_STATES(WAIT_STATES)
            ) bus (
                .i_clk    (i_clk),
                .i_reset  (i_reset),
                .i_as_n   (i_ap_as_n[port]),
                .i_ds_n   (i_ap_ds_n[port]),
                .i_rw     (i_ap_rw[port]),
                .i_addr   (i_ap_addr[8*port+:8]),
                .o_dsack_n(o_ap_dsack_n[port]),
                .o_valid  (ap_valid[port]),
                .o_write  (ap_write[port]),
                .i_ready  (ap_ready[port]),
                .i_wake   (o_ap_wake[port])
            );
        end
    endgenerate

    prn_core #(
        .PORTS       (PORTS),
        .DATA_W      (DATA_W),
        .TAG_W       (TAG_W),
        .COMPONENTS  (COMPONENTS),
        .NETWORK     (NETWORK),
        .TREES       (TREES),
        .ALU_STAGES  (ALU_STAGES),
        .EXTRA_STAGES(EXTRA_STAGES),
        .HOST_LINK   (HOST_LINK),
        .FIFO_DEPTH  (FIFO_DEPTH),
        .HOST_WORDS  (HOST_WORDS),
        .RADIX       (RADIX),
        .LANES       (LANES),
        .OPERATIONS  (OPERATIONS),
        .TIMER       (TIMER),
        .LUT_RAM     (LUT_RAM),
        .GVT_UNIT    (GVT_UNIT),
        .COUNT_W     (COUNT_W)
    ) core (
        .i_clk         (i_clk),
        .i_reset       (i_reset),
        .i_ap_valid    (ap_valid),
        .i_ap_write    (ap_write),
        .i_ap_addr     (i_ap_addr),
        .i_ap_wdata    (i_ap_wdata),
        .o_ap_ready    (ap_ready),
        .o_ap_rdata    (o_ap_rdata),
        .o_ap_wake     (o_ap_wake),
        .i_host_valid  (i_host_valid),
        .i_host_write  (i_host_write),
        .i_host_addr   (i_host_addr),
        .i_host_wdata  (i_host_wdata),
        .o_host_ready  (o_host_ready),
        .o_host_rdata  (o_host_rdata),
        .o_host_fresh  (o_host_fresh),
        .i_master_valid(i_master_valid),
        .i_master_write(i_master_write),
        .i_master_addr (i_master_addr),
        .i_master_wdata(i_master_wdata),
        .o_master_ready(o_master_ready),
        .o_master_rdata(o_master_rdata),
        .o_steady      (o_steady),
        .i_skipped     (i_skipped)
    );
endmodule

`default_nettype wire
