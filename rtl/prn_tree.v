// The pipelined tree. Takes a value from every port in every minor cycle, and gives their reduction
// ALU_STAGES cycles later for each of its ceil(log(PORTS)) levels, with the logarithm to the base
// RADIX. A port outside the mask gives the identity.
`default_nettype none

module prn_tree #(
    parameter PORTS      = 4,
    parameter DATA_W     = 64,
    parameter TAG_W      = 64,
    parameter ALU_STAGES = 1,
    parameter RADIX      = 2,   // 4 needs ALU_STAGES = 1
    parameter OPERATIONS = 255
) (
    input  wire                            i_clk,
    input  wire [                     2:0] i_op,
    input  wire [               PORTS-1:0] i_mask,
    input  wire [PORTS*(DATA_W+TAG_W)-1:0] i_values,
    output wire [        DATA_W+TAG_W-1:0] o_value
);
    localparam VALUE_W = DATA_W + TAG_W;
    localparam LEAVES = 1 << $clog2(PORTS);

    // Node 1 is the root, and the children of node n are 2n and 2n + 1. With radix 4, a node reads
    // its grandchildren instead. An odd level is left to the root, whose wires are the longest.
    wire [2:0] op[1:2*LEAVES-1];
    wire [VALUE_W-1:0] value[1:2*LEAVES-1];
    wire [VALUE_W-1:0] identity;

    prn_identity #(
        .DATA_W(DATA_W),
        .TAG_W (TAG_W)
    ) absent (
        .i_op(i_op),
        .o_value(identity)
    );

    genvar leaf, node;
    generate
        for (leaf = 0; leaf < LEAVES; leaf = leaf + 1) begin : g_leaf
            assign op[LEAVES+leaf] = i_op;
            if (leaf < PORTS) begin : g_port
                assign value[LEAVES+leaf] = i_mask[leaf] ? i_values[VALUE_W*leaf+:VALUE_W] : identity;
            end else begin : g_padding
                assign value[LEAVES+leaf] = identity;
            end
        end

        for (node = 1; node < LEAVES; node = node + 1) begin : g_node
            localparam HEIGHT = $clog2(LEAVES) - $clog2(node + 1) + 1;

            if (RADIX == 4 && HEIGHT % 2 == 0) begin : g_four
                prn_alu4 #(
                    .DATA_W(DATA_W),
                    .TAG_W(TAG_W),
                    .OPERATIONS(OPERATIONS)
                ) alu (
                    .i_clk(i_clk),
                    .i_ops({op[4*node+3], op[4*node+2], op[4*node+1], op[4*node]}),
                    .i_values({value[4*node+3], value[4*node+2], value[4*node+1], value[4*node]}),
                    .o_op(op[node]),
                    .o_value(value[node])
                );
            end else if (RADIX == 2 || node == 1) begin : g_two
                prn_alu #(
                    .DATA_W(DATA_W),
                    .TAG_W(TAG_W),
                    .STAGES(ALU_STAGES),
                    .OPERATIONS(OPERATIONS)
                ) alu (
                    .i_clk(i_clk),
                    .i_left_op(op[2*node]),
                    .i_left(value[2*node]),
                    .i_right_op(op[2*node+1]),
                    .i_right(value[2*node+1]),
                    .o_op(op[node]),
                    .o_value(value[node])
                );
            end else begin : g_passed_over
                assign {op[node], value[node]} = 0;
            end
        end
    endgenerate

    assign o_value = value[1];
endmodule

`default_nettype wire
