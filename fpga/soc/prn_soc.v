// The thesis's prototype on one chip: the network, and at each port a host link and an AP that runs
// the firmware. The hosts are at the other end of a UART. Bus 0 is the master bus, bus n + 1 is the
// host bus of port n, and the bus after those has the registers of the board itself.
`default_nettype none

module prn_soc #(
    parameter PORTS   = 4,  // 2 to 32
    parameter DIVISOR = 16
) (
    input  wire             i_clk,
    input  wire             i_reset,    // For at least 4 clocks
    input  wire             i_rx,
    output wire             o_tx,
    // For status lights
    output wire             o_intact,   // As in prn_serial_link
    output wire             o_damaged,
    output wire [PORTS-1:0] o_halted    // As in prn_soft_ap
);
    localparam BOARD = PORTS + 1, BUSES = PORTS + 2, GROUP = 3;
    localparam [7:0] CPU = 8'd0;  // Read: which CPU the APs are
    localparam [7:0] HALTED = 8'd1;  // Read: a bit for each AP that has halted
    localparam [7:0] RESTART = 8'd2;  // Write: resets the network and the APs
    localparam [31:0] PICORV32 = 32'd1;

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

    // A restart resets all but the link. It is over before the link's next access can begin.

    wire [7:0] board_addr = bus_addr[8*BOARD+:8];
    wire restart = bus_valid[BOARD] && bus_write[BOARD] && board_addr == RESTART;
    wire unused_board_wdata = &bus_wdata[32*BOARD+:32];
    reg [31:0] board_rdata;
    reg [3:0] resetting;
    wire reset = resetting[0];

    assign bus_ready[BOARD] = 1'b1;
    assign bus_rdata[32*BOARD+:32] = board_rdata;

    always @(posedge i_clk) begin
        resetting   <= i_reset || restart ? 4'b1111 : resetting >> 1;
        board_rdata <= 32'd0;
        if (board_addr == CPU) board_rdata <= PICORV32;
        if (board_addr == HALTED) board_rdata[PORTS-1:0] <= o_halted;
    end

    wire [PORTS-1:0] ap_valid, ap_write, ap_ready, ap_wake;
    wire [8*PORTS-1:0] ap_addr;
    wire [32*PORTS-1:0] ap_wdata, ap_rdata;

    genvar p;
    generate
        for (p = 0; p < PORTS; p = p + 1) begin : g_ap
            prn_soft_ap ap (
                .i_clk   (i_clk),
                .i_reset (reset),
                .o_halted(o_halted[p]),
                .o_valid (ap_valid[p]),
                .o_write (ap_write[p]),
                .o_addr  (ap_addr[8*p+:8]),
                .o_wdata (ap_wdata[32*p+:32]),
                .i_ready (ap_ready[p]),
                .i_rdata (ap_rdata[32*p+:32]),
                .i_wake  (ap_wake[p])
            );
        end
    endgenerate

    wire [PORTS-1:0] unused_host_fresh;
    wire unused_steady;

    prn_core #(
        .PORTS     (PORTS),
        .DATA_W    (32),
        .TAG_W     (32),
        .HOST_WORDS(32)
    ) core (
        .i_clk         (i_clk),
        .i_reset       (reset),
        .i_ap_valid    (ap_valid),
        .i_ap_write    (ap_write),
        .i_ap_addr     (ap_addr),
        .i_ap_wdata    (ap_wdata),
        .o_ap_ready    (ap_ready),
        .o_ap_rdata    (ap_rdata),
        .o_ap_wake     (ap_wake),
        .i_host_valid  (bus_valid[PORTS:1]),
        .i_host_write  (bus_write[PORTS:1]),
        .i_host_addr   (bus_addr[8+:8*PORTS]),
        .i_host_wdata  (bus_wdata[32+:32*PORTS]),
        .o_host_ready  (bus_ready[PORTS:1]),
        .o_host_rdata  (bus_rdata[32+:32*PORTS]),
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
endmodule

`default_nettype wire
