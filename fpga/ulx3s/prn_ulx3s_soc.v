// The ULX3S with an ECP5-85F, at 45 MHz: four ports, each with a CPU that runs the firmware.
`default_nettype none

module prn_ulx3s_soc #(
    parameter DIVISOR = 15  // 45 MHz / 3 Mbaud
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
        .MHZ(45)
    ) pll (
        .i_clk_25mhz(i_clk_25mhz),
        .o_clk      (clk),
        .o_locked   (locked)
    );

    wire reset, intact, damaged;

    prn_reset_and_lights reset_and_lights (
        .i_clk    (clk),
        .i_run    (locked && !i_reset),
        .o_reset  (reset),
        .i_intact (intact),
        .i_damaged(damaged),
        .o_led    (o_led[3:0])
    );

    prn_soc #(
        .PORTS  (4),
        .DIVISOR(DIVISOR)
    ) soc (
        .i_clk    (clk),
        .i_reset  (reset),
        .i_rx     (i_rx),
        .o_tx     (o_tx),
        .o_intact (intact),
        .o_damaged(damaged),
        .o_halted (o_led[7:4])
    );

    assign o_wifi_gpio0 = 1'b1;  // As in prn_ulx3s
endmodule

`default_nettype wire
