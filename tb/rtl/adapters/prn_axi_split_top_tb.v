// Each slave reaches only its own registers. Through each port a word goes from the host to the AP,
// into the network and back, and an AP is served while its host's write waits for room.
module prn_axi_split_top_tb #(
    parameter ASYNC = 1
);
    `include "bench.vh"
    `include "adapters/axi.vh"

    // The one master of the bench reaches slave `on`: the APs are 0 and 1, and the hosts 2 and 3.
    reg port = 0, at_host = 0;
    wire [1:0] on = {at_host, port};
    wire [3:0] writing = {3'd0, wvalid} << on, reading = {3'd0, arvalid} << on;
    wire [3:0] awreadies, wreadies, arreadies, bvalids, rvalids;
    wire [7:0] bresps, rresps;
    wire [127:0] rdatas;
    wire [1:0] wake, fresh;
    reg [31:0] sent, sum = 0;
    assign {awready, wready, arready} = {awreadies[on], wreadies[on], arreadies[on]};
    assign {bvalid, bresp} = {bvalids[on], bresps[2*on+:2]};
    assign {rvalid, rresp, rdata} = {rvalids[on], rresps[2*on+:2], rdatas[32*on+:32]};

    prn_axi_split_top #(
        .PORTS(2),
        .DATA_W(32),
        .TAG_W(8),
        .FIFO_DEPTH(2),
        .HOST_WORDS(1),
        .ASYNC(ASYNC)
    ) dut (
        .i_clk(core_clk),
        .i_reset(reset),
        .i_ap_aclk({2{clk}}),
        .i_ap_aresetn({2{!reset}}),
        .i_ap_awvalid(writing[0+:2]),
        .o_ap_awready(awreadies[0+:2]),
        .i_ap_awaddr({2{addr}}),
        .i_ap_wvalid(writing[0+:2]),
        .o_ap_wready(wreadies[0+:2]),
        .i_ap_wdata({2{wdata}}),
        .i_ap_wstrb(8'hff),
        .o_ap_bvalid(bvalids[0+:2]),
        .i_ap_bready({2{taking}}),
        .o_ap_bresp(bresps[0+:4]),
        .i_ap_arvalid(reading[0+:2]),
        .o_ap_arready(arreadies[0+:2]),
        .i_ap_araddr({2{addr}}),
        .o_ap_rvalid(rvalids[0+:2]),
        .i_ap_rready({2{taking}}),
        .o_ap_rdata(rdatas[0+:64]),
        .o_ap_rresp(rresps[0+:4]),
        .o_ap_wake(wake),
        .i_host_aclk({2{clk}}),
        .i_host_aresetn({2{!reset}}),
        .i_host_awvalid(writing[2+:2]),
        .o_host_awready(awreadies[2+:2]),
        .i_host_awaddr({2{addr}}),
        .i_host_wvalid(writing[2+:2]),
        .o_host_wready(wreadies[2+:2]),
        .i_host_wdata({2{wdata}}),
        .i_host_wstrb(8'hff),
        .o_host_bvalid(bvalids[2+:2]),
        .i_host_bready({2{taking}}),
        .o_host_bresp(bresps[2*2+:4]),
        .i_host_arvalid(reading[2+:2]),
        .o_host_arready(arreadies[2+:2]),
        .i_host_araddr({2{addr}}),
        .o_host_rvalid(rvalids[2+:2]),
        .i_host_rready({2{taking}}),
        .o_host_rdata(rdatas[32*2+:64]),
        .o_host_rresp(rresps[2*2+:4]),
        .o_host_fresh(fresh)
    );

    task put(input [1:0] bus, input [7:0] address, input [31:0] data);
        begin
            at_host = bus != AP;
            transact(WRITE, bus, address, data, OKAY);
        end
    endtask

    task get(input [1:0] bus, input [7:0] address);
        begin
            at_host = bus != AP;
            transact(READ, bus, address, 0, OKAY);
        end
    endtask

    task others_registers_are_out_of_reach;
        begin
            at_host = 0;
            transact(READ, HOST, `PRN_HOST_LOCK, 0, SLVERR);
            transact(READ, MASTER_BUS, `PRN_MASTER_VERSION, 0, SLVERR);
            at_host = 1;
            transact(READ, AP, `PRN_AP_STATUS, 0, SLVERR);
            transact(READ, MASTER_BUS, `PRN_MASTER_VERSION, 0, port ? SLVERR : OKAY);
        end
    endtask

    task relay;
        begin
            sent = below(0);
            sum  = sum + sent;
            put(AP, `PRN_AP_JOIN, 1);
            put(AP, `PRN_AP_WAKE, `PRN_STATUS_FIFO);
            put(HOST, `PRN_HOST_PUSH_LAST, sent);
            repeat (8) tick;
            `EXPECT("the AP is woken", wake, 2'b01 << port)
            get(AP, `PRN_AP_FIFO);
            put(AP, `PRN_AP_INPUT + `PRN_WORD_DATA_LOW, word);
            put(AP, `PRN_AP_SUBMIT, 0);
            repeat (20) tick;
            get(AP, `PRN_AP_OUTPUT + `PRN_WORD_DATA_LOW);
            put(AP, `PRN_AP_HOST, word);
            put(AP, `PRN_AP_PUBLISH, 0);
            repeat (8) tick;
            `EXPECT("the host is told", {wake, fresh}, {2'b00, 2'b01 << port})
            get(HOST, `PRN_HOST_LOCK);
            get(HOST, `PRN_HOST_WORDS);
            `EXPECT("it reads the reduction", word, sum)
        end
    endtask

    task the_ap_makes_room_for_a_write_that_waits;
        begin
            put(HOST, `PRN_HOST_PUSH_LAST, 1);
            put(HOST, `PRN_HOST_PUSH_LAST, 2);
            {wvalid, wdata} = {1'b1, 32'd3};
            while (!awready) tick;
            tick;
            wvalid = 0;
            repeat (16) tick;
            `EXPECT("the write waits", bvalid, 1'b0)
            for (sent = 1; sent <= 3; sent = sent + 1) begin
                get(AP, `PRN_AP_FIFO);
                `EXPECT("each word arrives", word, sent)
            end
        end
    endtask

    initial begin
        repeat (24) tick;
        reset = 0;
        put(MASTER_BUS, `PRN_MASTER_PROGRAM, 2);
        put(MASTER_BUS, `PRN_MASTER_SCOPES, 0);
        get(MASTER_BUS, `PRN_MASTER_VERSION);
        `EXPECT("the master answers", word, `PRN_CORE_VERSION)
        repeat (2) begin
            others_registers_are_out_of_reach;
            relay;
            the_ap_makes_room_for_a_write_that_waits;
            port = !port;
        end
        pass;
    end
endmodule
