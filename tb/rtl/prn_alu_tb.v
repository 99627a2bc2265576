// An ALU performs every operation, carries the right tag, and flags operations that differ.
module prn_alu_tb #(
    parameter DATA_W = 64,
    parameter TAG_W = 64,
    parameter STAGES = 1,
    parameter OPERATIONS = 255
);
    `include "bench.vh"
    `include "values.vh"

    reg [2:0] left_op, right_op;
    reg [VALUE_W-1:0] left, right;
    wire [2:0] op;
    wire [VALUE_W-1:0] value;
    reg [VALUE_W+2:0] expected[0:3999];

    prn_alu #(
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .STAGES(STAGES),
        .OPERATIONS(OPERATIONS)
    ) dut (
        .i_clk(clk),
        .i_left_op(left_op),
        .i_left(left),
        .i_right_op(right_op),
        .i_right(right),
        .o_op(op),
        .o_value(value)
    );

    initial begin
        repeat (4000) begin
            left_op  = any_op(OPERATIONS);
            right_op = left_op;
            if (one_in(8)) right_op = below(8);
            left  = any_value(8);
            right = any_value(8);
            if (one_in(2)) right = left ^ 1'b1 << below(VALUE_W);
            expected[now] = {left_op, combine(left_op, left, right)};
            if (left_op != right_op) expected[now][TAG_W-1] = 1'b1;
            tick;
            if (now >= STAGES) `EXPECT("the result is right", {op, value}, expected[now-STAGES])
        end
        pass;
    end
endmodule
