// A board's reset and its status lights. It relies on flip-flops holding their initial values after
// configuration.
`default_nettype none

module prn_reset_and_lights (
    input  wire       i_clk,
    input  wire       i_run,      // The PLL is locked, and nobody presses reset
    output wire       o_reset,
    input  wire       i_intact,   // A clock for each frame that arrives
    input  wire       i_damaged,  // A clock for each that is thrown away
    output wire [3:0] o_led       // Out of reset, heartbeat, intact frame, damaged frame
);
    wire run;
    prn_sync synchroniser (
        .i_clk  (i_clk),
        .i_level(i_run),
        .o_level(run)
    );

    // Long enough for an iCE40's block RAM, which is not ready until 3 us after configuration.
    reg [8:0] settling = 9'd0;
    reg running = 1'b0;
    reg reset = 1'b1;  // A copy that no pin draws to the edge of the chip, since it must reach all of it
    always @(posedge i_clk) begin
        if (!run) settling <= 9'd0;
        else if (!settling[8]) settling <= settling + 1'b1;
        running <= settling[8];
        reset   <= !running;
    end
    assign o_reset = reset;

    // What happens in one period of 2^22 clocks shows through the next, long enough to see.
    reg [25:0] ticks = 26'd0;
    reg [1:0] seen = 2'b00, shown = 2'b00;
    reg period_ends = 1'b0;
    always @(posedge i_clk) begin
        ticks <= ticks + 1'b1;
        period_ends <= &ticks[21:0];
        seen <= running ? {i_damaged, i_intact} | (period_ends ? 2'b00 : seen) : 2'b00;
        if (period_ends) shown <= seen;
    end

    assign o_led = {shown, ticks[25], running};
endmodule

`default_nettype wire
