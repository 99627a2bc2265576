// Watches the vectors that leave a tree, and tells which half of the horizon is GVT. One of these
// serves all the GVT units that the tree feeds.
`default_nettype none
`include "prn_registers.vh"

module prn_earlier #(
    parameter DATA_W = 64,
    parameter TAG_W  = 64,
    parameter LANES  = 1
) (
    input  wire                            i_clk,
    input  wire [LANES*(DATA_W+TAG_W)-1:0] i_results,
    output reg                             o_transit_first  // In the cycle after a vector ends
);
    localparam DEPTH_W = 16, VALUE_W = DATA_W + TAG_W;

    wire [DATA_W+DEPTH_W-1:0] clock = {i_results[TAG_W+:DATA_W], i_results[DEPTH_W-1:0]};
    reg [DATA_W+DEPTH_W-1:0] transit;
    wire unused = &i_results;  // In part

    // The clock ends a vector. The transit comes beside it, or else just before.
    generate
        if (LANES > 1) begin : g_beside
            always @* transit = {i_results[VALUE_W+TAG_W+:DATA_W], i_results[VALUE_W+:DEPTH_W]};
        end else begin : g_before
            always @(posedge i_clk) transit <= clock;
        end
    endgenerate

    always @(posedge i_clk) o_transit_first <= transit < clock;
endmodule

`default_nettype wire
