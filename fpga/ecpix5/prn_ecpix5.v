// LambdaConcept's ECPIX-5 with an ECP5-5G 85F: the reduction network on Gigabit Ethernet.
//
// The MAC runs on the PHY's receive clock of 125 MHz, a byte at a time, and all behind it on half
// of that, a word at a time. The board's own oscillator only keeps time.
`default_nettype none

module prn_ecpix5 #(
    parameter        PORTS       = 16,
    parameter [31:0] IP_ADDRESS  = {8'd192, 8'd168, 8'd1, 8'd50},
    parameter [15:0] UDP_PORT    = 7776,
    parameter [47:0] MAC_ADDRESS = {16'h0270, IP_ADDRESS},         // Locally administered
    parameter        TICK_CLOCKS = 1000000                         // Of the oscillator, in 10 ms
) (
    input  wire       i_clk_100mhz,
    // RGMII, to a KSZ9031
    output wire       o_phy_reset_n,
    input  wire       i_rx_clk,
    input  wire       i_rx_control,
    input  wire [3:0] i_rx_data,
    output wire       o_tx_clk,
    output wire       o_tx_control,
    output wire [3:0] o_tx_data
);
    // Time. The PHY is reset for 2 ticks, and its clock gets as long again before anything uses it.

    reg [19:0] clocks = 0;
    reg [ 2:0] age = 0;
    reg ticking = 1'b0, phy_runs = 1'b0;
    wire tick_ends = clocks == TICK_CLOCKS[19:0] - 1'b1;

    always @(posedge i_clk_100mhz) begin
        clocks <= tick_ends ? 20'd0 : clocks + 1'b1;
        if (tick_ends) ticking <= !ticking;
        if (tick_ends && !age[2]) age <= age + 1'b1;
        if (age[1]) phy_runs <= 1'b1;
    end

    assign o_phy_reset_n = phy_runs;

    // Clocks and resets

    reg clk = 1'b0;
    always @(posedge i_rx_clk) clk <= !clk;

    wire line_runs, runs, ticked;
    reg line_reset = 1'b1, reset = 1'b1, ticked_before = 1'b0;

    prn_sync start_line (
        .i_clk  (i_rx_clk),
        .i_level(age[2]),
        .o_level(line_runs)
    );

    prn_sync start (
        .i_clk  (clk),
        .i_level(age[2]),
        .o_level(runs)
    );

    prn_sync tick (
        .i_clk  (clk),
        .i_level(ticking),
        .o_level(ticked)
    );

    always @(posedge i_rx_clk) line_reset <= !line_runs;
    always @(posedge clk) {reset, ticked_before} <= {!runs, ticked};

    // The PHY delays the clock that it sends, and expects the MAC to delay its own by 2 ns.
    wire tx_clk;

    ODDRX1F forward_clock (
        .SCLK(i_rx_clk),
        .D0  (1'b1),
        .D1  (1'b0),
        .Q   (tx_clk)
    );

    DELAYG #(
        .DEL_MODE ("SCLK_ALIGNED"),
        .DEL_VALUE(80)
    ) delay_clock (
        .A(tx_clk),
        .Z(o_tx_clk)
    );

    // The design

    wire rx_valid, rx_ready, rx_ended, rx_intact, tx_valid, tx_ready, tx_last;
    wire [31:0] rx_data, tx_data;
    wire [7:0] tx_bytes;

    prn_udp_stack stack (
        .i_line_clk(i_rx_clk),
        .i_line_reset(line_reset),
        .i_clk(clk),
        .i_reset(reset),
        .i_mac_address(MAC_ADDRESS),
        .i_ip_address(IP_ADDRESS),
        .i_udp_port(UDP_PORT),
        .i_rgmii_control(i_rx_control),
        .i_rgmii_data(i_rx_data),
        .o_rgmii_control(o_tx_control),
        .o_rgmii_data(o_tx_data),
        .o_rx_valid(rx_valid),
        .i_rx_ready(rx_ready),
        .o_rx_data(rx_data),
        .o_rx_ended(rx_ended),
        .o_rx_intact(rx_intact),
        .i_tx_valid(tx_valid),
        .o_tx_ready(tx_ready),
        .i_tx_data(tx_data),
        .i_tx_last(tx_last),
        .i_tx_bytes(tx_bytes)
    );

    prn_server #(
        .PORTS(PORTS)
    ) server (
        .i_clk(clk),
        .i_reset(reset),
        .i_tick(ticked != ticked_before),
        .i_rx_valid(rx_valid),
        .o_rx_ready(rx_ready),
        .i_rx_data(rx_data),
        .i_rx_ended(rx_ended),
        .i_rx_intact(rx_intact),
        .o_tx_valid(tx_valid),
        .i_tx_ready(tx_ready),
        .o_tx_data(tx_data),
        .o_tx_last(tx_last),
        .o_tx_bytes(tx_bytes)
    );
endmodule

`default_nettype wire
