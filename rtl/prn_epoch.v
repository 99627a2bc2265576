// The epoch of all GVT units. It watches their COUNT component leave the network, and turns when one
// snapshot shows that no host holds the old colour, that all its messages have been received, and
// that some unit has a stamp to let go of. The turn retires the old epoch and opens its colour again.
`default_nettype none
`include "prn_registers.vh"

module prn_epoch #(
    parameter COUNT_W = 16
) (
    input  wire               i_clk,
    input  wire               i_reset,
    // The sequencer
    input  wire               i_start,
    input  wire               i_primed,
    input  wire [        3:0] i_size,
    input  wire               i_take,
    input  wire [        4:0] i_taken,
    input  wire               i_finish,
    input  wire [        4:0] i_finished,
    // The COUNT component, when it leaves the network
    input  wire               i_valid,
    input  wire [COUNT_W-1:0] i_sum,
    input  wire [        2:0] i_tag,
    // The units
    input  wire               i_reported,
    output reg                o_open,      // The colour of the open epoch
    output wire               o_steady     // Every report and turn is in every output
);
    localparam [31:0] OPEN = `PRN_COUNT_OPEN, LEFT = `PRN_COUNT_LEFT, IDLE = `PRN_COUNT_IDLE;

    reg drained, counted_open, finished;

    // Results in the pipeline are older than the last turn, and tell of an epoch already retired.
    wire is_current = counted_open == o_open;
    wire turns = finished && i_primed && i_size >= `PRN_UNIT_COMPONENTS && drained && is_current;

    always @(posedge i_clk) begin
        if (i_valid) begin
            drained <= i_sum == {COUNT_W{1'b0}} && (i_tag & (LEFT[2:0] | IDLE[2:0])) == LEFT[2:0];
            counted_open <= |(i_tag & OPEN[2:0]);
        end
        finished <= i_finish;
        o_open   <= !i_reset && !i_start && (o_open ^ turns);
    end

    // For a simulator that skips idle time: as a port follows a submitted vector

    reg waiting, in_flight;
    reg [4:0] ticket;

    assign o_steady = !waiting && !in_flight && !turns;

    always @(posedge i_clk) begin
        waiting <= !i_reset && !i_start && (i_reported || turns || waiting && !i_take);

        if (i_reset || i_start) in_flight <= 1'b0;
        else if (i_take && waiting) {in_flight, ticket} <= {1'b1, i_taken};
        else if (i_finish && i_finished == ticket) in_flight <= 1'b0;
    end
endmodule

`default_nettype wire
