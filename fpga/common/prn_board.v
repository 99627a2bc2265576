// What a board without CPUs has between its PLL and its pins: a reset, status lights and the core
// behind a UART.
`default_nettype none

module prn_board #(
    parameter PORTS        = 4,
    parameter DATA_W       = 32,
    parameter TAG_W        = 32,
    parameter NETWORK      = 0,
    parameter TREES        = 1,
    parameter ALU_STAGES   = 1,
    parameter EXTRA_STAGES = 0,
    parameter DIVISOR      = 16,
    parameter GROUP        = 4,
    parameter COMPONENTS   = 8,
    parameter RADIX        = 2,
    parameter LANES        = 1,
    parameter OPERATIONS   = 255,
    parameter TIMER        = 1,
    parameter LUT_RAM      = 0,
    parameter GVT_UNIT     = 0
) (
    input  wire       i_clk,
    input  wire       i_run,  // The PLL is locked, and nobody presses reset
    input  wire       i_rx,
    output wire       o_tx,
    output wire [3:0] o_led   // Out of reset, heartbeat, intact frame, damaged frame
);
    wire reset, intact, damaged;

    prn_reset_and_lights reset_and_lights (
        .i_clk    (i_clk),
        .i_run    (i_run),
        .o_reset  (reset),
        .i_intact (intact),
        .i_damaged(damaged),
        .o_led    (o_led)
    );

    prn_serial_top #(
        .PORTS       (PORTS),
        .DATA_W      (DATA_W),
        .TAG_W       (TAG_W),
        .NETWORK     (NETWORK),
        .TREES       (TREES),
        .ALU_STAGES  (ALU_STAGES),
        .EXTRA_STAGES(EXTRA_STAGES),
        .DIVISOR     (DIVISOR),
        .GROUP       (GROUP),
        .COMPONENTS  (COMPONENTS),
        .RADIX       (RADIX),
        .LANES       (LANES),
        .OPERATIONS  (OPERATIONS),
        .TIMER       (TIMER),
        .LUT_RAM     (LUT_RAM),
        .GVT_UNIT    (GVT_UNIT)
    ) network (
        .i_clk    (i_clk),
        .i_reset  (reset),
        .i_rx     (i_rx),
        .o_tx     (o_tx),
        .o_intact (intact),
        .o_damaged(damaged)
    );
endmodule

`default_nettype wire
