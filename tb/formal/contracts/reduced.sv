// REDUCED is set just when the last vector that a port submitted is in the newest output, however
// many input cycles the pipeline holds. The network stands here as the delay of DEPTH cycles that
// its contract promises, and the core's contract says that the three are joined like this.
module reduced #(
    parameter LANES = 1,
    parameter DEPTH = 2
) (
    input wire        i_clk, i_reset, i_valid, i_write, i_pending,
    input wire [ 7:0] i_addr,
    input wire [31:0] i_wdata
);
    wire start, take, is_reduced;
    wire [7:0] number;
    wire [4:0] taken, finished;
    reg [DEPTH-1:0] ends;  // The stages that hold the last step of an input cycle

    prn_sequencer #(.COMPONENTS(2), .LANES(LANES)) sequencer (
        .i_clk(i_clk), .i_reset(i_reset), .i_pending(i_pending), .i_size(4'd2), .o_start(start),
        .o_number(number), .o_take(take), .o_taken(taken), .i_finish(ends[DEPTH-1]),
        .o_finished(finished)
    );

    prn_port #(.DATA_W(2), .TAG_W(2), .COMPONENTS(2), .TIMER(0)) port (
        .i_clk(i_clk), .i_reset(i_reset), .i_valid(i_valid), .i_write(i_write), .i_addr(i_addr),
        .i_wdata(i_wdata), .i_number(number), .i_start(start), .i_take(take), .i_taken(taken),
        .i_finish(ends[DEPTH-1]), .i_finished(finished), .o_reduced(is_reduced),
        .i_result_valid(1'b0), .i_result_component(3'd0), .i_result_size(4'd0), .i_link_level(16'd0)
    );

    `REQUIRE(a_reset_at_first, !$initstate || i_reset)

    `PEEK \port.waiting , \port.in_flight ;
    `PEEK [4:0] \port.ticket ;

    // A vector waits for a take, is read until the next, and then goes down the pipeline.
    reg being_read;
    reg [DEPTH-1:0] carries;  // The stage that ends the last vector's input cycle

    always @(posedge i_clk) begin
        ends <= i_reset ? 0 : {ends, take};
        carries <= take && port.waiting ? 0 : {carries, take && being_read};
        if (take) being_read <= port.waiting;
        if (i_reset || start) {being_read, carries} <= 0;
    end

    `PROMISE(reduced_means_in_the_output, 1, is_reduced == !(port.waiting || being_read || carries))
    `REACH(a_vector_halfway, carries[DEPTH/2])

    // The serial number of the input cycle that each stage holds.
    reg [5*DEPTH-1:0] serials;
    wire [4:0] present = taken - 5'd1;
    wire [5*DEPTH+4:0] all = {serials, present};

    always @(posedge i_clk) serials <= i_reset ? 0 : all;

    `INVARIANT(the_ends_are_counted, all[5*DEPTH+:5] == finished)
    `INVARIANT(the_port_follows_the_vector, port.in_flight == (being_read || carries) &&
               (!being_read || carries == 0 && port.ticket == present))

    for (genvar stage = 0; stage < DEPTH; stage = stage + 1) begin : g_stage
        wire [4:0] next = serials[5*stage+:5] + ends[stage], lead = all[5*stage+:5] - finished;

        `INVARIANT(serials_follow_each_other, all[5*stage+:5] == next && lead <= DEPTH - stage &&
                   (lead != 0 || ends >> stage == 0))
        `INVARIANT(the_ticket_is_that_of_its_stage, !carries[stage] ||
                   ends[stage] && carries == 1 << stage && port.ticket == serials[5*stage+:5])
    end
endmodule
