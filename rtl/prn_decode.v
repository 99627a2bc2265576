// Tells an ALU what an operation asks of it. OPERATIONS has a bit for each one that can come. An
// output that is the same for all of those is a constant, so the logic for the others is not built.
`default_nettype none
`include "prn_registers.vh"

module prn_decode #(
    parameter OPERATIONS = 255
) (
    input  wire [2:0] i_op,
    output wire       o_selective,  // A minimum or a maximum
    output wire       o_max,
    output wire       o_signed,
    output wire       o_sum,
    output wire       o_and,
    output wire       o_or,
    output wire       o_xor
);
    localparam [7:0] PRESENT = OPERATIONS[7:0];
    localparam [7:0] MAXIMA = 8'd1 << `PRN_OP_MAX | 8'd1 << `PRN_OP_SMAX;
    localparam [7:0] SIGNED = 8'd1 << `PRN_OP_SMIN | 8'd1 << `PRN_OP_SMAX;

    function is_one_of(input [7:0] set, input [2:0] code);
        is_one_of = (PRESENT & ~set) == 8'd0 || (PRESENT & set) != 8'd0 && set[code];
    endfunction

    assign o_selective = is_one_of(MAXIMA | SIGNED | 8'd1 << `PRN_OP_MIN, i_op);
    assign o_max = is_one_of(MAXIMA, i_op);
    assign o_signed = is_one_of(SIGNED, i_op);
    assign o_sum = is_one_of(8'd1 << `PRN_OP_SUM, i_op);
    assign o_and = is_one_of(8'd1 << `PRN_OP_AND, i_op);
    assign o_or = is_one_of(8'd1 << `PRN_OP_OR, i_op);
    assign o_xor = is_one_of(8'd1 << `PRN_OP_XOR, i_op);
endmodule

`default_nettype wire
