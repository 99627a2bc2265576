// However the two clocks run, and through a reset of either side, an access crosses whole and once,
// and gets its own answer. See two_clocks.sv.
wire near_edge = i_near_clk, far_edge = i_far_clk;
wire slow_cycle, resets_are_proper, powered_up;

slower_clock slower ({near_edge, far_edge}, 1'b1, slow_cycle);
reset_rules rules ({near_edge, far_edge}, {i_near_reset, i_far_reset}, resets_are_proper, powered_up);

`REQUIRE(proper_resets, resets_are_proper)

// What each side saw at its last edge.
reg was_held = 0, must_fall = 0, far_was_reset = 0;
reg [ACCESS_W-1:0] asked;

always @($global_clock) begin
    if (near_edge) was_held <= i_valid && !i_near_reset;
    if (near_edge) {must_fall, asked} <= {i_valid && o_done || i_near_reset, i_access};
    if (far_edge) far_was_reset <= i_far_reset;
end

`REQUIRE(an_access_stands_still, !(near_edge && i_valid && was_held) || i_access == asked)
`REQUIRE(valid_falls_after_done_or_reset, !(near_edge && must_fall && i_valid))
`REQUIRE(a_far_side_in_reset_is_never_done, !(far_edge && far_was_reset && i_done))

wire serves = far_edge && o_valid && i_done && !i_far_reset;
wire answers = powered_up && near_edge && i_valid && o_done && !i_near_reset;

// The answer that the far side gave, if it has served the present access.
reg served;
reg [ANSWER_W-1:0] due;

always @($global_clock) begin
    if (near_edge && !i_valid) served <= 0;
    if (serves) {served, due} <= {was_held && o_access == asked, i_answer};
end

`PROMISE(an_access_gets_its_own_answer, answers, served && o_answer == due)

// Any one value, which the near side may have asked for never, once or more often. A reset of the
// far side undoes an access, which may then come again.
(* anyconst *) reg [ACCESS_W-1:0] watched;
reg [1:0] times_asked = 0;
reg was_served = 0;

always @($global_clock) begin
    if (near_edge && i_valid && !was_held && i_access == watched && times_asked != 2)
        times_asked <= times_asked + 1;
    was_served <= !i_far_reset && (was_served || serves && o_access == watched);
end

`PROMISE(no_access_is_invented_or_repeated, powered_up && serves && o_access == watched,
         times_asked > was_served)

// The words that cross without a synchroniser have stood still for two edges of the clock that
// takes them. That is what allows the timing constraints.
reg [ACCESS_W-1:0] last_access;
reg [ANSWER_W-1:0] last_answer;
reg [1:0] far_edges, near_edges;

wire [1:0] access_age = o_access == last_access ? far_edges : 2'b00;
wire [1:0] answer_age = answer == last_answer ? near_edges : 2'b00;

always @($global_clock) begin
    {last_access, last_answer} <= {o_access, answer};
    far_edges <= far_edge ? {access_age[0], 1'b1} : access_age;
    near_edges <= near_edge ? {answer_age[0], 1'b1} : answer_age;
end

`PROMISE(an_access_has_settled, powered_up && o_valid && !i_far_reset, access_age[1])
`PROMISE(an_answer_has_settled, powered_up && ends && !i_near_reset, answer_age[1])

// Cycles of the slower clock for which the crossing alone has held an access back.
reg [4:0] waited = 0;

always @($global_clock) begin
    if (!was_held || i_near_reset || i_far_reset || far_edge && o_valid && !i_done) waited <= 0;
    else waited <= waited + slow_cycle;
end

`PROMISE(an_access_gets_through, powered_up && was_held, waited < 24)
