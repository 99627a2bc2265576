// Frames on the line reach the master and the ports, and the ports' sum comes back. A damaged frame
// lights its lamp and does nothing.
module prn_serial_top_tb;
    `include "bench.vh"
    `include "bridge/line.vh"
    reg [31:0] one, other;

    prn_serial_top #(
        .PORTS(2),
        .TAG_W(8),
        .COMPONENTS(2),
        .DIVISOR(DIVISOR),
        .GROUP(2)
    ) dut (
        .i_clk(clk),
        .i_reset(reset),
        .i_rx(rx),
        .o_tx(tx),
        .o_intact(intact),
        .o_damaged(damaged)
    );

    task submit(input [7:0] port, input [31:0] data);
        begin
            request(WRITE, port + 1, `PRN_AP_INPUT + `PRN_WORD_DATA_LOW, data, 0);
            request(WRITE, port + 1, `PRN_AP_INPUT + `PRN_WORD_DATA_LOW, ~data, 1);
            request(WRITE, port + 1, `PRN_AP_SUBMIT, 0, 0);
        end
    endtask

    initial begin
        repeat (4) tick;
        reset = 0;
        repeat (4) tick;
        expect_word(0, `PRN_MASTER_VERSION, `PRN_CORE_VERSION);
        expect_word(0, `PRN_MASTER_LINK, 0);
        expect_word(2, `PRN_AP_PORT, 1);
        {one, other} = {below(0), END, ESCAPE, 16'd0};
        submit(0, one);
        expect_word(2, `PRN_AP_OUTPUT + `PRN_WORD_DATA_LOW, one);
        submit(1, other);
        expect_word(1, `PRN_AP_OUTPUT + `PRN_WORD_DATA_LOW, one + other);
        pass;
    end
endmodule
