// A node of radix 4 gives what three binary ones would, and flags operations that differ.
module prn_alu4_tb #(
    parameter DATA_W = 64,
    parameter TAG_W = 64,
    parameter OPERATIONS = 255
);
    localparam PORTS = 4;

    `include "bench.vh"
    `include "ports.vh"

    reg [11:0] ops;
    reg [4*VALUE_W-1:0] values;
    reg [VALUE_W+2:0] expected;
    wire [2:0] op;
    wire [VALUE_W-1:0] value;

    prn_alu4 #(
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .OPERATIONS(OPERATIONS)
    ) dut (
        .i_clk(clk),
        .i_ops(ops),
        .i_values(values),
        .o_op(op),
        .o_value(value)
    );

    initial begin
        repeat (3000) begin
            ops = {4{any_op(OPERATIONS)}};
            if (one_in(8)) ops = ops ^ 12'd8 << below(9);
            values   = any_values(16);
            expected = {ops[2:0], reduce(ops[2:0], ALL_PORTS, values)};
            if (ops != {4{ops[2:0]}}) expected[TAG_W-1] = 1'b1;
            tick;
            `EXPECT("the result is right", {op, value}, expected)
        end
        pass;
    end
endmodule
