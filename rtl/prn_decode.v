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

    // No function, since Verilator would then give each ALU its own copy of the code.
    `define PRN_ONE_OF(set) \
        ((PRESENT & ~(set)) == 8'd0 || (PRESENT & (set)) != 8'd0 && ((set) & 8'd1 << i_op) != 8'd0)

    assign o_selective = `PRN_ONE_OF(MAXIMA | SIGNED | 8'd1 << `PRN_OP_MIN);
    assign o_max = `PRN_ONE_OF(MAXIMA);
    assign o_signed = `PRN_ONE_OF(SIGNED);
    assign o_sum = `PRN_ONE_OF(8'd1 << `PRN_OP_SUM);
    assign o_and = `PRN_ONE_OF(8'd1 << `PRN_OP_AND);
    assign o_or = `PRN_ONE_OF(8'd1 << `PRN_OP_OR);
    assign o_xor = `PRN_ONE_OF(8'd1 << `PRN_OP_XOR);
endmodule

`undef PRN_ONE_OF
`default_nettype wire
