// Programmed afresh while it runs, the whole core gives each port the reduction that it asked for,
// after (m - 1) + log n minor cycles and any added stages. A port that is silent counts for nothing.
module prn_core_tb #(
    parameter PORTS = 3,
    parameter DATA_W = 32,
    parameter TAG_W = 32,
    parameter NETWORK = 0,
    parameter TREES = 1,
    parameter ALU_STAGES = 1,
    parameter EXTRA_STAGES = 0,
    parameter COMPONENTS = 8,
    parameter RADIX = 2,
    parameter LANES = 1,
    parameter OPERATIONS = 255,
    parameter TIMER = 1,
    parameter LUT_RAM = 0
);
    `include "bench.vh"
    `include "ports.vh"
    `include "bus.vh"

    localparam IS_TARGET = NETWORK == `PRN_NETWORK_TARGET;
    localparam IS_PREFIX = NETWORK == `PRN_NETWORK_PREFIX;
    localparam TURNS = IS_TARGET ? (PORTS + TREES - 1) / TREES : 1;
    localparam DEPTH = ALU_STAGES * levels(RADIX) + EXTRA_STAGES + IS_PREFIX;
    localparam MASTER = PORTS;

    // The one bus of the bench reaches the AP bus of port `on`, or the master bus.
    reg reset = 1;
    integer on = MASTER;
    wire [PORTS:0] valids = valid << on;
    wire [PORTS:0] readies;
    wire [32*PORTS+31:0] rdatas;
    wire steady;
    wire [PORTS-1:0] unused_wake, unused_host_ready, unused_fresh;
    wire [32*PORTS-1:0] unused_host_rdata;
    assign {ready, rdata} = {readies[on], rdatas[32*on+:32]};

    prn_core #(
        .PORTS(PORTS),
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .NETWORK(NETWORK),
        .TREES(TREES),
        .ALU_STAGES(ALU_STAGES),
        .EXTRA_STAGES(EXTRA_STAGES),
        .HOST_LINK(0),
        .COMPONENTS(COMPONENTS),
        .RADIX(RADIX),
        .LANES(LANES),
        .OPERATIONS(OPERATIONS),
        .TIMER(TIMER),
        .LUT_RAM(LUT_RAM)
    ) dut (
        .i_clk(clk),
        .i_reset(reset),
        .i_ap_valid(valids[PORTS-1:0]),
        .i_ap_write({PORTS{write}}),
        .i_ap_addr({PORTS{addr}}),
        .i_ap_wdata({PORTS{wdata}}),
        .o_ap_ready(readies[PORTS-1:0]),
        .o_ap_rdata(rdatas[32*PORTS-1:0]),
        .o_ap_wake(unused_wake),
        .i_host_valid({PORTS{1'b0}}),
        .i_host_write({PORTS{1'b0}}),
        .i_host_addr({PORTS{8'd0}}),
        .i_host_wdata({PORTS{32'd0}}),
        .o_host_ready(unused_host_ready),
        .o_host_rdata(unused_host_rdata),
        .o_host_fresh(unused_fresh),
        .i_master_valid(valids[MASTER]),
        .i_master_write(write),
        .i_master_addr(addr),
        .i_master_wdata(wdata),
        .o_master_ready(readies[MASTER]),
        .o_master_rdata(rdatas[32*MASTER+:32]),
        .o_steady(steady),
        .i_skipped(32'd0)
    );

    reg [31:0] ops;
    reg [PORTS-1:0] present, mask, sources[0:PORTS-1];  // Of component 0; the others are global
    reg [PORTS*VALUE_W-1:0] inputs[0:7];
    reg [127:0] words;
    integer size, number, target, c, word;

    task write_program;
        begin
            on = MASTER;
            for (target = 0; target < PORTS; target = target + 1) begin
                sources[target] = IS_PREFIX ? ALL_PORTS << target : ALL_PORTS;
                if (IS_TARGET) sources[target] = below(0);
                put(`PRN_MASTER_ROW, target << 16);
                put(`PRN_MASTER_MASK, sources[target]);
            end
            put(`PRN_MASTER_ENDS, -1);
            put(`PRN_MASTER_OPS, ops);
            put(`PRN_MASTER_SCOPES, IS_PREFIX ? `PRN_SCOPE_SUFFIX : `PRN_SCOPE_MASKED);
            put(`PRN_MASTER_PROGRAM, size);
            while (!steady) tick;
            `EXPECT_READ("the latency is the paper's", `PRN_MASTER_LATENCY,
                         (size + LANES - 1) / LANES * TURNS - 1 + DEPTH)
        end
    endtask

    task submit;
        begin
            on = target;
            put(`PRN_AP_JOIN, number);
            for (word = 0; word < 4 * size; word = word + 1) begin
                words = to_words(inputs[word/4][VALUE_W*on+:VALUE_W]);
                put(`PRN_AP_INPUT + word, words[32*(word%4)+:32]);
            end
            put(`PRN_AP_SUBMIT, 0);
        end
    endtask

    task check_output;
        begin
            on = target;
            get(`PRN_AP_LOCK);
            `EXPECT("the output is of this program", rdata[27:16], {size[3:0], number[7:0]})
            for (c = 0; c < size; c = c + 1) begin
                mask  = c == 0 ? present & sources[on] : present;
                words = to_words(reduce(ops[4*c+:3], mask, inputs[c]));
                for (word = 0; word < 4; word = word + 1) begin
                    `EXPECT_READ("it is right", `PRN_AP_OUTPUT + 4 * c + word, words[32*word+:32])
                end
            end
        end
    endtask

    task the_core_describes_itself_and_refuses_what_it_lacks;
        begin
            get(`PRN_MASTER_OPTIONS);
            `EXPECT("its operations", rdata[7:0], ~OPERATIONS[7:0])
            `EXPECT("its timers and radix", rdata[9:8], {RADIX == 4, TIMER == 0})
            `EXPECT("its lanes", 1 << rdata[31:12], LANES)
            while (!steady) tick;
            ops = 0;
            while (!OPERATIONS[ops[2:0]]) ops = ops + 32'h11111111;
            {target, size, number, present, sources[0]} = {
                32'd0, COMPONENTS[31:0], 32'd0, {2 * PORTS{1'b0}}
            };
            check_output;
            put(`PRN_AP_TIMER, 1);
            tick;
            get(`PRN_AP_STATUS);
            `EXPECT("only a timer runs out", |(rdata & `PRN_STATUS_EXPIRED), TIMER != 0)
            on = MASTER;
            for (c = 0; c < 8; c = c + 1) begin
                if (!OPERATIONS[c]) begin
                    put(`PRN_MASTER_OPS, {ops[31:8], c[3:0], ops[3:0]});
                    put(`PRN_MASTER_PROGRAM, 2);
                    `EXPECT_READ("a program that needs more is refused", `PRN_MASTER_PROGRAM,
                                 `PRN_PROGRAM_REFUSED | COMPONENTS)
                end
            end
        end
    endtask

    // The shortest vectors put the most input cycles into the pipeline at once.
    task reduced_means_in_the_output;
        begin
            on = 0;
            put(`PRN_AP_JOIN, number);
            for (word = 1; word <= 40; word = word + 1) begin
                put(`PRN_AP_INPUT + 4 + `PRN_WORD_TAG_LOW, word);
                put(`PRN_AP_SUBMIT, 0);
                get(`PRN_AP_LOCK);
                while (!(rdata & `PRN_STATUS_REDUCED)) get(`PRN_AP_LOCK);
                `EXPECT_READ("a reduced vector is in the output",
                             `PRN_AP_OUTPUT + 4 + `PRN_WORD_TAG_LOW, word)
            end
        end
    endtask

    initial begin
        tick;
        reset = 0;
        the_core_describes_itself_and_refuses_what_it_lacks;
        for (number = 1; number <= 7; number = number + 1) begin
            size = 2 + (number - 1) % (COMPONENTS - 1);
            ops  = below(0);
            for (c = 0; c < size; c = c + 1) ops[4*c+:3] = any_op(OPERATIONS);
            present = below(0);
            present = present | below(0);
            for (c = 0; c < size; c = c + 1) inputs[c] = any_values(4 * PORTS);
            write_program;
            for (target = 0; target < PORTS; target = target + 1) if (present[target]) submit;
            while (!steady) tick;
            for (target = 0; target < PORTS; target = target + 1) check_output;
        end
        size = 2;
        write_program;
        reduced_means_in_the_output;
        pass;
    end
endmodule
