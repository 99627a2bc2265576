// Whichever operations an ALU has, each of them is told apart from the others.
module prn_decode_tb #(
    parameter OPERATIONS = 255
);
    `include "bench.vh"

    reg [2:0] op;
    reg [6:0] due;
    wire [6:0] decoded;
    integer each;

    prn_decode #(
        .OPERATIONS(OPERATIONS)
    ) dut (
        .i_op(op),
        .o_selective(decoded[6]),
        .o_max(decoded[5]),
        .o_signed(decoded[4]),
        .o_sum(decoded[3]),
        .o_and(decoded[2]),
        .o_or(decoded[1]),
        .o_xor(decoded[0])
    );

    initial begin
        for (each = 0; each < 8; each = each + 1) begin
            op = each;
            case (op)
                `PRN_OP_MIN:  due = 7'b100_0000;
                `PRN_OP_MAX:  due = 7'b110_0000;
                `PRN_OP_SMIN: due = 7'b101_0000;
                `PRN_OP_SMAX: due = 7'b111_0000;
                `PRN_OP_SUM:  due = 7'b000_1000;
                `PRN_OP_AND:  due = 7'b000_0100;
                `PRN_OP_OR:   due = 7'b000_0010;
                `PRN_OP_XOR:  due = 7'b000_0001;
            endcase
            tick;
            if (OPERATIONS[op]) `EXPECT("an operation is decoded", decoded, due)
            else if (OPERATIONS == 1 << `PRN_OP_MIN)
                `EXPECT("one operation needs no decoder", decoded, 7'b100_0000)
        end
        pass;
    end
endmodule
