// The target-specific network (Pancerella 5.6): TREES trees, whose leaves each pass a port's value
// or the identity, by a mask for each target and component. Target t gets tree t % TREES in turn
// t / TREES. With a tree for every port this is Figure 5.9.
`default_nettype none

module prn_target_network #(
    parameter PORTS       = 4,
    parameter DATA_W      = 64,
    parameter TAG_W       = 64,
    parameter TREES       = 1,
    parameter TURN_W      = 2,
    parameter ALU_STAGES  = 1,
    parameter READ_STAGES = 0,
    parameter RADIX       = 2,
    parameter OPERATIONS  = 255
) (
    input  wire                            i_clk,
    input  wire                            i_reset,
    // The master: one word of a mask for the next program
    input  wire                            i_write,
    input  wire [                     9:0] i_write_target,
    input  wire [                     2:0] i_write_component,
    input  wire [                     4:0] i_write_word,
    input  wire [                    31:0] i_write_mask,
    input  wire                            i_start,
    // The sequencer, 1 + READ_STAGES cycles ahead of the values
    input  wire [              TURN_W-1:0] i_turn,
    input  wire [                     2:0] i_component,
    // The values
    input  wire [                     2:0] i_op,
    input  wire                            i_masked,           // Else every target reads all ports
    input  wire [PORTS*(DATA_W+TAG_W)-1:0] i_values,
    output wire [TREES*(DATA_W+TAG_W)-1:0] o_results
);
    localparam VALUE_W = DATA_W + TAG_W;

    wire [31:0] target = {22'd0, i_write_target};
    wire [31:0] write_turn = target / TREES;
    wire unused = &{write_turn, i_write_mask};  // Both in part

    genvar tree, word;
    generate
        for (tree = 0; tree < TREES; tree = tree + 1) begin : g_tree
            wire write = i_write && target < PORTS && target % TREES == tree;
            wire [PORTS-1:0] stored, mask;

            for (word = 0; 32 * word < PORTS; word = word + 1) begin : g_word
                localparam WIDTH = PORTS - 32 * word > 32 ? 32 : PORTS - 32 * word;

                prn_mask_store #(
                    .WIDTH(WIDTH),
                    .ROW_W(TURN_W + 3)
                ) store (
                    .i_clk(i_clk),
                    .i_reset(i_reset),
                    .i_write(write && i_write_word == word),
                    .i_write_row({write_turn[TURN_W-1:0], i_write_component}),
                    .i_write_mask(i_write_mask[WIDTH-1:0]),
                    .i_start(i_start),
                    .i_read_row({i_turn, i_component}),
                    .o_mask(stored[32*word+:WIDTH])
                );
            end

            prn_delay #(
                .WIDTH (PORTS),
                .STAGES(READ_STAGES)
            ) with_values (
                .i_clk  (i_clk),
                .i_reset(1'b0),
                .i_data (stored),
                .o_data (mask)
            );

            prn_tree #(
                .PORTS(PORTS),
                .DATA_W(DATA_W),
                .TAG_W(TAG_W),
                .ALU_STAGES(ALU_STAGES),
                .RADIX(RADIX),
                .OPERATIONS(OPERATIONS)
            ) reduction (
                .i_clk(i_clk),
                .i_op(i_op),
                .i_mask(i_masked ? mask : {PORTS{1'b1}}),
                .i_values(i_values),
                .o_value(o_results[VALUE_W*tree+:VALUE_W])
            );
        end
    endgenerate
endmodule

`default_nettype wire
