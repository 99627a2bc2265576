// Each lane reduces its own component of every port, with its own operation and its own masks.
`include "levels.svh"
`include "reduction.svh"

`REQUIRE(a_reset_at_first, !$initstate || i_reset)
`REQUIRE(no_write_with_a_start, i_reset || !(i_write_mask && i_start))
`REQUIRE(a_component_of_lane_0, $initstate || i_component % LANES == 0)

localparam LATENCY = ALU_STAGES * LEVEL_COUNT + EXTRA_STAGES + (NETWORK == `PRN_NETWORK_PREFIX);

// For the core's contract: the target that lane 0 follows.
wire was_named;
wire [9:0] target, place;

`PAST(due_step, STEP_W - 1, 1 + LATENCY, {i_take, i_number, i_size, i_turn, i_component})
`PROMISE(its_step_comes_with_it, o_valid,
         {o_finish, o_number, o_size, o_turn, o_component} == due_step)

for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
    `PEEK \network.was_named , \network.i_write_mask ;
    `PEEK [2:0] \network.i_write_component ;
    `PEEK [9:0] \network.target , \network.place ;
    `PEEK [PORTS-1:0] \network.sources_then ;

    if (lane == 0) begin : g_followed
        assign {was_named, target, place} = {network.was_named, network.target, network.place};
    end

    wire [PORTS*VALUE_W-1:0] given;
    for (port = 0; port < PORTS; port = port + 1) begin : g_given
        assign given[VALUE_W*port+:VALUE_W] = i_values[VALUE_W*(LANES*port+lane)+:VALUE_W];
    end

    `PAST(op_then, 3, 1, i_op[3*lane+:3])
    `PAST(due, VALUE_W, LATENCY, reduction_of(op_then, network.sources_then, given))

    `PROMISE(each_lane_reduces_its_component, o_valid && network.was_named,
             o_results[VALUE_W*(LANES*network.place+lane)+:VALUE_W] == due)
    `PROMISE(a_blank_word_is_the_identity, 1, o_identity[VALUE_W*lane+:VALUE_W] == neutral(op_then))
    `PROMISE(a_mask_goes_to_its_lane, i_write_mask, network.i_write_mask ==
             (LANES * network.i_write_component + lane == i_write_component))
end
