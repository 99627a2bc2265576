// One node of the tree. Combines two values, each {data, tag}, in STAGES minor cycles.
//
// A minimum or maximum carries the winner's tag. A tie, and any other operation, carries the
// smaller tag. The top bit of a tag is the error flag: it is left out of the comparison, ORed
// onward, and set when the two operations differ. The left one is then the one performed.
`default_nettype none

module prn_alu #(
    parameter DATA_W = 64,
    parameter TAG_W = 64,
    parameter STAGES = 1,  // 2 compares in one clock and selects in the next
    parameter OPERATIONS = 255  // See prn_decode
) (
    input  wire                    i_clk,
    // From the left child
    input  wire [             2:0] i_left_op,
    input  wire [DATA_W+TAG_W-1:0] i_left,
    // From the right child
    input  wire [             2:0] i_right_op,
    input  wire [DATA_W+TAG_W-1:0] i_right,
    // To the parent
    output reg  [             2:0] o_op,
    output reg  [DATA_W+TAG_W-1:0] o_value
);
    wire [DATA_W-1:0] left_data = i_left[TAG_W+:DATA_W], right_data = i_right[TAG_W+:DATA_W];
    wire [ TAG_W-2:0] left_tag = i_left[TAG_W-2:0], right_tag = i_right[TAG_W-2:0];

    wire selective, is_max, is_signed, is_sum, is_and, is_or, is_xor, right_wins;
    wire error = i_left[TAG_W-1] || i_right[TAG_W-1] || i_left_op != i_right_op;

    prn_decode #(
        .OPERATIONS(OPERATIONS)
    ) decode (
        .i_op(i_left_op),
        .o_selective(selective),
        .o_max(is_max),
        .o_signed(is_signed),
        .o_sum(is_sum),
        .o_and(is_and),
        .o_or(is_or),
        .o_xor(is_xor)
    );

    prn_compare #(
        .DATA_W(DATA_W),
        .TAG_W (TAG_W)
    ) compare (
        .i_selective(selective),
        .i_max(is_max),
        .i_signed(is_signed),
        .i_left(i_left),
        .i_right(i_right),
        .o_right_wins(right_wins)
    );

    reg [DATA_W-1:0] unless_right;
    always @* begin
        (* parallel_case *)
        case (1'b1)
            is_sum:  unless_right = left_data + right_data;
            is_and:  unless_right = left_data & right_data;
            is_or:   unless_right = left_data | right_data;
            is_xor:  unless_right = left_data ^ right_data;
            default: unless_right = left_data;
        endcase
    end

    generate
        if (STAGES == 1) begin : g_at_once
            always @(posedge i_clk) begin
                o_op <= i_left_op;
                o_value <= {
                    selective && right_wins ? right_data : unless_right,
                    error,
                    right_wins ? right_tag : left_tag
                };
            end
        end else begin : g_compare_then_select
            reg [2:0] op;
            reg [DATA_W-1:0] data_0, data_1;
            reg [TAG_W-2:0] tag_0, tag_1;
            reg which_data, which_tag, flag;

            always @(posedge i_clk) begin
                {op, flag} <= {i_left_op, error};
                {which_data, data_1, data_0} <= {selective && right_wins, right_data, unless_right};
                {which_tag, tag_1, tag_0} <= {right_wins, right_tag, left_tag};

                o_op <= op;
                o_value <= {which_data ? data_1 : data_0, flag, which_tag ? tag_1 : tag_0};
            end
        end
    endgenerate
endmodule

`default_nettype wire
