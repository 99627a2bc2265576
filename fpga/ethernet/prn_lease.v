// Which run has the board. A run keeps it until it gives it up, or until it has been silent for
// TICKS ticks and another claims it.
//
// A claim must quote how many runs the board has had. So a claim that was delayed or repeated in
// the network cannot take the board for a run that is over.
`default_nettype none

module prn_lease #(
    parameter TICKS = 300
) (
    input  wire        i_clk,
    input  wire        i_reset,
    input  wire        i_tick,
    // A request
    input  wire [63:0] i_run,
    input  wire [31:0] i_quoted,
    input  wire        i_heard,
    input  wire        i_claim,
    input  wire        i_release,
    output wire        o_holds,      // i_run has the board
    output wire        o_granted,    // It has it from the next clock on
    output reg  [31:0] o_runs,
    output reg  [15:0] o_ticks_left
);
    reg held;
    reg [63:0] holder;

    assign o_holds   = held && holder == i_run;
    assign o_granted = i_claim && !o_holds && o_ticks_left == 0 && i_quoted == o_runs;

    always @(posedge i_clk) begin
        if (o_granted) holder <= i_run;

        if (i_reset) o_runs <= 0;
        else if (o_granted) o_runs <= o_runs + 1'b1;

        if (i_reset || i_release && o_holds) {held, o_ticks_left} <= 0;
        else if (o_granted || i_heard && o_holds) {held, o_ticks_left} <= {1'b1, TICKS[15:0]};
        else if (i_tick && o_ticks_left != 0) o_ticks_left <= o_ticks_left - 1'b1;
    end
endmodule

`default_nettype wire
