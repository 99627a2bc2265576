// The epoch turns just when the last whole vector shows that it is drained, and never twice on it.
`REQUIRE(a_reset_at_first, !$initstate || i_reset)

reg [COUNT_W+2:0] last_count;
reg has_count;

always @(posedge i_clk) begin
    if (i_valid) last_count <= {i_sum, i_tag};
    has_count <= i_valid || has_count && !$initstate;
end

`PAST(vector_ended, 1, 1, i_finish)
wire is_read = vector_ended && i_primed && i_size > 2;
`PAST(went_on, 1, 1, !i_reset && !i_start && has_count)
`PAST(cause, COUNT_W + 4, 1, {is_read, last_count})
`PAST(was_open, 1, 1, o_open)
wire has_turned = went_on && o_open != was_open;

`PROMISE(only_a_sum_of_zero_retires_an_epoch, has_turned, cause[COUNT_W+3] && cause[3+:COUNT_W] == 0)
`PROMISE(every_host_has_left_it, has_turned, cause[1])
`PROMISE(an_older_result_retires_nothing, has_turned, cause[2] == was_open)
`PROMISE(an_idle_machine_stands_still, has_turned, !cause[0])
`PROMISE(a_drained_epoch_is_retired, went_on && cause == {1'b1, {COUNT_W{1'b0}}, was_open, 2'b10}, has_turned)

`INVARIANT(the_verdict_is_of_the_last_count, finished == vector_ended && (!has_count ||
           counted_open == last_count[2] && drained == (last_count >> 3 == 0 && last_count[1:0] == 2'b10)))
