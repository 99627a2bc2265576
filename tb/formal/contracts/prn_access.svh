// An access is made on its own bus once, or ends in an error without being made. Either comes in time.
reg must_fall = 0, was_held = 0, was_made = 0;
reg [1:0] last_bus;
reg [WAITED_W:0] age = 0;

wire asks = o_valid != 0, makes = |(o_valid & i_ready);

always @(posedge i_clk) begin
    {must_fall, was_held, last_bus} <= {i_valid && o_done, i_valid && !i_reset, i_bus};
    was_made <= i_valid && !i_reset && (was_made || makes);
    age <= i_valid && !i_reset ? age + 1 : 0;
end

`REQUIRE(a_reset_at_first, !$initstate || i_reset)
`REQUIRE(an_access_stands_still, !(i_valid && was_held) || i_bus == last_bus)
`REQUIRE(valid_falls_after_done, !(must_fall && i_valid))

`PROMISE(only_its_own_bus_is_asked, asks, i_valid && o_valid == (PRESENT & 1 << i_bus))
`PROMISE(it_is_made_once, makes, !was_made)
`PROMISE(an_error_means_that_it_was_not_made, o_done, o_error == !was_made)
`PROMISE(the_data_comes_from_that_bus, i_valid && o_done && !o_error, o_rdata == i_rdata[32*i_bus+:32])
`PROMISE(it_ends_in_time, i_valid, age <= PATIENCE + 1)
