// The ULX3S with an ECP5-85F, at 100 MHz. It has room for 32 ports of 32 + 32 bits.
`default_nettype none

module prn_ulx3s #(
    parameter PORTS   = 32,
    parameter WIDTH   = 32,  // Of data, and of a tag
    parameter NETWORK = 0,
    parameter TREES   = 1,
    parameter DIVISOR = 33   // 100 MHz / 3 Mbaud, 1% fast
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
        .MHZ(100)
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
        .ALU_STAGES  (2),
        .EXTRA_STAGES(3),
        .DIVISOR     (DIVISOR),
        .GROUP       (2)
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
