// Each target gets the reduction over its own mask, from its tree, in its turn.
module prn_target_network_tb #(
    parameter PORTS = 5,
    parameter TREES = 2,
    parameter DATA_W = 16,
    parameter TAG_W = 16,
    parameter READ_STAGES = 0
);
    `include "bench.vh"
    `include "ports.vh"

    localparam TURNS = (PORTS + TREES - 1) / TREES;
    localparam DEPTH = $clog2(PORTS);

    reg reset, write, start, masked;
    reg [9:0] write_target;
    reg [2:0] write_component, component, op;
    reg [ 4:0] word;
    reg [31:0] bits;
    reg [ 5:0] turn;
    reg [8:0] named, fetched;  // Turns and components
    reg [PORTS*VALUE_W-1:0] values;
    wire [TREES*VALUE_W-1:0] results;
    reg [TREES*VALUE_W-1:0] expected[0:299];
    reg [63:0] masks[0:8*TREES*TURNS-1];
    reg [PORTS-1:0] sources;
    integer row, tree, step;

    prn_target_network #(
        .PORTS(PORTS),
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .TREES(TREES),
        .TURN_W(6),
        .READ_STAGES(READ_STAGES)
    ) dut (
        .i_clk(clk),
        .i_reset(reset),
        .i_write(write),
        .i_write_target(write_target),
        .i_write_component(write_component),
        .i_write_word(word),
        .i_write_mask(bits),
        .i_start(start),
        .i_turn(turn),
        .i_component(component),
        .i_op(op),
        .i_masked(masked),
        .i_values(values),
        .o_results(results)
    );

    // Also writes the rows of targets that do not exist, which must stay empty.
    task load_masks;
        begin
            for (row = 0; row < 2 * 8 * TREES * TURNS; row = row + 1) begin
                {write, write_target, write_component, word} = {1'b1, row[13:1], 4'd0, row[0]};
                bits = below(0);
                masks[row/2][32*word+:32] = write_target < PORTS ? bits : 0;
                tick;
            end
            {write, start} = 2'b01;
            tick;
            start = 0;
        end
    endtask

    initial begin
        {reset, write, start, turn, component} = {3'b100, 9'd0};
        tick;
        reset = 0;
        load_masks;
        named = 0;
        repeat (2) tick;
        for (step = 0; step < 300; step = step + 1) begin
            // These values belong to the turn and component of 1 + READ_STAGES cycles before.
            fetched = READ_STAGES != 0 ? named : {turn, component};
            named = {turn, component};
            op = below(8);
            masked = !one_in(8);
            values = any_values(4 * PORTS);
            for (tree = 0; tree < TREES; tree = tree + 1) begin
                sources = masked ? masks[8*(fetched[8:3]*TREES+tree)+fetched[2:0]] : ALL_PORTS;
                expected[step][VALUE_W*tree+:VALUE_W] = reduce(op, sources, values);
            end
            turn = below(TURNS);
            component = below(8);
            tick;
            if (step >= DEPTH - 1) `EXPECT("each result is right", results, expected[step+1-DEPTH])
        end
        pass;
    end
endmodule
