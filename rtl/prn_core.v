// The parallel reduction network: it reduces the state vectors of all ports, over and over, and
// never waits for anyone. A clock is a minor cycle. Reset is synchronous, and one cycle is enough.
//
// All buses work alike, and prn_registers.vh has their registers. An access happens at an edge at
// which valid and ready are both high. Only writes ever wait. The data of a read is there in the
// next cycle, and holds until the next read. Port 0 has the lowest bits of each signal.
`default_nettype none
`include "prn_registers.vh"

module prn_core #(
    parameter PORTS         = 4,    // 2 to 1,024
    parameter DATA_W        = 64,   // 2 to 64
    parameter TAG_W         = 64,   // 2 to 64, the error flag included
    parameter COMPONENTS    = 8,    // The largest vector, 2 to 8
    parameter NETWORK       = 0,    // 0 global, 1 target-specific, 2 prefix
    parameter TREES         = 1,    // Of a target-specific network, 1 to PORTS
    parameter ALU_STAGES    = 1,    // Clocks for each level of ALUs, 1 or 2
    parameter EXTRA_STAGES  = 0,    // 0 to 8: one after the input RAMs, then before the output RAMs
    parameter EARLY_ADDRESS = 0,    // 1 if each AP bus has its address and direction a cycle early
    parameter HOST_LINK     = 1,    // 0 leaves the host links out
    parameter FIFO_DEPTH    = 256,  // A power of 2, from 2 to 32,768
    parameter HOST_WORDS    = 64,   // 1 to 64
    parameter RADIX         = 2,    // Of a tree: 2, or 4 with one ALU stage and no prefixes
    parameter LANES         = 1,    // Components side by side: 1, 2, 4 or 8, at most COMPONENTS
    parameter OPERATIONS    = 255,  // A bit for each operation that the ALUs have, 1 to 255
    parameter TIMER         = 1,    // 0 leaves the APs' timers out
    parameter LUT_RAM       = 0,    // Asks for banks in LUT RAM: 1 input, 2 output, 3 both
    parameter GVT_UNIT      = 0,    // 1 puts a unit in each AP's place, and the host bus reaches it
    parameter COUNT_W       = 16    // Of the units' counters: 2 to 32, and at most DATA_W
) (
    input  wire                i_clk,
    input  wire                i_reset,
    // The APs
    input  wire [   PORTS-1:0] i_ap_valid,
    input  wire [   PORTS-1:0] i_ap_write,
    input  wire [ 8*PORTS-1:0] i_ap_addr,
    input  wire [32*PORTS-1:0] i_ap_wdata,
    output wire [   PORTS-1:0] o_ap_ready,
    output wire [32*PORTS-1:0] o_ap_rdata,
    output wire [   PORTS-1:0] o_ap_wake,       // A status bit that WAKE selects is set
    // The hosts
    input  wire [   PORTS-1:0] i_host_valid,
    input  wire [   PORTS-1:0] i_host_write,
    input  wire [ 8*PORTS-1:0] i_host_addr,
    input  wire [32*PORTS-1:0] i_host_wdata,
    output wire [   PORTS-1:0] o_host_ready,
    output wire [32*PORTS-1:0] o_host_rdata,
    output wire [   PORTS-1:0] o_host_fresh,    // The AP or the unit has news
    // The master
    input  wire                i_master_valid,
    input  wire                i_master_write,
    input  wire [         7:0] i_master_addr,
    input  wire [        31:0] i_master_wdata,
    output wire                o_master_ready,
    output wire [        31:0] o_master_rdata,
    // A simulator that skips idle time. Hardware ties i_skipped to 0.
    output wire                o_steady,        // Whole input cycles now change only the time
    input  wire [        31:0] i_skipped        // Minor cycles left out before this edge
);
    localparam VALUE_W = LANES * (DATA_W + TAG_W);  // What a port gives in a minor cycle
    localparam IS_TARGET = NETWORK == `PRN_NETWORK_TARGET;
    localparam USED_TREES = IS_TARGET ? TREES : 1;
    localparam RESULTS = NETWORK == `PRN_NETWORK_PREFIX ? PORTS : USED_TREES;
    localparam TURNS = IS_TARGET ? (PORTS + TREES - 1) / TREES : 1;
    localparam TURN_W = TURNS > 1 ? $clog2(TURNS) : 1;

    localparam HAS_LINK = HOST_LINK != 0 && GVT_UNIT == 0;
    localparam HAS_TIMER = GVT_UNIT == 0 ? TIMER : 0;

    localparam [31:0] WIDTHS = COMPONENTS << 16 | TAG_W << 8 | DATA_W;
    localparam [31:0] SHAPE = NETWORK << 24 | USED_TREES << 12 | PORTS;
    localparam [31:0] LINK = HAS_LINK ? HOST_WORDS << 16 | FIFO_DEPTH : 0;
    localparam LOG_LANES = $clog2(LANES);
    localparam [31:0] OPTIONS = LOG_LANES << 12 | RADIX / 4 << 9 | 1 - HAS_TIMER << 8 | 255 - OPERATIONS;
    localparam FIRST_OP = $clog2(OPERATIONS & -OPERATIONS);
    localparam [31:0] FIRST_OPS = {8{FIRST_OP[3:0]}};

    // Verilog-2005 has no $error. A missing module stops every tool, and its name says why.
    generate
        if (PORTS < 2 || PORTS > 1024 || DATA_W < 2 || DATA_W > 64 || TAG_W < 2 || TAG_W > 64 ||
            COMPONENTS < 2 || COMPONENTS > 8 || NETWORK < 0 || NETWORK > 2 ||
            TREES < 1 || TREES > PORTS || ALU_STAGES < 1 || ALU_STAGES > 2 ||
            EXTRA_STAGES < 0 || EXTRA_STAGES > 8 || EARLY_ADDRESS < 0 || EARLY_ADDRESS > 1 ||
            HOST_WORDS < 1 || HOST_WORDS > 64 ||
            RADIX != 2 && (RADIX != 4 || ALU_STAGES != 1 || NETWORK == `PRN_NETWORK_PREFIX) ||
            LANES < 1 || LANES > COMPONENTS || (LANES & LANES - 1) != 0 ||
            OPERATIONS < 1 || OPERATIONS > 255 || TIMER < 0 || TIMER > 1 || LUT_RAM < 0 || LUT_RAM > 3 ||
            GVT_UNIT != 0 && (GVT_UNIT != 1 || COMPONENTS < `PRN_UNIT_COMPONENTS || TAG_W < 17 ||
                              COUNT_W < 2 || COUNT_W > 32 || COUNT_W > DATA_W || (OPERATIONS & 3) != 3) ||
            FIFO_DEPTH < 2 || FIFO_DEPTH > 32768 || (FIFO_DEPTH & FIFO_DEPTH - 1) != 0) begin : g_refuse
            prn_core_has_a_parameter_out_of_range refused ();
        end
    endgenerate

    reg [31:0] cycles;
    always @(posedge i_clk) cycles <= i_reset ? 32'd0 : cycles + i_skipped + 32'd1;

    // The next program
    wire pending, write_mask, write_ends;
    wire [3:0] next_size;
    wire [31:0] next_ops, next_scopes;
    wire [9:0] mask_target;
    wire [2:0] mask_component;
    // The running program
    wire start, primed;
    wire [ 7:0] number;
    wire [ 3:0] size;
    wire [15:0] latency;
    // The near end of the pipeline
    wire first, take;
    wire [4:0] taken;
    wire [TURN_W-1:0] turn;
    wire [2:0] component;
    wire [3*LANES-1:0] op;
    wire [2*LANES-1:0] scope;
    wire [VALUE_W-1:0] identity;
    wire [PORTS*VALUE_W-1:0] values;
    // The far end
    wire result_valid, finish;
    wire [4:0] finished;
    wire [TURN_W-1:0] result_turn;
    wire [2:0] result_component;
    wire [7:0] result_number;
    wire [3:0] result_size;
    wire [RESULTS*VALUE_W-1:0] results;
    wire [RESULTS*8-1:0] changed;
    wire [PORTS-1:0] reduced;
    // The GVT units
    wire [PORTS-1:0] reported;
    wire [RESULTS-1:0] transit_first;
    wire open, units_steady;

    assign o_steady = primed && !pending && &reduced && units_steady;

    prn_master #(
        .COMPONENTS(COMPONENTS),
        .WIDTHS(WIDTHS),
        .SHAPE(SHAPE),
        .LINK(LINK),
        .OPTIONS(OPTIONS),
        .FIRST_OPS(FIRST_OPS)
    ) master (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_valid(i_master_valid),
        .i_write(i_master_write),
        .i_addr(i_master_addr),
        .i_wdata(i_master_wdata),
        .o_ready(o_master_ready),
        .o_rdata(o_master_rdata),
        .o_pending(pending),
        .o_size(next_size),
        .o_ops(next_ops),
        .o_scopes(next_scopes),
        .o_write_mask(write_mask),
        .o_mask_target(mask_target),
        .o_mask_component(mask_component),
        .o_write_ends(write_ends),
        .i_start(start),
        .i_number(number),
        .i_size(size),
        .i_primed(primed),
        .i_latency(latency)
    );

    prn_sequencer #(
        .COMPONENTS(COMPONENTS),
        .TURNS(TURNS),
        .TURN_W(TURN_W),
        .LANES(LANES),
        .FIRST_OPS(FIRST_OPS)
    ) sequencer (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_pending(pending),
        .i_size(next_size),
        .i_ops(next_ops),
        .i_scopes(next_scopes),
        .o_start(start),
        .o_number(number),
        .o_size(size),
        .o_primed(primed),
        .o_latency(latency),
        .o_turn(turn),
        .o_component(component),
        .o_op(op),
        .o_scope(scope),
        .o_first(first),
        .o_take(take),
        .o_taken(taken),
        .i_finish(finish),
        .i_finish_number(result_number),
        .o_finished(finished)
    );

    prn_lanes #(
        .PORTS(PORTS),
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .NETWORK(NETWORK),
        .RESULTS(RESULTS),
        .TURNS(TURNS),
        .TURN_W(TURN_W),
        .ALU_STAGES(ALU_STAGES),
        .EXTRA_STAGES(EXTRA_STAGES),
        .RADIX(RADIX),
        .LANES(LANES),
        .OPERATIONS(OPERATIONS)
    ) network (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_write_mask(write_mask),
        .i_write_ends(write_ends),
        .i_write_target(mask_target),
        .i_write_component(mask_component),
        .i_write_word(i_master_addr[4:0]),
        .i_write_data(i_master_wdata),
        .i_start(start),
        .i_number(number),
        .i_size(size),
        .i_turn(turn),
        .i_component(component),
        .i_op(op),
        .i_scope(scope),
        .i_first(first),
        .i_take(take),
        .o_identity(identity),
        .i_values(values),
        .o_valid(result_valid),
        .o_number(result_number),
        .o_size(result_size),
        .o_turn(result_turn),
        .o_component(result_component),
        .o_finish(finish),
        .o_results(results),
        .o_changed(changed)
    );

    genvar p;
    generate
        if (GVT_UNIT != 0) begin : g_units
            localparam [2:0] COUNT_LANE = `PRN_COMPONENT_COUNT & LANES[2:0] - 3'd1;
            localparam COUNT_BASE = COUNT_LANE * (DATA_W + TAG_W);

            prn_epoch #(
                .COUNT_W(COUNT_W)
            ) epoch (
                .i_clk(i_clk),
                .i_reset(i_reset),
                .i_start(start),
                .i_primed(primed),
                .i_size(size),
                .i_take(take),
                .i_taken(taken),
                .i_finish(finish),
                .i_finished(finished),
                .i_valid((result_component | COUNT_LANE) == `PRN_COMPONENT_COUNT),
                .i_sum(results[COUNT_BASE+TAG_W+:COUNT_W]),
                .i_tag(results[COUNT_BASE+:3]),
                .i_reported(|reported),
                .o_open(open),
                .o_steady(units_steady)
            );

            for (p = 0; p < RESULTS; p = p + 1) begin : g_root
                prn_earlier #(
                    .DATA_W(DATA_W),
                    .TAG_W (TAG_W),
                    .LANES (LANES)
                ) earlier (
                    .i_clk(i_clk),
                    .i_results(results[VALUE_W*p+:VALUE_W]),
                    .o_transit_first(transit_first[p])
                );
            end
        end else begin : g_no_units
            wire unused = &{reported, transit_first, open};

            assign {reported, transit_first, open, units_steady} = {
                {PORTS + RESULTS + 1{1'b0}}, 1'b1
            };
        end

        for (p = 0; p < PORTS; p = p + 1) begin : g_port
            localparam PORT = p;
            localparam RESULT = p % RESULTS;
            localparam TURN = IS_TARGET ? p / TREES : 0;

            wire valid, write, ready, wake;
            wire [7:0] addr;
            wire [31:0] wdata, rdata;
            wire [VALUE_W-1:0] blank;
            wire is_served = result_valid && result_turn == TURN[TURN_W-1:0];
            wire link_pop, link_write, link_publish;
            wire [31:0] link_word;
            wire [15:0] link_level;

            prn_port #(
                .DATA_W(DATA_W),
                .TAG_W(TAG_W),
                .COMPONENTS(COMPONENTS),
                .EARLY_ADDRESS(EARLY_ADDRESS),
                .LANES(LANES),
                .TIMER(HAS_TIMER),
                .LUT_RAM(LUT_RAM)
            ) port (
                .i_clk(i_clk),
                .i_reset(i_reset),
                .i_valid(valid),
                .i_write(write),
                .i_addr(addr),
                .i_wdata(wdata),
                .o_ready(ready),
                .o_rdata(rdata),
                .o_wake(wake),
                .i_port(PORT[9:0]),
                .i_widths(WIDTHS),
                .i_cycles(cycles),
                .i_skipped(i_skipped),
                .i_number(number),
                .i_size(size),
                .i_start(start),
                .i_take(take),
                .i_taken(taken),
                .i_finish(finish),
                .i_finished(finished),
                .o_reduced(reduced[p]),
                .i_component(component),
                .i_identity(blank),
                .o_value(values[VALUE_W*p+:VALUE_W]),
                .i_result_valid(is_served),
                .i_result_component(result_component),
                .i_result(results[VALUE_W*RESULT+:VALUE_W]),
                .i_result_changed(changed[8*RESULT+:8]),
                .i_result_number(result_number),
                .i_result_size(result_size),
                .o_link_pop(link_pop),
                .i_link_word(link_word),
                .i_link_level(link_level),
                .o_link_write(link_write),
                .o_link_publish(link_publish)
            );

            if (GVT_UNIT != 0) begin : g_unit
                wire unused = &{ready, i_ap_valid[p], i_ap_write[p], i_ap_addr[8*p+:8], i_ap_wdata[32*p+:32]};

                assign write = i_host_write[p];
                assign {o_ap_ready[p], o_ap_wake[p], o_ap_rdata[32*p+:32]} = {2'b10, 32'd0};

                prn_unit #(
                    .DATA_W (DATA_W),
                    .TAG_W  (TAG_W),
                    .COUNT_W(COUNT_W),
                    .LANES  (LANES)
                ) unit (
                    .i_clk(i_clk),
                    .i_reset(i_reset),
                    .i_valid(i_host_valid[p]),
                    .i_write(i_host_write[p]),
                    .i_addr(i_host_addr[8*p+:8]),
                    .i_wdata(i_host_wdata[32*p+:32]),
                    .o_ready(o_host_ready[p]),
                    .o_rdata(o_host_rdata[32*p+:32]),
                    .o_fresh(o_host_fresh[p]),
                    .o_port_valid(valid),
                    .o_port_addr(addr),
                    .o_port_wdata(wdata),
                    .i_port_rdata(rdata),
                    .i_port_wake(wake),
                    .i_start(start),
                    .i_take(take),
                    .i_component(component),
                    .i_identity(identity),
                    .o_blank(blank),
                    .i_open(open),
                    .o_reported(reported[p]),
                    .i_arriving(is_served && result_component == 3'd0),
                    .i_transit_first(transit_first[RESULT])
                );
            end else begin : g_ap
                assign valid = i_ap_valid[p];
                assign write = i_ap_write[p];
                assign addr = i_ap_addr[8*p+:8];
                assign wdata = i_ap_wdata[32*p+:32];
                assign blank = identity;
                assign o_ap_ready[p] = ready;
                assign o_ap_wake[p] = wake;
                assign o_ap_rdata[32*p+:32] = rdata;
            end

            if (HAS_LINK) begin : g_link
                prn_host_link #(
                    .FIFO_DEPTH(FIFO_DEPTH),
                    .HOST_WORDS(HOST_WORDS)
                ) link (
                    .i_clk(i_clk),
                    .i_reset(i_reset),
                    .i_valid(i_host_valid[p]),
                    .i_write(i_host_write[p]),
                    .i_addr(i_host_addr[8*p+:8]),
                    .i_wdata(i_host_wdata[32*p+:32]),
                    .o_ready(o_host_ready[p]),
                    .o_rdata(o_host_rdata[32*p+:32]),
                    .o_fresh(o_host_fresh[p]),
                    .i_ap_pop(link_pop),
                    .o_ap_word(link_word),
                    .o_ap_level(link_level),
                    .i_ap_write(link_write),
                    .i_ap_addr(i_ap_addr[8*p+:6]),
                    .i_ap_wdata(i_ap_wdata[32*p+:32]),
                    .i_ap_publish(link_publish)
                );
            end else begin : g_no_link
                wire unused = &{link_pop, link_write, link_publish};

                assign {link_word, link_level} = 48'd0;
            end

            if (!HAS_LINK && GVT_UNIT == 0) begin : g_no_host
                wire unused = &{i_host_valid[p], i_host_write[p], i_host_addr[8*p+:8], i_host_wdata[32*p+:32]};

                assign {o_host_ready[p], o_host_fresh[p]} = 2'b10;
                assign o_host_rdata[32*p+:32] = 32'd0;
            end
        end
    endgenerate
endmodule

`default_nettype wire
