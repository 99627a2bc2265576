// Three hosts pass messages, and tell the units of a core. The GVT that any of them reads is never too
// high and never falls, and once they rest it is exact and the core stands still. The counters are
// just wide enough for the messages in flight, and so wrap all the time.
module prn_unit_tb #(
    parameter DATA_W       = 40,
    parameter COMPONENTS   = 4,
    parameter NETWORK      = 0,
    parameter TREES        = 1,
    parameter EXTRA_STAGES = 2,
    parameter RADIX        = 2,
    parameter LANES        = 1
);
    `include "bench.vh"
    `include "bus.vh"

    localparam HOSTS = 3, MASTER = HOSTS, MESSAGES = 7;
    localparam [79:0] ORIGIN = (DATA_W > 32 ? 80'hffffff00 : 80'h100) << 16;

    reg reset = 1;
    reg [1:0] bus = 0;
    wire [HOSTS:0] readies;
    wire [32*HOSTS+31:0] rdatas;
    wire [HOSTS-1:0] fresh, unused_ready, unused_wake;
    wire [32*HOSTS-1:0] unused_rdata;
    wire steady;

    assign {ready, rdata} = {readies[bus], rdatas[32*bus+:32]};

    prn_core #(
        .PORTS(HOSTS),
        .DATA_W(DATA_W),
        .TAG_W(17),
        .COMPONENTS(COMPONENTS),
        .NETWORK(NETWORK),
        .TREES(TREES),
        .EXTRA_STAGES(EXTRA_STAGES),
        .RADIX(RADIX),
        .LANES(LANES),
        .GVT_UNIT(1),
        .COUNT_W(3)
    ) dut (
        .i_clk(clk),
        .i_reset(reset),
        .i_ap_valid({HOSTS{1'b0}}),
        .i_ap_write({HOSTS{1'b0}}),
        .i_ap_addr({HOSTS{8'd0}}),
        .i_ap_wdata({HOSTS{32'd0}}),
        .o_ap_ready(unused_ready),
        .o_ap_rdata(unused_rdata),
        .o_ap_wake(unused_wake),
        .i_host_valid({2'b00, valid} << bus),
        .i_host_write({HOSTS{write}}),
        .i_host_addr({HOSTS{addr}}),
        .i_host_wdata({HOSTS{wdata}}),
        .o_host_ready(readies[HOSTS-1:0]),
        .o_host_rdata(rdatas[32*HOSTS-1:0]),
        .o_host_fresh(fresh),
        .i_master_valid(valid && bus == MASTER),
        .i_master_write(write),
        .i_master_addr(addr),
        .i_master_wdata(wdata),
        .o_master_ready(readies[MASTER]),
        .o_master_rdata(rdatas[32*MASTER+:32]),
        .o_steady(steady),
        .i_skipped(32'd0)
    );

    // A stamp is {time, depth}.
    reg [79:0] clocks[0:HOSTS-1], last_gvt[0:HOSTS-1], stamps[0:MESSAGES-1], gvt, truth;
    reg [MESSAGES-1:0] flying = 0, colours = 0;
    reg [HOSTS-1:0] holding = 0, held = 0;
    integer index, message, turns = 0;

    function [79:0] after(input [79:0] stamp);
        after = one_in(2) ?
            stamp + below(2) : {stamp[79:16] + 64'd1 + below(9), 14'd0, 2'd3 & random_state[40:39]};
    endfunction

    task report(input [7:0] address, input [79:0] stamp, input [31:0] fields);
        begin
            put(`PRN_UNIT_TIME_HIGH, stamp[79:48]);
            put(`PRN_UNIT_TIME_LOW, stamp[47:16]);
            put(address, fields | stamp[15:0]);
        end
    endtask

    task hold_colour;
        begin
            get(`PRN_UNIT_COLOUR);
            if (!holding[bus]) turns = turns + (held[bus] != (rdata != 0));
            if (!holding[bus]) {holding[bus], held[bus]} = {1'b1, rdata != 0};
            `EXPECT("a host whose colour is open is left alone",
                    fresh[bus] && held[bus] == dut.open, 1'b0)
        end
    endtask

    task send;
        begin
            {flying[message], colours[message], holding[bus]} = {1'b1, held[bus], one_in(4)};
            stamps[message] = after(clocks[bus]);
            report(`PRN_UNIT_SENT, stamps[message], {2'b00, holding[bus], held[bus], 12'd1, 16'd0});
        end
    endtask

    task receive;
        begin
            if (stamps[message] < clocks[bus]) clocks[bus] = stamps[message];
            report(one_in(4) ? `PRN_UNIT_CLOCK_KEEP : `PRN_UNIT_CLOCK, clocks[bus],
                   colours[message] ? 32'h01000000 : 32'h00010000);
            flying[message] = 0;
        end
    endtask

    task read_gvt;
        begin
            get(`PRN_AP_LOCK);
            get(`PRN_UNIT_GVT + `PRN_WORD_DATA_HIGH);
            gvt[79:48] = rdata;
            get(`PRN_UNIT_GVT + `PRN_WORD_DATA_LOW);
            gvt[47:16] = rdata;
            get(`PRN_UNIT_GVT + `PRN_WORD_TAG_LOW);
            gvt[15:0] = rdata;

            truth = ~80'd0;
            for (index = 0; index < HOSTS; index = index + 1)
            if (clocks[index] < truth) truth = clocks[index];
            for (index = 0; index < MESSAGES; index = index + 1)
            if (flying[index] && stamps[index] < truth) truth = stamps[index];
            `EXPECT("GVT is never too high", gvt <= truth, 1'b1)
            `EXPECT("GVT never falls", gvt >= last_gvt[bus], 1'b1)
            last_gvt[bus] = gvt;
        end
    endtask

    task act;
        begin
            bus = below(HOSTS);
            message = below(MESSAGES);
            if (one_in(3)) read_gvt;
            else if (one_in(3)) begin
                clocks[bus] = after(after(clocks[bus]));
                report(`PRN_UNIT_CLOCK, clocks[bus], 0);
            end else if (flying[message]) receive;
            else if (holding[bus]) send;
            else hold_colour;
        end
    endtask

    task rest;
        begin
            for (message = 0; message < MESSAGES; message = message + 1)
            if (flying[message]) receive;
            for (bus = 0; bus < HOSTS; bus = bus + 1) put(`PRN_UNIT_HOLD, 0);
            holding = 0;
            repeat (100) tick;
            `EXPECT("an idle machine stands still", steady, 1'b1)
            for (bus = 0; bus < HOSTS; bus = bus + 1) begin
                read_gvt;
                `EXPECT("GVT arrives", gvt, truth)
            end
        end
    endtask

    // As the datasheet has it: a wait for the snapshot, the latency, and two cycles more.
    task a_clock_becomes_gvt_on_time;
        integer latency, cycle, phase, written, least, most;
        begin
            bus = MASTER;
            get(`PRN_MASTER_LATENCY);
            latency = rdata;
            cycle   = (COMPONENTS + LANES - 1) / LANES * (NETWORK == 1 ? (HOSTS + TREES - 1) / TREES : 1);
            for (bus = 1; bus < HOSTS; bus = bus + 1) report(`PRN_UNIT_CLOCK, ~80'd0, 0);
            {least, most} = {32'd1000, 32'd0};
            for (phase = 0; phase < cycle; phase = phase + 1) begin
                repeat (50) tick;
                bus = HOSTS - 1;
                get(`PRN_AP_LOCK);
                while (now % cycle != phase) tick;
                bus = 0;
                clocks[0] = clocks[0] + 80'h10000;
                report(`PRN_UNIT_CLOCK, clocks[0], 0);
                written = now;
                bus = HOSTS - 1;
                get(`PRN_AP_STATUS);
                while (!rdata[`PRN_COMPONENT_CLOCK]) get(`PRN_AP_STATUS);
                if (now - 1 - written < least) least = now - 1 - written;
                if (now - 1 - written > most) most = now - 1 - written;
            end
            `EXPECT("the soonest", least, 1 + latency + 2)
            `EXPECT("the latest", most, cycle + latency + 2)
        end
    endtask

    initial begin
        tick;
        {reset, bus} = MASTER;
        put(`PRN_MASTER_OPS, {1'b0, `PRN_OP_SUM, 1'b0, `PRN_OP_MIN, 1'b0, `PRN_OP_MIN});
        put(`PRN_MASTER_PROGRAM, COMPONENTS);
        repeat (30) tick;
        for (bus = 0; bus < HOSTS; bus = bus + 1) begin
            `EXPECT_READ("there is no GVT before a lock", `PRN_UNIT_GVT + `PRN_WORD_DATA_LOW, 0)
            `EXPECT_READ("the unit gives the width of its counters", `PRN_UNIT_COUNT, 3)
            put(`PRN_AP_JOIN, 1);
            put(`PRN_UNIT_COUNT, 0);
            {clocks[bus], last_gvt[bus]} = {ORIGIN, 80'd0};
            report(`PRN_UNIT_CLOCK, ORIGIN, 0);
        end
        repeat (6) begin
            rest;
            repeat (250) act;
        end
        rest;
        `EXPECT("epochs have come and gone", turns > 10, 1'b1)
        a_clock_becomes_gvt_on_time;
        pass;
    end
endmodule
