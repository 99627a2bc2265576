// A tree reduces the ports in its mask, takes new values in every cycle, and is log n deep.
module prn_tree_tb #(
    parameter PORTS = 5,
    parameter DATA_W = 16,
    parameter TAG_W = 16,
    parameter ALU_STAGES = 1,
    parameter RADIX = 2
);
    `include "bench.vh"
    `include "ports.vh"

    localparam DEPTH = ALU_STAGES * levels(RADIX);

    reg [2:0] op;
    reg [PORTS-1:0] mask;
    reg [PORTS*VALUE_W-1:0] values;
    wire [VALUE_W-1:0] result;
    reg [VALUE_W-1:0] expected[0:499];

    prn_tree #(
        .PORTS(PORTS),
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .ALU_STAGES(ALU_STAGES),
        .RADIX(RADIX)
    ) dut (
        .i_clk(clk),
        .i_op(op),
        .i_mask(mask),
        .i_values(values),
        .o_value(result)
    );

    initial begin
        repeat (500) begin
            op = below(8);
            mask = below(0);
            values = any_values(4 * PORTS);
            expected[now] = reduce(op, mask, values);
            tick;
            if (now >= DEPTH) `EXPECT("the result is right", result, expected[now-DEPTH])
        end
        pass;
    end
endmodule
