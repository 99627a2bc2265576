// A frame on the line becomes one access on the bus that it names, however long that bus waits.
module prn_serial_link_tb;
    `include "bench.vh"
    `include "bridge/line.vh"
    localparam BUSES = 3;

    wire [BUSES-1:0] valid, write;
    wire [8*BUSES-1:0] addr;
    wire [32*BUSES-1:0] wdata;
    reg [BUSES-1:0] ready = 0;
    reg [32*BUSES-1:0] sums = 0, due = 0;  // of each bus's writes, with their addresses
    reg [31:0] word;
    reg stuck = 0;
    integer each, chosen;

    prn_serial_link #(
        .BUSES  (BUSES),
        .DIVISOR(DIVISOR),
        .GROUP  (2)
    ) dut (
        .i_clk(clk),
        .i_reset(reset),
        .i_rx(rx),
        .o_tx(tx),
        .o_intact(intact),
        .o_damaged(damaged),
        .o_valid(valid),
        .o_write(write),
        .o_addr(addr),
        .o_wdata(wdata),
        .i_ready(ready),
        .i_rdata(sums)
    );

    always @(posedge clk) begin
        ready <= {BUSES{now % 3 == 0 && !stuck}};
        for (each = 0; each < BUSES; each = each + 1)
        if (!reset && valid[each] && write[each] && ready[each])
            sums[32*each+:32] <= sums[32*each+:32] + wdata[32*each+:32] + addr[8*each+:8];
    end

    initial begin
        repeat (4) tick;
        reset = 0;
        repeat (4) tick;
        repeat (12) begin
            chosen = below(BUSES);
            word   = below(0);
            request(WRITE, chosen[7:0], word[15:8], ~word, 1);
            request(WRITE, chosen[7:0], word[15:8], word, 0);
            due[32*chosen+:32] = due[32*chosen+:32] + word + word[15:8];
            expect_word(chosen[7:0], 0, due[32*chosen+:32]);
        end
        expect_word(BUSES, 0, 0);
        `EXPECT("no other bus is written", sums, due)
        stuck = 1;
        request(WRITE, 1, 0, 1, 0);
        `EXPECT("a write waits for its bus", valid, 3'b010)
        reset = 1;
        repeat (4) tick;
        `EXPECT("a reset withdraws it", valid, 3'b000)
        pass;
    end
endmodule
