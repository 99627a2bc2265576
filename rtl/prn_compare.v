// Orders two values, each {data, tag}, as an operation does. The right one wins if a minimum or
// maximum prefers its data. In a tie, and under any other operation, it wins by a smaller tag.
// The top bit of a tag is the error flag, and takes no part.
`default_nettype none

module prn_compare #(
    parameter DATA_W = 64,
    parameter TAG_W  = 64
) (
    // The operation: see prn_decode
    input  wire                    i_selective,
    input  wire                    i_max,
    input  wire                    i_signed,
    input  wire [DATA_W+TAG_W-1:0] i_left,
    input  wire [DATA_W+TAG_W-1:0] i_right,
    output wire                    o_right_wins
);
    wire [DATA_W-1:0] left_data = i_left[TAG_W+:DATA_W], right_data = i_right[TAG_W+:DATA_W];
    wire [TAG_W-2:0] left_tag = i_left[TAG_W-2:0], right_tag = i_right[TAG_W-2:0];
    wire unused_flags = &{i_left[TAG_W-1], i_right[TAG_W-1]};

    // Data and tags are compared side by side, and the operation only corrects the outcome. That
    // keeps the carry chains short, and nothing in front of them.
    wire signs_differ = i_signed && left_data[DATA_W-1] != right_data[DATA_W-1];
    wire right_is_better = (right_data < left_data) ^ signs_differ ^ i_max;

    assign o_right_wins = i_selective && left_data != right_data ? right_is_better : right_tag < left_tag;
endmodule

`default_nettype wire
