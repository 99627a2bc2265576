// Lets the computer at the other end of a UART read and write any of BUSES buses like the core's.
// prn_bridge has the requests and replies, and prn_bus_chain the timing of an access.
`default_nettype none

module prn_serial_link #(
    parameter BUSES   = 5,   // At most 255
    parameter DIVISOR = 16,  // Clocks in a bit on the line, at least 4
    parameter GROUP   = 4    // Buses that share a link of prn_bus_chain
) (
    input  wire                i_clk,
    input  wire                i_reset,    // For at least 4 clocks
    input  wire                i_rx,
    output wire                o_tx,
    // A clock each, for status lights
    output wire                o_intact,   // A frame has arrived
    output wire                o_damaged,  // One has been thrown away
    // The buses
    output wire [   BUSES-1:0] o_valid,
    output wire [   BUSES-1:0] o_write,
    output wire [ 8*BUSES-1:0] o_addr,
    output wire [32*BUSES-1:0] o_wdata,
    input  wire [   BUSES-1:0] i_ready,
    input  wire [32*BUSES-1:0] i_rdata
);
    wire in_valid, rx_valid, rx_end, rx_intact;
    wire [7:0] in_byte, rx_byte;

    prn_uart_rx #(
        .DIVISOR(DIVISOR)
    ) uart_rx (
        .i_clk  (i_clk),
        .i_reset(i_reset),
        .i_rx   (i_rx),
        .o_valid(in_valid),
        .o_byte (in_byte)
    );

    prn_frame_rx frame_rx (
        .i_clk   (i_clk),
        .i_reset (i_reset),
        .i_valid (in_valid),
        .i_byte  (in_byte),
        .o_valid (rx_valid),
        .o_byte  (rx_byte),
        .o_end   (rx_end),
        .o_intact(rx_intact)
    );

    assign o_intact  = rx_end && rx_intact;
    assign o_damaged = rx_end && !rx_intact;

    wire out_valid, out_ready, tx_valid, tx_last, tx_ready;
    wire [7:0] out_byte, tx_byte;

    prn_frame_tx frame_tx (
        .i_clk  (i_clk),
        .i_reset(i_reset),
        .i_valid(tx_valid),
        .i_byte (tx_byte),
        .i_last (tx_last),
        .o_ready(tx_ready),
        .o_valid(out_valid),
        .o_byte (out_byte),
        .i_ready(out_ready)
    );

    prn_uart_tx #(
        .DIVISOR(DIVISOR)
    ) uart_tx (
        .i_clk  (i_clk),
        .i_reset(i_reset),
        .i_valid(out_valid),
        .i_byte (out_byte),
        .o_ready(out_ready),
        .o_tx   (o_tx)
    );

    wire valid, write, done;
    wire [7:0] bus, addr;
    wire [31:0] wdata, rdata;

    prn_bridge bridge (
        .i_clk      (i_clk),
        .i_reset    (i_reset),
        .i_rx_valid (rx_valid),
        .i_rx_byte  (rx_byte),
        .i_rx_end   (rx_end),
        .i_rx_intact(rx_intact),
        .o_tx_valid (tx_valid),
        .o_tx_byte  (tx_byte),
        .o_tx_last  (tx_last),
        .i_tx_ready (tx_ready),
        .o_valid    (valid),
        .o_write    (write),
        .o_bus      (bus),
        .o_addr     (addr),
        .o_wdata    (wdata),
        .i_done     (done),
        .i_rdata    (rdata)
    );

    prn_bus_chain #(
        .BUSES(BUSES),
        .GROUP(GROUP)
    ) chain (
        .i_clk  (i_clk),
        .i_reset(i_reset),
        .i_valid(valid),
        .i_write(write),
        .i_bus  (bus),
        .i_addr (addr),
        .i_wdata(wdata),
        .o_done (done),
        .o_rdata(rdata),
        .o_valid(o_valid),
        .o_write(o_write),
        .o_addr (o_addr),
        .o_wdata(o_wdata),
        .i_ready(i_ready),
        .i_rdata(i_rdata)
    );
endmodule

`default_nettype wire
