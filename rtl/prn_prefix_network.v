// A cheap stand-in for the target-specific network, for ports in a topological order. The ports
// form groups, one for each strongly connected component. A target reads from port 0 to the end of
// its group (a prefix), from the start of its group to the last port (a suffix), or all ports.
//
// A suffix is a prefix of the mirrored ports, and all ports are the prefix of a single group. The
// results come one minor cycle later than a tree's.
`default_nettype none
`include "prn_registers.vh"

module prn_prefix_network #(
    parameter PORTS       = 4,
    parameter DATA_W      = 64,
    parameter TAG_W       = 64,
    parameter ALU_STAGES  = 1,
    parameter READ_STAGES = 0,
    parameter OPERATIONS  = 255
) (
    input  wire                            i_clk,
    input  wire                            i_reset,
    // The master: one word of the next program's group ends
    input  wire                            i_write,
    input  wire [                     4:0] i_write_word,
    input  wire [                    31:0] i_write_ends,
    input  wire                            i_start,
    // The sequencer, 1 + READ_STAGES cycles ahead of the values
    input  wire [                     1:0] i_scope,
    // The values
    input  wire [                     2:0] i_op,
    input  wire [PORTS*(DATA_W+TAG_W)-1:0] i_values,
    output reg  [PORTS*(DATA_W+TAG_W)-1:0] o_results
);
    localparam VALUE_W = DATA_W + TAG_W;
    localparam LEVELS = $clog2(PORTS);
    localparam GAPS = PORTS - 1;

    function [PORTS*VALUE_W-1:0] mirror(input [PORTS*VALUE_W-1:0] values);
        integer p;
        for (p = 0; p < PORTS; p = p + 1)
        mirror[VALUE_W*p+:VALUE_W] = values[VALUE_W*(PORTS-1-p)+:VALUE_W];
    endfunction

    // Gives each port the prefix at the end of its group, in hops that double.
    function [PORTS*VALUE_W-1:0] spread(input [PORTS*VALUE_W-1:0] prefixes, input [GAPS-1:0] joins);
        integer hop, p;
        reg [GAPS-1:0] reaches;  // Port p + hop is in port p's group
        begin
            spread  = prefixes;
            reaches = joins;
            for (hop = 1; hop < PORTS; hop = 2 * hop) begin
                for (p = 0; p + hop < PORTS; p = p + 1)
                if (reaches[p]) spread[VALUE_W*p+:VALUE_W] = spread[VALUE_W*(p+hop)+:VALUE_W];
                reaches = reaches & reaches >> hop;
            end
        end
    endfunction

    // Bit p of these stands between ports p and p + 1. The last port always ends a group.
    reg [GAPS-1:0] next_ends, ends;
    wire [GAPS-1:0] joins, scanned_joins;

    genvar gap;
    generate
        for (gap = 0; gap < GAPS; gap = gap + 1) begin : g_gap
            localparam WORD = gap / 32;

            always @(posedge i_clk) begin
                if (i_reset) next_ends[gap] <= 1'b0;
                else if (i_write && i_write_word == WORD[4:0])
                    next_ends[gap] <= i_write_ends[gap%32];
            end

            assign joins[gap] = !(i_scope == `PRN_SCOPE_PREFIX && ends[gap] ||
                                  i_scope == `PRN_SCOPE_SUFFIX && ends[GAPS-1-gap]);
        end
    endgenerate

    wire unused = &i_write_ends;  // In part

    always @(posedge i_clk) begin
        if (i_reset) ends <= 0;
        else if (i_start) ends <= next_ends;
    end

    wire suffix, scanned_suffix;
    wire [PORTS*VALUE_W-1:0] prefixes;
    wire [PORTS*VALUE_W-1:0] results = spread(prefixes, scanned_joins);

    prn_delay #(
        .WIDTH (1),
        .STAGES(1 + READ_STAGES)
    ) with_values (
        .i_clk  (i_clk),
        .i_reset(1'b0),
        .i_data (i_scope == `PRN_SCOPE_SUFFIX),
        .o_data (suffix)
    );

    prn_scan #(
        .PORTS(PORTS),
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .ALU_STAGES(ALU_STAGES),
        .OPERATIONS(OPERATIONS)
    ) scan (
        .i_clk(i_clk),
        .i_op(i_op),
        .i_values(suffix ? mirror(i_values) : i_values),
        .o_prefixes(prefixes)
    );

    prn_delay #(
        .WIDTH (1 + GAPS),
        .STAGES(1 + READ_STAGES + LEVELS * ALU_STAGES)
    ) with_prefixes (
        .i_clk  (i_clk),
        .i_reset(1'b0),
        .i_data ({i_scope == `PRN_SCOPE_SUFFIX, joins}),
        .o_data ({scanned_suffix, scanned_joins})
    );

    always @(posedge i_clk) o_results <= scanned_suffix ? mirror(results) : results;
endmodule

`default_nettype wire
