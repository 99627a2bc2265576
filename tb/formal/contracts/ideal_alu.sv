// An ALU that is its own specification. It meets prn_alu's contract, which fixes every output bit,
// so it may stand in for prn_alu. The solver then has only a network's wiring left to check, and
// can do so for many ports at full width.
`include "prn_registers.vh"

module ideal_alu #(
    parameter DATA_W = 64,
    parameter TAG_W  = 64,
    parameter STAGES = 1,
    parameter OPERATIONS = 255
) (
    input  wire                    i_clk,
    input  wire [             2:0] i_left_op, i_right_op,
    input  wire [DATA_W+TAG_W-1:0] i_left, i_right,
    output wire [             2:0] o_op,
    output wire [DATA_W+TAG_W-1:0] o_value
);
    `include "prn_alu.svh"

    wire [DATA_W-1:0] data;
    wire [TAG_W-2:0] tag;
    wire flag;

    pair #(DATA_W, TAG_W) both (i_left_op, i_left, i_right, {data, flag, tag});

    // A line for each field, so that the solver need not cut them apart again.
    prn_delay #(3, STAGES) ops (i_clk, 1'b0, i_left_op, o_op);
    prn_delay #(DATA_W, STAGES) datas (i_clk, 1'b0, data, o_value[TAG_W+:DATA_W]);
    prn_delay #(1, STAGES) flags (i_clk, 1'b0, flag || i_left_op != i_right_op, o_value[TAG_W-1]);
    prn_delay #(TAG_W - 1, STAGES) tags (i_clk, 1'b0, tag, o_value[TAG_W-2:0]);
endmodule
