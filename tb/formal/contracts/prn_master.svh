// The sequencer is offered only programs that it can run, and they stand still until it starts them.
`REQUIRE(a_reset_at_first, !$initstate || i_reset)

`PAST(still_pending, 1, 1, !i_reset && o_pending && !i_start)
`PAST(last_offer, 68, 1, {o_size, o_ops, o_scopes})

`PROMISE(a_pending_program_is_legal, o_pending, o_size >= 2 && o_size <= COMPONENTS)
(* anyconst *) reg [2:0] watched;
`PROMISE(it_needs_no_omitted_operation, o_pending && watched < o_size, !OMITTED[o_ops[4*watched+:3]])
`PROMISE(a_pending_program_stands_still, still_pending,
         o_pending && {o_size, o_ops, o_scopes} == last_offer)
`PROMISE(so_do_its_masks_and_groups, o_pending, !o_write_mask && !o_write_ends)
