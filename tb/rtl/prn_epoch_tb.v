// The epoch turns once for each count that retires it, and is steady only when nothing is under way.
module prn_epoch_tb;
    `include "bench.vh"

    localparam [2:0] DRAINED = `PRN_COUNT_LEFT;

    reg reset = 1, start = 0, primed = 1, take = 0, finish = 0, valid = 0, reported = 0, was_open;
    reg [3:0] size = 3;
    reg [4:0] serial = 0, finished = 0, sum = 0;
    reg [2:0] tag = 0;
    wire open, steady;
    integer index;

    prn_epoch #(
        .COUNT_W(5)
    ) dut (
        .i_clk(clk),
        .i_reset(reset),
        .i_start(start),
        .i_primed(primed),
        .i_size(size),
        .i_take(take),
        .i_taken(serial),
        .i_finish(finish),
        .i_finished(finished),
        .i_valid(valid),
        .i_sum(sum),
        .i_tag(tag),
        .i_reported(reported),
        .o_open(open),
        .o_steady(steady)
    );

    // A vector whose count is followed by a component that would have the opposite effect.
    task deliver(input [4:0] its_sum, input [2:0] its_tag, input turns);
        begin
            was_open = open;
            {valid, sum, tag} = {1'b1, its_sum, its_tag};
            tick;
            {valid, finish, sum, tag} = {2'b01, 4'd0, turns, open, DRAINED[1:0]};
            tick;
            finish = 0;
            `EXPECT("the epoch waits for the end of the vector", open, was_open)
            if (turns) `EXPECT("a turn to come is not steady", steady, 1'b0)
            tick;
            `EXPECT("just a drained epoch is retired", open, was_open ^ turns)
        end
    endtask

    // The next snapshot goes through the pipeline, behind an older one.
    task go_round;
        begin
            tick;
            `EXPECT("a change waits for a snapshot", steady, 1'b0)
            {take, serial} = {1'b1, serial + 5'd7};
            tick;
            {take, valid, sum} = {2'b01, 5'd1};
            for (index = 0; index < 5; index = index + 1) begin
                {finish, finished} = {1'b1, serial ^ 5'd1 << index};
                tick;
                `EXPECT("and for its results", steady, 1'b0)
            end
            finished = serial;
            tick;
            {finish, valid} = 0;
            `EXPECT("and for nothing more", steady, 1'b1)
            tick;
        end
    endtask

    initial begin
        tick;
        {reset, primed} = 0;
        `EXPECT("colour 0 is open after a reset", {open, steady}, 2'b01)
        deliver(0, DRAINED, 0);
        {primed, size} = {1'b1, 4'd2};
        deliver(0, DRAINED, 0);
        size = 3;
        repeat (3) begin
            for (index = 0; index < 5; index = index + 1)
            deliver(1 << index, {open, DRAINED[1:0]}, 0);
            deliver(0, {open, 2'b00}, 0);
            deliver(0, {open, 2'b11}, 0);
            deliver(0, {open, DRAINED[1:0]}, 1);
            deliver(0, {!open, DRAINED[1:0]}, 0);
            go_round;
            reported = 1;
            tick;
            reported = 0;
            go_round;
        end
        {start, reported} = 2'b11;
        tick;
        `EXPECT("a new program opens colour 0", {open, steady}, 2'b01)
        pass;
    end
endmodule
