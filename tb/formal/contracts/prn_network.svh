// Whichever the network, a result is the reduction of what the input banks gave for one component,
// and comes out beside all that the sequencer said of that component.
`include "levels.svh"
`include "reduction.svh"

`REQUIRE(a_reset_at_first, !$initstate || i_reset)
`REQUIRE(no_write_with_a_start, i_reset || !(i_write_mask && i_start))

localparam LATENCY = ALU_STAGES * LEVEL_COUNT + EXTRA_STAGES + (NETWORK == `PRN_NETWORK_PREFIX);

// The target that the inner contract follows: whether this step is for it, what it reads, and where
// its result comes out.
wire named;
wire [PORTS-1:0] sources;
wire [9:0] target;
wire [9:0] place = target % RESULTS;

// Yosys puts the block of an `else if` inside one that it names itself.
`PEEK \genblk1.g_prefix.network.named ;
`PEEK [PORTS-1:0] \genblk1.g_prefix.network.sources ;
`PEEK [$clog2(PORTS)-1:0] \genblk1.g_prefix.network.watched ;

if (NETWORK == `PRN_NETWORK_TARGET) begin : g_target
    `PEEK \network.named ;
    `PEEK [PORTS-1:0] \network.of_running ;
    `PEEK [$clog2(PORTS)-1:0] \network.watched ;
    assign named = network.named;
    assign sources = i_scope == `PRN_SCOPE_MASKED ? network.of_running : {PORTS{1'b1}};
    assign target = network.watched;
end else if (NETWORK == `PRN_NETWORK_PREFIX) begin : g_reads_prefix
    assign named = genblk1.g_prefix.network.named;
    assign sources = genblk1.g_prefix.network.sources;
    assign target = genblk1.g_prefix.network.watched;
end else begin : g_global
    assign {named, sources, target} = {1'b1, {PORTS{1'b1}}, 10'd0};
end

// A bit for each of the latest cycles that had no reset.
reg [LATENCY:0] running = 0;
always @(posedge i_clk) running <= i_reset ? 0 : {running, 1'b1};

`PAST(op_then, 3, 1, i_op)
`PAST(sources_then, PORTS, 1, sources)
`PAST(due, VALUE_W, LATENCY, reduction_of(op_then, sources_then, i_values))
`PAST(was_named, 1, 1 + LATENCY, named && OPERATIONS[i_op])
`PAST(step, 16 + TURN_W, 1 + LATENCY, {i_take, i_number, i_size, i_turn, i_component})

`PROMISE(a_result_leaves_in_every_cycle, 1, o_valid == running[LATENCY])
`PROMISE(it_is_the_reduction, o_valid && was_named, o_results[VALUE_W*place+:VALUE_W] == due)
`PROMISE(its_step_comes_with_it, o_valid, {o_finish, o_number, o_size, o_turn, o_component} == step)
`PROMISE(a_blank_word_is_the_identity, 1, o_identity == neutral(op_then))
