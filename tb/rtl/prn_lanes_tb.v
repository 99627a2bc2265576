// Each lane reduces its own component under its own operation and masks. Changes are reported by
// component, and never for a lane beyond the vector's end.
module prn_lanes_tb #(
    parameter LANES  = 2,
    parameter SIZE   = 5,
    parameter PORTS  = 3,
    parameter DATA_W = 3,
    parameter TAG_W  = 2
);
    `include "bench.vh"
    `include "ports.vh"

    localparam DELAY = 1 + $clog2(PORTS);
    localparam TOP = (SIZE - 1) / LANES * LANES;
    localparam ROW_W = LANES * VALUE_W;

    reg reset = 1, first = 1, write = 0, start = 0;
    reg [2:0] component = TOP, write_component;
    reg [9:0] write_target;
    reg [3*LANES-1:0] ops;
    reg [2*LANES-1:0] scopes;
    reg [PORTS*ROW_W-1:0] values, offered;
    reg [PORTS*VALUE_W-1:0] of_lane;
    reg [PORTS-1:0] mask, masks[0:8*PORTS-1];
    reg [VALUE_W-1:0] result, last[0:8*PORTS-1];
    reg [PORTS*ROW_W-1:0] due_results[0:999], row;
    reg [8*PORTS-1:0] due_changes[0:999], changes;
    reg [17:0] due_step[0:999];
    integer lane, port, index, began;

    wire [17:0] step;
    wire [ROW_W-1:0] blanks;
    wire [PORTS*ROW_W-1:0] results;
    wire [8*PORTS-1:0] changed;

    prn_lanes #(
        .PORTS  (PORTS),
        .DATA_W (DATA_W),
        .TAG_W  (TAG_W),
        .NETWORK(`PRN_NETWORK_TARGET),
        .RESULTS(PORTS),
        .LANES  (LANES)
    ) dut (
        .i_clk(clk),
        .i_reset(reset),
        .i_write_mask(write),
        .i_write_ends(1'b0),
        .i_write_target(write_target),
        .i_write_component(write_component),
        .i_write_word(5'd0),
        .i_write_data({{32 - PORTS{1'b0}}, mask}),
        .i_start(start),
        .i_number(now[7:0]),
        .i_size(SIZE[3:0]),
        .i_turn(1'b0),
        .i_component(component),
        .i_op(ops),
        .i_scope(scopes),
        .i_first(first),
        .i_take(component == 0),
        .o_identity(blanks),
        .i_values(values),
        .o_valid(step[17]),
        .o_number(step[16:9]),
        .o_size(step[8:5]),
        .o_turn(step[4]),
        .o_component(step[3:1]),
        .o_finish(step[0]),
        .o_results(results),
        .o_changed(changed)
    );

    task give_values;
        begin
            `EXPECT("each lane has its identity", blanks[VALUE_W*lane+:VALUE_W], identity(
                    ops[3*lane+:3]))
            of_lane = any_values(4 * PORTS);
            for (port = 0; port < PORTS; port = port + 1) begin
                index = 8 * port + component + lane;
                mask = scopes[2*lane+:2] == `PRN_SCOPE_MASKED ? masks[index] : ALL_PORTS;
                result = reduce(ops[3*lane+:3], mask, of_lane);
                offered[ROW_W*port+VALUE_W*lane+:VALUE_W] = of_lane[VALUE_W*port+:VALUE_W];
                row[ROW_W*port+VALUE_W*lane+:VALUE_W] = result;
                changes[index] = component + lane < SIZE && (first || result != last[index]);
                last[index] = result;
            end
        end
    endtask

    initial begin
        tick;
        {reset, write} = 2'b01;
        for (index = 0; index < 8 * PORTS; index = index + 1) begin
            {write_target, write_component} = index;
            mask = below(0);
            masks[index] = mask;
            tick;
        end
        {write, start, component} = {2'b01, 3'd0};
        tick;
        {start, component} = {1'b0, TOP[2:0]};
        began = now;
        repeat (500) begin
            ops = below(0);
            scopes = below(0);
            due_step[now] = {1'b1, now[7:0], SIZE[3:0], 1'b0, component, component == 0};
            tick;
            if (component == TOP) changes = 0;
            for (lane = 0; lane < LANES; lane = lane + 1) give_values;
            values = offered;  // Whole, since Verilator misses a write to a part
            {due_results[now-1], due_changes[now-1]} = {row, changes};
            if (now - DELAY >= began) begin
                `EXPECT("the results are right", results, due_results[now-DELAY])
                `EXPECT("so are their changes", changed, due_changes[now-DELAY])
                `EXPECT("so is their description", step, due_step[now-DELAY])
            end
            if (component == 0) {first, component} = {1'b0, TOP[2:0]};
            else component = component - LANES;
        end
        pass;
    end
endmodule
