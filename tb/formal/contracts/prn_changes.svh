// When a vector ends, its flags name just the components that differ from the target's last vector.
// The contract follows one component of one target, which may be any.
`PAST(under_way, 1, 1, !i_reset && i_valid && i_component != 0)
`PAST(next_step, TURN_W + 3, 1, {i_turn, i_component - 3'd1})

`REQUIRE(a_reset_at_first, !$initstate || i_reset)

// The promise is for as long as vectors arrive whole, as the output banks require too.
reg were_whole;
wire are_whole = were_whole && (!i_valid || i_turn < TURNS) &&
    (!under_way || i_valid && {i_turn, i_component} == next_step);

always @(posedge i_clk) were_whole <= i_reset || are_whole;

(* anyconst *) reg [TURN_W-1:0] its_turn;
(* anyconst *) reg [2:0] watched;
reg [VALUE_W-1:0] last;
reg has_last, differed, was_unknown;

wire passes = i_valid && i_turn == its_turn && i_component == watched && its_turn < TURNS;
wire differs = passes ? i_first || i_value != last : under_way && differed;
wire is_unknown = passes ? !i_first && !has_last : under_way && was_unknown;

always @(posedge i_clk) begin
    if (passes) {has_last, last} <= {1'b1, i_value};
    if (i_reset) has_last <= 0;
    {differed, was_unknown} <= {differs, is_unknown};
end

wire ends = i_valid && i_turn == its_turn && i_component == 0 && its_turn < TURNS;
wire ended, due;

prn_delay #(2, STAGES) late (
    i_clk, i_reset, {ends && are_whole && !i_reset && !is_unknown, differs}, {ended, due}
);

`PROMISE(a_flag_says_that_its_component_changed, ended, o_changed[watched] == due)
`REACH(a_component_that_stayed, ended && !due && has_last)
