// The better data wins, and else the smaller tag. Every single bit can decide, except the flag.
module prn_compare_tb #(
    parameter DATA_W = 64,
    parameter TAG_W  = 64
);
    `include "bench.vh"
    `include "values.vh"

    reg [2:0] op;
    reg [VALUE_W-1:0] left, right;
    reg due;
    wire right_wins;
    integer differing;

    wire selective = op >= `PRN_OP_MIN && op <= `PRN_OP_SMAX;
    wire [DATA_W-1:0] a = left[TAG_W+:DATA_W], b = right[TAG_W+:DATA_W];

    prn_compare #(
        .DATA_W(DATA_W),
        .TAG_W (TAG_W)
    ) dut (
        .i_selective(selective),
        .i_max(op == `PRN_OP_MAX || op == `PRN_OP_SMAX),
        .i_signed(op == `PRN_OP_SMIN || op == `PRN_OP_SMAX),
        .i_left(left),
        .i_right(right),
        .o_right_wins(right_wins)
    );

    task check;
        begin
            tick;
            if (selective && a != b) due = combine(op, left, right) >> TAG_W == b;
            else due = right[TAG_W-2:0] < left[TAG_W-2:0];
            `EXPECT("the right one wins when it should", right_wins, due)
        end
    endtask

    initial begin
        for (differing = 0; differing < 8 * VALUE_W; differing = differing + 1) begin
            op = differing / VALUE_W;
            left = any_value(2);
            right = left ^ 1'b1 << differing % VALUE_W;
            check;
            {left, right} = {right, left};
            check;
            right = any_value(2);
            check;
        end
        pass;
    end
endmodule
