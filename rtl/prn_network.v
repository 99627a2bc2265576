// The pipeline from the input banks to the output banks, around the network that NETWORK chooses.
// Whatever the sequencer says of a component travels with it, and comes out beside its results.
//
// There are RESULTS results in each minor cycle: one, one for each tree, or one for each port.
// They come ALU_STAGES * LEVELS + EXTRA_STAGES cycles after the values, and one later from the
// prefix network.
`default_nettype none
`include "prn_registers.vh"

module prn_network #(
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
    parameter OPERATIONS   = 255
) (
    input  wire                              i_clk,
    input  wire                              i_reset,
    // The master: see prn_master
    input  wire                              i_write_mask,
    input  wire                              i_write_ends,
    input  wire [                       9:0] i_write_target,
    input  wire [                       2:0] i_write_component,
    input  wire [                       4:0] i_write_word,
    input  wire [                      31:0] i_write_data,
    // The sequencer: see prn_sequencer
    input  wire                              i_start,
    input  wire [                       7:0] i_number,
    input  wire [                       3:0] i_size,
    input  wire [                TURN_W-1:0] i_turn,
    input  wire [                       2:0] i_component,
    input  wire [                       2:0] i_op,
    input  wire [                       1:0] i_scope,
    input  wire                              i_first,
    input  wire                              i_take,
    // The input banks, a cycle after the sequencer
    output wire [          DATA_W+TAG_W-1:0] o_identity,
    input  wire [  PORTS*(DATA_W+TAG_W)-1:0] i_values,
    // The output banks
    output wire                              o_valid,
    output wire [                       7:0] o_number,
    output wire [                       3:0] o_size,
    output wire [                TURN_W-1:0] o_turn,
    output wire [                       2:0] o_component,
    output wire                              o_finish,           // What i_take has become
    output wire [RESULTS*(DATA_W+TAG_W)-1:0] o_results,
    output wire [             RESULTS*8-1:0] o_changed           // See prn_changes
);
    localparam VALUE_W = DATA_W + TAG_W;
    // The first extra stage follows the input RAMs. The others go before the output RAMs.
    localparam READ_STAGES = EXTRA_STAGES > 0 ? 1 : 0;
    localparam WRITE_STAGES = EXTRA_STAGES - READ_STAGES;
    localparam CHANGES_STAGES = WRITE_STAGES > 1 ? 1 : 0;
    localparam LEVELS = RADIX == 4 ? ($clog2(PORTS) + 1) / 2 : $clog2(PORTS);
    localparam DEPTH = ALU_STAGES * LEVELS + (NETWORK == `PRN_NETWORK_PREFIX ? 1 : 0);

    // From the input banks to the leaves

    reg [2:0] read_op;
    wire [2:0] op;
    wire [PORTS*VALUE_W-1:0] values;

    always @(posedge i_clk) read_op <= i_op;

    prn_identity #(
        .DATA_W(DATA_W),
        .TAG_W (TAG_W)
    ) blank (
        .i_op(read_op),
        .o_value(o_identity)
    );

    prn_delay #(
        .WIDTH (3),
        .STAGES(READ_STAGES)
    ) op_to_leaves (
        .i_clk  (i_clk),
        .i_reset(1'b0),
        .i_data (read_op),
        .o_data (op)
    );

    prn_delay #(
        .WIDTH (PORTS * VALUE_W),
        .STAGES(READ_STAGES)
    ) values_to_leaves (
        .i_clk  (i_clk),
        .i_reset(1'b0),
        .i_data (i_values),
        .o_data (values)
    );

    // From the leaves to the roots

    wire [RESULTS*VALUE_W-1:0] roots;

    generate
        if (NETWORK == `PRN_NETWORK_TARGET) begin : g_target
            wire masked;

            prn_delay #(
                .WIDTH (1),
                .STAGES(1 + READ_STAGES)
            ) scope_to_leaves (
                .i_clk  (i_clk),
                .i_reset(1'b0),
                .i_data (i_scope == `PRN_SCOPE_MASKED),
                .o_data (masked)
            );

            prn_target_network #(
                .PORTS(PORTS),
                .DATA_W(DATA_W),
                .TAG_W(TAG_W),
                .TREES(RESULTS),
                .TURN_W(TURN_W),
                .ALU_STAGES(ALU_STAGES),
                .READ_STAGES(READ_STAGES),
                .RADIX(RADIX),
                .OPERATIONS(OPERATIONS)
            ) network (
                .i_clk(i_clk),
                .i_reset(i_reset),
                .i_write(i_write_mask),
                .i_write_target(i_write_target),
                .i_write_component(i_write_component),
                .i_write_word(i_write_word),
                .i_write_mask(i_write_data),
                .i_start(i_start),
                .i_turn(i_turn),
                .i_component(i_component),
                .i_op(op),
                .i_masked(masked),
                .i_values(values),
                .o_results(roots)
            );
        end else if (NETWORK == `PRN_NETWORK_PREFIX) begin : g_prefix
            prn_prefix_network #(
                .PORTS(PORTS),
                .DATA_W(DATA_W),
                .TAG_W(TAG_W),
                .ALU_STAGES(ALU_STAGES),
                .READ_STAGES(READ_STAGES),
                .OPERATIONS(OPERATIONS)
            ) network (
                .i_clk(i_clk),
                .i_reset(i_reset),
                .i_write(i_write_ends),
                .i_write_word(i_write_word),
                .i_write_ends(i_write_data),
                .i_start(i_start),
                .i_scope(i_scope),
                .i_op(op),
                .i_values(values),
                .o_results(roots)
            );
        end else begin : g_global
            prn_tree #(
                .PORTS(PORTS),
                .DATA_W(DATA_W),
                .TAG_W(TAG_W),
                .ALU_STAGES(ALU_STAGES),
                .RADIX(RADIX),
                .OPERATIONS(OPERATIONS)
            ) network (
                .i_clk(i_clk),
                .i_op(op),
                .i_mask({PORTS{1'b1}}),
                .i_values(values),
                .o_value(roots)
            );
        end
    endgenerate

    // Each network has a use for only some of these.
    wire unused = &{i_write_mask, i_write_ends, i_write_target, i_write_component, i_write_word,
                    i_write_data, i_start, i_scope};

    wire valid, first, finish;
    wire [7:0] number;
    wire [3:0] size;
    wire [TURN_W-1:0] turn;
    wire [2:0] component;

    prn_delay #(
        .WIDTH (18 + TURN_W),
        .STAGES(1 + READ_STAGES + DEPTH)
    ) control_to_roots (
        .i_clk  (i_clk),
        .i_reset(i_reset),
        .i_data ({1'b1, i_first, i_take, i_number, i_size, i_turn, i_component}),
        .o_data ({valid, first, finish, number, size, turn, component})
    );

    // From the roots to the output banks

    prn_delay #(
        .WIDTH (17 + TURN_W),
        .STAGES(WRITE_STAGES)
    ) control_to_banks (
        .i_clk  (i_clk),
        .i_reset(i_reset),
        .i_data ({valid, finish, number, size, turn, component}),
        .o_data ({o_valid, o_finish, o_number, o_size, o_turn, o_component})
    );

    prn_delay #(
        .WIDTH (RESULTS * VALUE_W),
        .STAGES(WRITE_STAGES)
    ) results_to_banks (
        .i_clk  (i_clk),
        .i_reset(1'b0),
        .i_data (roots),
        .o_data (o_results)
    );

    wire [RESULTS*8-1:0] changed;

    prn_delay #(
        .WIDTH (RESULTS * 8),
        .STAGES(WRITE_STAGES - CHANGES_STAGES)
    ) changes_to_banks (
        .i_clk  (i_clk),
        .i_reset(1'b0),
        .i_data (changed),
        .o_data (o_changed)
    );

    genvar root;
    generate
        for (root = 0; root < RESULTS; root = root + 1) begin : g_root
            prn_changes #(
                .VALUE_W(VALUE_W),
                .TURNS  (TURNS),
                .TURN_W (TURN_W),
                .STAGES (CHANGES_STAGES)
            ) changes (
                .i_clk(i_clk),
                .i_reset(i_reset),
                .i_valid(valid),
                .i_first(first),
                .i_turn(turn),
                .i_component(component),
                .i_value(roots[VALUE_W*root+:VALUE_W]),
                .o_changed(changed[8*root+:8])
            );
        end
    endgenerate
endmodule

`default_nettype wire
