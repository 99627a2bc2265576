// The timer runs out just when its time has passed, however much of it was skipped.
`REQUIRE(a_reset_at_first, !$initstate || i_reset)

reg [31:0] to_go;
reg is_set;

always @(posedge i_clk) begin
    to_go <= to_go > i_skipped ? to_go + ~i_skipped : 0;
    if (i_set) {is_set, to_go} <= {i_cycles != 0, i_cycles};
    if (i_reset) is_set <= 0;
end

`PROMISE(it_runs_out_on_time, 1, o_expired == (is_set && to_go == 0))
`REACH(a_timer_that_ran_out, o_expired)

`INVARIANT(it_counts_what_is_left, armed == is_set && (!armed || o_expired || left == to_go))
