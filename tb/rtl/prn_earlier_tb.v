// The transit is first just when it is before the clock, by its time and then by its depth.
module prn_earlier_tb #(
    parameter LANES = 1
);
    `include "bench.vh"

    reg [LANES*28-1:0] results;
    reg [27:0] clock, transit;  // 8 bits of time, 4 that are no part of a stamp, and the depth
    wire transit_first;

    prn_earlier #(
        .DATA_W(8),
        .TAG_W (20),
        .LANES (LANES)
    ) dut (
        .i_clk(clk),
        .i_results(results),
        .o_transit_first(transit_first)
    );

    initial begin
        repeat (1000) begin
            clock   = below(0);
            transit = one_in(4) ? below(0) : clock ^ 1 << below(29);
            results = transit;
            if (LANES == 1) tick;
            results = {transit, clock};
            tick;
            `EXPECT("the earlier half is named", transit_first,
                    transit[27:20] < clock[27:20] ||
                    transit[27:20] == clock[27:20] && transit[15:0] < clock[15:0])
        end
        pass;
    end
endmodule
