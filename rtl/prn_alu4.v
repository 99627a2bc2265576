// A node of radix 4. In one minor cycle it gives what two levels of prn_alu give in two.
// It compares all six pairs side by side, so only the selection is longer than prn_alu's.
`default_nettype none

module prn_alu4 #(
    parameter DATA_W     = 64,
    parameter TAG_W      = 64,
    parameter OPERATIONS = 255  // See prn_decode
) (
    input  wire                        i_clk,
    // From the children, the leftmost in the lowest bits. Its operation is the one performed.
    input  wire [                11:0] i_ops,
    input  wire [4*(DATA_W+TAG_W)-1:0] i_values,
    // To the parent
    output reg  [                 2:0] o_op,
    output reg  [    DATA_W+TAG_W-1:0] o_value
);
    localparam VALUE_W = DATA_W + TAG_W;

    wire selective, is_max, is_signed, is_sum, is_and, is_or, is_xor;

    prn_decode #(
        .OPERATIONS(OPERATIONS)
    ) decode (
        .i_op(i_ops[2:0]),
        .o_selective(selective),
        .o_max(is_max),
        .o_signed(is_signed),
        .o_sum(is_sum),
        .o_and(is_and),
        .o_or(is_or),
        .o_xor(is_xor)
    );

    // Pair n is of the children LEFT[2n+:2] and RIGHT[2n+:2]. The first four cross the middle.
    localparam [11:0] LEFT = {2'd2, 2'd0, 2'd1, 2'd1, 2'd0, 2'd0};
    localparam [11:0] RIGHT = {2'd3, 2'd1, 2'd3, 2'd2, 2'd3, 2'd2};

    wire [5:0] right_wins;

    genvar pair;
    generate
        for (pair = 0; pair < 6; pair = pair + 1) begin : g_pair
            prn_compare #(
                .DATA_W(DATA_W),
                .TAG_W (TAG_W)
            ) compare (
                .i_selective(selective),
                .i_max(is_max),
                .i_signed(is_signed),
                .i_left(i_values[VALUE_W*LEFT[2*pair+:2]+:VALUE_W]),
                .i_right(i_values[VALUE_W*RIGHT[2*pair+:2]+:VALUE_W]),
                .o_right_wins(right_wins[pair])
            );
        end
    endgenerate

    wire [DATA_W-1:0] a, b, c, d;
    wire [TAG_W-2:0] a_tag, b_tag, c_tag, d_tag;
    wire [3:0] flags;

    assign {d, flags[3], d_tag, c, flags[2], c_tag, b, flags[1], b_tag, a, flags[0], a_tag} = i_values;

    // Each half has a winner, and the pair of those two decides.
    wire b_wins = right_wins[4], d_wins = right_wins[5];
    wire right_half_wins = right_wins[{1'b0, b_wins, d_wins}];
    wire [DATA_W-1:0] best = right_half_wins ? (d_wins ? d : c) : b_wins ? b : a;
    wire [TAG_W-2:0] tag = right_half_wins ? (d_wins ? d_tag : c_tag) : b_wins ? b_tag : a_tag;
    wire error = |flags || i_ops != {4{i_ops[2:0]}};

    reg [DATA_W-1:0] data;
    always @* begin
        if (is_sum) data = a + b + c + d;
        else if (is_and) data = a & b & c & d;
        else if (is_or) data = a | b | c | d;
        else if (is_xor) data = a ^ b ^ c ^ d;
        else data = best;
    end

    always @(posedge i_clk) {o_op, o_value} <= {i_ops[2:0], data, error, tag};
endmodule

`default_nettype wire
