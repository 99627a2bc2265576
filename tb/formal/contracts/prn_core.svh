// The network never stalls, whatever the APs, the hosts and the master do. And the modules are
// joined so that their own promises hold from end to end.

`REQUIRE(a_reset_at_first, !$initstate || i_reset)

`include "levels.svh"

localparam LATENCY = ALU_STAGES * LEVEL_COUNT + EXTRA_STAGES + (NETWORK == `PRN_NETWORK_PREFIX);
localparam LONGEST_CYCLE = (COMPONENTS + LANES - 1) / LANES * TURNS;

// The network's contract follows one target. These say when and where its result comes out.
`PEEK \network.was_named ;
`PEEK [9:0] \network.target , \network.place ;
`PEEK [PORTS*VALUE_W-1:0] \network.i_values ;
`PEEK [VALUE_W-1:0] \network.o_identity ;
`PEEK \network.o_finish , \sequencer.i_finish ;
`PEEK [4:0] \sequencer.o_taken , \sequencer.o_finished ;

wire [VALUE_W-1:0] followed = results[VALUE_W*network.place+:VALUE_W];

for (p = 0; p < PORTS; p = p + 1) begin : g_port
    `PEEK \port.inputs.i_take , \port.inputs.i_clear , \port.outputs.i_write ;
    `PEEK \port.i_finish ;
    `PEEK [4:0] \port.i_taken , \port.i_finished ;
    `PEEK [2:0] \port.inputs.i_component , \port.outputs.i_component ;
    `PEEK [VALUE_W-1:0] \port.inputs.i_identity , \port.inputs.o_value , \port.outputs.i_value ;

    // All that is asked of any bus, and that only with EARLY_ADDRESS.
    wire [8:0] request = {i_ap_write[p], i_ap_addr[8*p+:8]};
    `PAST(last_request, 9, 1, request)
    always @* assume (!EARLY_ADDRESS || !i_ap_valid[p] || request == last_request);

    // Cycles left for the next vector to arrive, and cycles for which the AP has been held.
    reg [7:0] time_left, held_for;
    wire gets_a_vector = port.outputs.i_write && port.outputs.i_component == 0;

    always @(posedge i_clk) begin
        time_left <= i_reset ? LONGEST_CYCLE + LATENCY + 1 :
                     gets_a_vector ? LONGEST_CYCLE : time_left - 1;
        held_for <= i_reset || o_ap_ready[p] ? 0 : held_for + 1;
    end

    `PROMISE(every_input_cycle_brings_a_vector, 1, time_left != 0)
    `PROMISE(a_write_waits_for_one_input_cycle_at_most, !o_ap_ready[p], held_for < LONGEST_CYCLE)
    `PROMISE(all_ports_follow_the_sequencer, 1,
             {port.inputs.i_take, port.inputs.i_component} == {take, component})
    `PROMISE(all_ports_see_input_cycles_end, 1, {port.i_taken, port.i_finish, port.i_finished} ==
             {sequencer.o_taken, network.o_finish, sequencer.o_finished} &&
             sequencer.i_finish == network.o_finish)
    `PROMISE(only_a_new_program_drops_a_vector, port.inputs.i_clear, i_reset || start)
    `PROMISE(the_network_reads_the_input_banks, 1, port.inputs.i_identity == network.o_identity &&
             network.i_values[VALUE_W*p+:VALUE_W] == port.inputs.o_value)
    `PROMISE(a_port_gets_its_own_result, result_valid && network.was_named &&
             (NETWORK == `PRN_NETWORK_GLOBAL || network.target == p),
             port.outputs.i_write && port.outputs.i_value == followed &&
             port.outputs.i_component == result_component)
end
