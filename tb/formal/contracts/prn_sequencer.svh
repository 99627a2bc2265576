// The sequencer names the next LANES components in every minor cycle, and no input can stop it.
`REQUIRE(a_reset_at_first, !$initstate || i_reset)
`REQUIRE(a_legal_size, i_reset || !i_pending || i_size >= 2 && i_size <= COMPONENTS)

// How many minor cycles of this input cycle are still to come.
wire [3:0] rows = (o_size + LANES - 1) / LANES;
wire [15:0] to_come = (TURNS - 1 - o_turn) * rows + o_component / LANES;

`PAST(continues, 1, 1, !i_reset && !o_take)
`PAST(were_to_come, 16, 1, to_come)
`PAST(last_program, 76, 1, {o_number, o_size, ops, scopes})

`PROMISE(every_cycle_is_a_step, continues, to_come + 1 == were_to_come)
`PROMISE(the_last_step_takes_the_next_vectors, 1, o_take == (to_come == 0))
`PROMISE(an_input_cycle_starts_at_the_top, !continues, o_turn == 0 && o_component / LANES + 1 == rows)
`PROMISE(no_input_cycle_mixes_two_programs, continues,
         {o_number, o_size, ops, scopes} == last_program)
`REACH(a_second_program, o_number == 1)

`INVARIANT(the_counters_are_in_range,
           o_size >= 2 && o_size <= COMPONENTS && o_component < o_size && o_turn < TURNS &&
           o_component % LANES == 0)
