// The ULX3S with an ECP5-85F, by default at 100 MHz. It has room for 32 ports of 32 + 32 bits.
`default_nettype none

module prn_ulx3s #(
    parameter PORTS = 32,
    parameter WIDTH = 32,  // Of data, and of a tag
    parameter NETWORK = 0,
    parameter TREES = 1,
    parameter DIVISOR = 33,  // MHZ / 3 Mbaud, within 2%
    parameter MHZ = 100,
    parameter ALU_STAGES = 2,
    parameter EXTRA_STAGES = 3,
    parameter COMPONENTS = 8,
    parameter RADIX = 2,
    parameter LANES = 1,
    parameter OPERATIONS = 255,
    parameter TIMER = 1,
    parameter LUT_RAM = 0,
    parameter GVT_UNIT = 0
) (
    input  wire       i_clk_25mhz,
    input  wire       i_reset,
    input  wire       i_rx,
    output wire       o_tx,
    output wire [7:0] o_led,
    output wire       o_wifi_gpio0
);
    wire clk, locked;

    prn_ulx3s_pll #(
        .MHZ(MHZ)
    ) pll (
        .i_clk_25mhz(i_clk_25mhz),
        .o_clk      (clk),
        .o_locked   (locked)
    );

    prn_board #(
        .PORTS       (PORTS),
        .DATA_W      (WIDTH),
        .TAG_W       (WIDTH),
        .NETWORK     (NETWORK),
        .TREES       (TREES),
        .ALU_STAGES  (ALU_STAGES),
        .EXTRA_STAGES(EXTRA_STAGES),
        .DIVISOR     (DIVISOR),
        .GROUP       (2),
        .COMPONENTS  (COMPONENTS),
        .RADIX       (RADIX),
        .LANES       (LANES),
        .OPERATIONS  (OPERATIONS),
        .TIMER       (TIMER),
        .LUT_RAM     (LUT_RAM),
        .GVT_UNIT    (GVT_UNIT)
    ) board (
        .i_clk(clk),
        .i_run(locked && !i_reset),
        .i_rx (i_rx),
        .o_tx (o_tx),
        .o_led(o_led[3:0])
    );

    assign o_led[7:4]   = 4'd0;
    // Low, it would ask the board's ESP32 to take over and load a bitstream of its own.
    assign o_wifi_gpio0 = 1'b1;
endmodule

`default_nettype wire
