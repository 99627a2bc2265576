// The sequencer reads the last component first, never pauses, changes programs only between input
// cycles, and measures the latency of the pipeline behind it.
module prn_sequencer_tb #(
    parameter TURNS = 3,
    parameter DEPTH = 4,
    parameter LANES = 1
);
    `include "bench.vh"

    reg reset, pending = 0;
    reg [3:0] next_size;
    reg [31:0] next_ops, next_scopes;
    wire start, primed, first, take, finish;
    wire [7:0] number, finish_number;
    wire [3:0] size;
    wire [15:0] latency;
    wire [1:0] turn;
    wire [2:0] component;
    wire [3*LANES-1:0] op;
    wire [2*LANES-1:0] scope;
    wire [4:0] taken, finished;

    // The running program, its age in minor cycles, and the input cycles begun and ended.
    reg [7:0] due_number;
    reg [3:0] due_size;
    reg [31:0] ops, scopes;
    reg [4:0] begun, ended;
    integer age, steps, period, due_component, lane;

    prn_sequencer #(
        .COMPONENTS(6),
        .TURNS(TURNS),
        .TURN_W(2),
        .LANES(LANES)
    ) dut (
        .i_clk(clk),
        .i_reset(reset),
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
        .i_finish_number(finish_number),
        .o_finished(finished)
    );

    prn_delay #(
        .WIDTH (9),
        .STAGES(1 + DEPTH)
    ) pipeline (
        .i_clk  (clk),
        .i_reset(reset),
        .i_data ({take, number}),
        .o_data ({finish, finish_number})
    );

    task check;
        begin
            steps = (due_size + LANES - 1) / LANES;
            period = steps * TURNS;
            due_component = LANES * (steps - 1 - age % steps);
            `EXPECT("the program is the running one", {number, size}, {due_number, due_size})
            `EXPECT("components count down", component, due_component)
            `EXPECT("turns count up", turn, age % period / steps)
            for (lane = 0; lane < LANES; lane = lane + 1) begin
                `EXPECT("the operation is the component's", op[3*lane+:3],
                        ops[4*(due_component+lane)+:3])
                `EXPECT("so is the scope", scope[2*lane+:2], scopes[4*(due_component+lane)+:2])
            end
            `EXPECT("an input cycle ends on time", take, age % period == period - 1)
            `EXPECT("a program starts only then", start, take && pending)
            `EXPECT("its first input cycle is marked", first, age < period)
            `EXPECT("input cycles are counted", {taken, finished}, {begun, ended})
            `EXPECT("it is primed by its first output", primed, age > period + DEPTH)
            if (primed) `EXPECT("the latency is (m - 1) + the depth", latency, period - 1 + DEPTH)
        end
    endtask

    task follow;
        begin
            age   = start || reset ? 0 : age + 1;
            begun = reset ? 1 : begun + take;
            ended = reset ? 0 : ended + finish;
            if (start) begin
                due_number = due_number + 1;
                {due_size, ops, scopes} = {next_size, next_ops, next_scopes};
            end
            if (reset) {due_number, due_size, ops, scopes} = {8'd0, 4'd6, 64'd0};
        end
    endtask

    initial begin
        repeat (4000) begin
            reset = now == 0 || one_in(500);
            pending = one_in(3);
            next_size = 2 + below(5);
            next_ops = below(0);
            next_scopes = below(0);
            settle;
            if (now > 0) check;
            follow;
            tick;
        end
        pass;
    end
endmodule
