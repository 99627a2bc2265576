// The core behind a UART. Bus 0 is the master bus, and bus n + 1 is the AP bus of port n. The
// computer at the other end of the line acts as every AP, so there is no host link. With GVT_UNIT it
// acts as every host, and bus n + 1 is the host bus of port n.
`default_nettype none

module prn_serial_top #(
    parameter PORTS        = 4,
    parameter DATA_W       = 32,
    parameter TAG_W        = 32,
    parameter COMPONENTS   = 8,
    parameter NETWORK      = 0,
    parameter TREES        = 1,
    parameter ALU_STAGES   = 1,
    parameter EXTRA_STAGES = 0,
    parameter DIVISOR      = 16,   // Clocks in a bit on the line, at least 4
    parameter GROUP        = 4,    // Buses that share a link of prn_bus_chain
    parameter RADIX        = 2,
    parameter LANES        = 1,
    parameter OPERATIONS   = 255,
    parameter TIMER        = 1,
    parameter LUT_RAM      = 0,
    parameter GVT_UNIT     = 0,
    parameter COUNT_W      = 16
) (
    input  wire i_clk,
    input  wire i_reset,   // For at least 4 clocks
    input  wire i_rx,
    output wire o_tx,
    // A clock each, for status lights
    output wire o_intact,  // A frame has arrived
    output wire o_damaged  // One has been thrown away
);
    localparam BUSES = PORTS + 1;

    wire [BUSES-1:0] bus_valid, bus_write, bus_ready;
    wire [8*BUSES-1:0] bus_addr;
    wire [32*BUSES-1:0] bus_wdata, bus_rdata;

    prn_serial_link #(
        .BUSES  (BUSES),
        .DIVISOR(DIVISOR),
        .GROUP  (GROUP)
    ) link (
        .i_clk    (i_clk),
        .i_reset  (i_reset),
        .i_rx     (i_rx),
        .o_tx     (o_tx),
        .o_intact (o_intact),
        .o_damaged(o_damaged),
        .o_valid  (bus_valid),
        .o_write  (bus_write),
        .o_addr   (bus_addr),
        .o_wdata  (bus_wdata),
        .i_ready  (bus_ready),
        .i_rdata  (bus_rdata)
    );

    wire [PORTS-1:0] ap_ready, host_ready, unused_wake, unused_host_fresh;
    wire [32*PORTS-1:0] ap_rdata, host_rdata;
    wire unused_steady;

    // The core listens to only one of each port's two buses.
    assign bus_ready[BUSES-1:1] = GVT_UNIT != 0 ? host_ready : ap_ready;
    assign bus_rdata[32*BUSES-1:32] = GVT_UNIT != 0 ? host_rdata : ap_rdata;

    prn_core #(
        .PORTS        (PORTS),
        .DATA_W       (DATA_W),
        .TAG_W        (TAG_W),
        .COMPONENTS   (COMPONENTS),
        .NETWORK      (NETWORK),
        .TREES        (TREES),
        .ALU_STAGES   (ALU_STAGES),
        .EXTRA_STAGES (EXTRA_STAGES),
        .EARLY_ADDRESS(1),
        .HOST_LINK    (0),
        .RADIX        (RADIX),
        .LANES        (LANES),
        .OPERATIONS   (OPERATIONS),
        .TIMER        (TIMER),
        .LUT_RAM      (LUT_RAM),
        .GVT_UNIT     (GVT_UNIT),
        .COUNT_W      (COUNT_W)
    ) core (
        .i_clk         (i_clk),
        .i_reset       (i_reset),
        .i_ap_valid    (bus_valid[BUSES-1:1]),
        .i_ap_write    (bus_write[BUSES-1:1]),
        .i_ap_addr     (bus_addr[8*BUSES-1:8]),
        .i_ap_wdata    (bus_wdata[32*BUSES-1:32]),
        .o_ap_ready    (ap_ready),
        .o_ap_rdata    (ap_rdata),
        .o_ap_wake     (unused_wake),
        .i_host_valid  (bus_valid[BUSES-1:1]),
        .i_host_write  (bus_write[BUSES-1:1]),
        .i_host_addr   (bus_addr[8*BUSES-1:8]),
        .i_host_wdata  (bus_wdata[32*BUSES-1:32]),
        .o_host_ready  (host_ready),
        .o_host_rdata  (host_rdata),
        .o_host_fresh  (unused_host_fresh),
        .i_master_valid(bus_valid[0]),
        .i_master_write(bus_write[0]),
        .i_master_addr (bus_addr[7:0]),
        .i_master_wdata(bus_wdata[31:0]),
        .o_master_ready(bus_ready[0]),
        .o_master_rdata(bus_rdata[31:0]),
        .o_steady      (unused_steady),
        .i_skipped     (32'd0)
    );

    // As in prn_core. A frame names a bus in one byte, so further ports would shadow the first.
    generate
        if (PORTS > 254 || DIVISOR < 4 || GROUP < 1) begin : g_refuse
            prn_serial_top_has_a_parameter_out_of_range refused ();
        end
    endgenerate
endmodule

`default_nettype wire
