// LANES networks side by side, so that a minor cycle reduces LANES components. Component c goes
// through lane c % LANES, which knows it as its row c / LANES. The signals are prn_network's, with
// lane 0 in the lowest bits of a port's values and of a tree's results.
`default_nettype none
`include "prn_registers.vh"

module prn_lanes #(
    parameter PORTS        = 4,
    parameter DATA_W       = 64,
    parameter TAG_W        = 64,
    parameter NETWORK      = `PRN_NETWORK_GLOBAL,
    parameter RESULTS      = 1,
    parameter TURNS        = 1,
    parameter TURN_W       = 1,
    parameter ALU_STAGES   = 1,
    parameter EXTRA_STAGES = 0,
    parameter RADIX        = 2,
    parameter LANES        = 1,
    parameter OPERATIONS   = 255
) (
    input  wire                                    i_clk,
    input  wire                                    i_reset,
    // The master
    input  wire                                    i_write_mask,
    input  wire                                    i_write_ends,
    input  wire [                             9:0] i_write_target,
    input  wire [                             2:0] i_write_component,
    input  wire [                             4:0] i_write_word,
    input  wire [                            31:0] i_write_data,
    // The sequencer
    input  wire                                    i_start,
    input  wire [                             7:0] i_number,
    input  wire [                             3:0] i_size,
    input  wire [                      TURN_W-1:0] i_turn,
    input  wire [                             2:0] i_component,        // Of lane 0
    input  wire [                     3*LANES-1:0] i_op,
    input  wire [                     2*LANES-1:0] i_scope,
    input  wire                                    i_first,
    input  wire                                    i_take,
    // The input banks
    output wire [        LANES*(DATA_W+TAG_W)-1:0] o_identity,
    input  wire [  PORTS*LANES*(DATA_W+TAG_W)-1:0] i_values,
    // The output banks
    output wire                                    o_valid,
    output wire [                             7:0] o_number,
    output wire [                             3:0] o_size,
    output wire [                      TURN_W-1:0] o_turn,
    output wire [                             2:0] o_component,        // Of lane 0
    output wire                                    o_finish,
    output wire [RESULTS*LANES*(DATA_W+TAG_W)-1:0] o_results,
    output wire [                   RESULTS*8-1:0] o_changed
);
    localparam VALUE_W = DATA_W + TAG_W;
    localparam SHIFT = $clog2(LANES);
    localparam LAST = LANES - 1;
    localparam STEP_W = 17 + TURN_W;

    // Every lane carries the same step, and synthesis keeps one copy.
    wire [LANES*STEP_W-1:0] steps;
    wire [2:0] result_row;

    assign {o_valid, o_finish, o_number, o_size, o_turn, result_row} = steps[STEP_W-1:0];
    assign o_component = result_row << SHIFT;

    // The top row may have lanes beyond the vector's end.
    wire [7:0] in_vector = LANES == 1 ? 8'hff : ~(8'hff << o_size);
    wire unused = &{steps, in_vector};  // In part

    genvar lane, port, root, row;
    generate
        for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
            wire [PORTS*VALUE_W-1:0] values;
            wire [RESULTS*VALUE_W-1:0] results;
            wire [RESULTS*8-1:0] changed;
            wire [STEP_W-1:0] step;
            wire unused_rows = &changed;

            assign steps[STEP_W*lane+:STEP_W] = step;

            if (LANES == 1) begin : g_alone
                // The same as below, in a form that simulators copy at once.
                assign {values, o_results, o_changed} = {i_values, results, changed};
            end else begin : g_among_others
                for (port = 0; port < PORTS; port = port + 1) begin : g_source
                    assign values[VALUE_W*port+:VALUE_W] = i_values[VALUE_W*(LANES*port+lane)+:VALUE_W];
                end

                for (root = 0; root < RESULTS; root = root + 1) begin : g_root
                    assign o_results[VALUE_W*(LANES*root+lane)+:VALUE_W] = results[VALUE_W*root+:VALUE_W];

                    for (row = 0; row < 8 / LANES; row = row + 1) begin : g_row
                        localparam COMPONENT = LANES * row + lane;
                        assign o_changed[8*root+COMPONENT] = changed[8*root+row] && in_vector[COMPONENT];
                    end
                end
            end

            prn_network #(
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
                .OPERATIONS(OPERATIONS)
            ) network (
                .i_clk(i_clk),
                .i_reset(i_reset),
                .i_write_mask(i_write_mask && (i_write_component & LAST[2:0]) == lane),
                .i_write_ends(i_write_ends),
                .i_write_target(i_write_target),
                .i_write_component(i_write_component >> SHIFT),
                .i_write_word(i_write_word),
                .i_write_data(i_write_data),
                .i_start(i_start),
                .i_number(i_number),
                .i_size(i_size),
                .i_turn(i_turn),
                .i_component(i_component >> SHIFT),
                .i_op(i_op[3*lane+:3]),
                .i_scope(i_scope[2*lane+:2]),
                .i_first(i_first),
                .i_take(i_take),
                .o_identity(o_identity[VALUE_W*lane+:VALUE_W]),
                .i_values(values),
                .o_valid(step[STEP_W-1]),
                .o_finish(step[STEP_W-2]),
                .o_number(step[7+TURN_W+:8]),
                .o_size(step[3+TURN_W+:4]),
                .o_turn(step[3+:TURN_W]),
                .o_component(step[2:0]),
                .o_results(results),
                .o_changed(changed)
            );
        end
    endgenerate
endmodule

`default_nettype wire
