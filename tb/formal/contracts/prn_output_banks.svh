// The AP reads whole vectors. A locked one does not change, and the next one is never older.
// The contract follows one word, which may be any.
`include "words.svh"

`PAST(under_way, 1, 1, !i_reset && i_write && i_component != 0)
`PAST(last_component, 3, 1, i_component)
`PAST(last_size, 4, 1, i_size)

wire in_step = under_way ? i_write && i_component + LANES == last_component && i_size == last_size :
               !i_write || i_size != 0 && i_size <= COMPONENTS &&
               i_component == (i_size - 1) / LANES * LANES;

`REQUIRE(a_reset_at_first, !$initstate || i_reset)
`REQUIRE(vectors_arrive_whole, i_reset || in_step)

(* anyconst *) reg [4:0] watched;
wire [2:0] its_row = watched[4:2] / LANES, its_lane = watched[4:2] % LANES;
reg [31:0] arrived, of_newest, of_locked, due;
reg is_locked, was_read = 0;

function [31:0] watched_word(input [LANES*VALUE_W-1:0] row, input [2:0] place, input [1:0] which);
    watched_word = word_of(row >> VALUE_W * place, which);
endfunction

wire writes_watched = i_write && i_component / LANES == its_row;
wire [31:0] arriving = writes_watched ? watched_word(i_value, its_lane, watched[1:0]) : arrived;
wire completes = i_write && i_component == 0;
wire [31:0] of_completed = watched[4:2] < i_size ? arriving : 0;
wire [31:0] on_view = is_locked ? of_locked : of_newest;

always @(posedge i_clk) begin
    arrived <= arriving;
    if (completes) of_newest <= of_completed;
    if (i_unlock) is_locked <= 0;
    if (i_lock) {is_locked, of_locked} <= {1'b1, of_newest};
    if (i_read) {was_read, due} <= {i_addr == watched, on_view};
    if (i_reset) {of_newest, is_locked, was_read} <= 0;
end

`PROMISE(the_ap_reads_no_torn_vector, was_read, o_rdata == due)
`PROMISE(the_ram_has_no_collision, i_write && i_read, filling != (owner ? locked : newest))

// Two reads under one lock agree. And if the network numbers its vectors in the word's low bits,
// the AP never sees the numbers fall, however it locks and unlocks.
`PAST(just_read, 1, 1, !i_reset && i_read && i_addr == watched)
`PAST(lock_held, 1, 1, !i_reset && is_locked && !i_lock && !i_unlock)
reg [31:0] last_seen;
reg seen_under_this_lock, numbered;

always @(posedge i_clk) begin
    if (just_read) last_seen <= o_rdata;
    seen_under_this_lock <= !i_reset && lock_held && (seen_under_this_lock || just_read);
    if (completes && of_completed[3:0] < of_newest[3:0]) numbered <= 0;
    if (i_reset) {numbered, last_seen} <= {1'b1, 32'd0};
end

`PROMISE(a_locked_bank_does_not_change, just_read && seen_under_this_lock, o_rdata == last_seen)
`PROMISE(the_next_bank_is_never_older, just_read && numbered && last_seen[3:0] != 0,
         o_rdata[3:0] >= last_seen[3:0])
`REACH(a_lock_that_the_network_has_passed, seen_under_this_lock && of_locked != of_newest)

wire [31:0] in_filling = watched_word(ram[{filling, its_row[ROW_W-1:0]}], its_lane, watched[1:0]);
wire [31:0] in_newest = watched_word(ram[{newest, its_row[ROW_W-1:0]}], its_lane, watched[1:0]);
wire [31:0] in_locked = watched_word(ram[{locked, its_row[ROW_W-1:0]}], its_lane, watched[1:0]);

`INVARIANT(the_network_has_a_slot_of_its_own,
           filling != 0 && newest != 0 && locked != 0 && filling != newest && filling != locked)
`INVARIANT(the_vectors_fit, o_size <= COMPONENTS && (!owner || locked_size <= COMPONENTS) &&
           (!under_way || last_size <= COMPONENTS && last_component < last_size &&
            last_component % LANES == 0))
`INVARIANT(the_slots_hold_the_vectors, owner == is_locked &&
           of_newest == (watched[4:2] < o_size ? in_newest : 0) &&
           (!owner || of_locked == (watched[4:2] < locked_size ? in_locked : 0)) &&
           (!under_way || watched[4:2] < last_component || watched[4:2] >= last_size ||
            arrived == in_filling))
`INVARIANT(what_was_seen_is_the_locked_word,
           (!lock_held || is_locked && (!just_read || due == of_locked)) &&
           (!seen_under_this_lock || !lock_held || last_seen == of_locked) && (was_read || !just_read))
`INVARIANT(the_vectors_are_in_order, !numbered || in_order(last_seen, on_view, of_newest) &&
           (!just_read || in_order(last_seen, due, on_view)))
