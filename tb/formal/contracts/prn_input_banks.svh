// The network reads whole vectors, in the order of their submission, and every kept one.
// The contract follows one word, which may be any. Its top bit says that the word is not blank.
`include "words.svh"

`REQUIRE(a_clear_at_first, !$initstate || i_clear)
`REQUIRE(one_thing_in_a_cycle, i_clear || !(i_write && i_submit))
`REQUIRE(the_ap_respects_the_owner_bit, i_clear || !(o_owner && (i_write || i_submit)))

(* anyconst *) reg [4:0] watched;
wire [31:0] bits_in_use = word_of({DATA_W + TAG_W{1'b1}}, watched[1:0]);
wire [2:0] row = watched[4:2] / LANES, lane = watched[4:2] % LANES;
wire exists = watched[4:2] < COMPONENTS && bits_in_use != 0;

// Submitted vectors queue for the network. A new one replaces the last, unless that one is kept.
reg [32:0] staged, first, second, current;
reg has_first, has_second, first_is_kept, second_is_kept;
wire must_queue = first_is_kept && !i_take;

always @(posedge i_clk) begin
    if (i_write && i_addr == watched && exists) staged <= {1'b1, i_wdata & bits_in_use};
    if (i_take) begin
        current <= first;
        {has_first, first_is_kept, has_second} <= {has_second, has_second && second_is_kept, 1'b0};
        if (has_second) first <= second;
    end
    if (i_submit && must_queue) {has_second, second_is_kept, second} <= {1'b1, i_keep, staged};
    else if (i_submit) {has_first, first_is_kept, first} <= {1'b1, i_keep, staged};
    if (i_clear) {staged, first, current, has_first, has_second, first_is_kept} <= 0;
end

`PAST(was_read, 1, 1, !i_clear && i_component / LANES == row)
`PAST(due, 33, 1, current)
wire [31:0] seen = word_of(o_value >> (DATA_W + TAG_W) * lane, watched[1:0]);
wire [31:0] blank = word_of(i_identity >> (DATA_W + TAG_W) * lane, watched[1:0]);

`PROMISE(the_network_reads_no_torn_vector, was_read, seen == (due[32] ? due[31:0] : blank))
`PROMISE(the_flags_show_the_queue, 1, {o_owner, o_waiting} == {has_second, has_first})
`PAST(just_took, 1, 1, i_take)
`PROMISE(a_take_frees_the_ap, just_took, !o_owner)

// Any one kept vector: the network has it after the next take, or the one after if it had to queue.
(* anyseq *) reg follow;
reg [32:0] kept;
reg [1:0] takes_to_go;
reg its_turn;

always @(posedge i_clk) begin
    if (i_take) {its_turn, takes_to_go} <= {takes_to_go == 2'd1, takes_to_go >> 1};
    if (i_submit && i_keep && follow && takes_to_go == 0 && !its_turn)
        {kept, takes_to_go} <= {staged, must_queue ? 2'd2 : 2'd1};
    if (i_clear) {its_turn, takes_to_go} <= 0;
end

`PAST(kept_was_due, 1, 1, its_turn && kept[32])
`PROMISE(a_kept_vector_is_always_reduced, was_read && kept_was_due, seen == kept[31:0])
`REACH(a_kept_vector_behind_another, takes_to_go == 2)

// If the AP numbers its vectors in the word's low bits, the network never sees the numbers fall.
reg numbered;
reg [3:0] last_seen;

always @(posedge i_clk) begin
    if (i_submit && staged[3:0] < first[3:0]) numbered <= 0;
    if (was_read && due[32]) last_seen <= seen[3:0];
    if (i_clear) {numbered, last_seen} <= {1'b1, 4'd0};
end

`PROMISE(vectors_keep_their_order, numbered && was_read && last_seen != 0, seen[3:0] >= last_seen)

`INVARIANT(the_queue_is_the_banks, waiting_keep == first_is_kept &&
           (has_first || first == current && !first_is_kept) &&
           (!has_second || first_is_kept && second == staged && owner_keep == second_is_kept))
`INVARIANT(the_kept_vector_is_in_the_queue,
           its_turn ? takes_to_go == 0 && current == kept :
           takes_to_go == 1 ? first_is_kept && first == kept :
           takes_to_go == 0 || takes_to_go == 2 && has_second && second_is_kept && second == kept)
`INVARIANT(the_queue_is_in_order, !numbered || in_order(last_seen, current, first) &&
           (!has_second || in_order(current, first, second)) &&
           (!was_read || in_order(last_seen, due, current)))
`INVARIANT(a_blank_word_has_no_number, (staged[32] || staged == 0) && (first[32] || first == 0) &&
           (current[32] || current == 0) && (!was_read || due[32] || due == 0))
`INVARIANT(a_missing_word_stays_blank, exists || {staged, first, current} == 0)

for (index = 0; index <= LAST_INDEX; index = index + 1) begin : g_word
    if (WIDTH > 0) begin : g_used
        `PEEK [2:0] \buffer.watched ;
        `PEEK [WIDTH:0] \buffer.writers , \buffer.middle , \buffer.readers ;

        function [32:0] widened(input [WIDTH:0] narrow);
            widened = {narrow[WIDTH], 32'd0} | narrow[WIDTH-1:0];
        endfunction

        always @* assume (buffer.watched == row);
        `INVARIANT(the_buffer_holds_the_queue, {lane, watched[1:0]} != index ||
                   widened(buffer.writers) == staged && widened(buffer.middle) == first &&
                   widened(buffer.readers) == current)
    end
end
