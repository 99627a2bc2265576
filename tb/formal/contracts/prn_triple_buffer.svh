// The pointers behave as three banks that are copied whole, so the reader never sees part of a commit.
// The contract follows one word, which may be any. Its top bit says that the word is not blank.
`REQUIRE(a_clear_at_first, !$initstate || i_clear)
`REQUIRE(no_write_with_a_commit, i_clear || !(i_write && i_commit))

(* anyconst *) reg [ADDR_W-1:0] watched;
reg [WIDTH:0] writers, middle, readers, due;
reg was_read;

always @(posedge i_clk) begin
    if (i_write && i_write_addr == watched && watched < WORDS) writers <= {1'b1, i_write_data};
    if (i_commit) middle <= writers;
    if (i_take) readers <= middle;
    if (i_clear) {writers, middle, readers} <= 0;
    if (i_read) {was_read, due} <= {i_read_addr == watched, readers};
    if ($initstate) was_read <= 0;
end

`PROMISE(the_reader_sees_the_commit_that_it_took, was_read && due[WIDTH],
         o_read_data == due[WIDTH-1:0])
`PROMISE(a_word_never_taken_is_blank, was_read && !due[WIDTH], o_read_data == i_blank)
`PROMISE(the_ram_has_no_collision,
         i_write && i_write_addr == watched && i_read_addr == watched && watched < WORDS,
         write_slot != read_slot)
`REACH(three_different_banks,
       readers[WIDTH] && readers != middle && middle != writers && writers != readers)

wire [1:0] writers_slot = {writer_high[watched], writer_low[watched]};
wire [1:0] readers_slot = {reader_high[watched], reader_low[watched]};
wire [WIDTH:0] in_writers = {1'b1, ram[{writers_slot, watched[ROW_W-1:0]}]};
wire [WIDTH:0] in_middle = {1'b1, ram[{writers_slot ^ readers_slot, watched[ROW_W-1:0]}]};
wire [WIDTH:0] in_readers = {1'b1, ram[{readers_slot, watched[ROW_W-1:0]}]};

`INVARIANT(the_slots_hold_the_banks, watched >= WORDS ? {writers, middle, readers} == 0 :
           writers_slot != 0 && readers_slot != 0 && writers_slot != readers_slot &&
           writers == (written[watched] ? in_writers : middle) &&
           middle == (committed[watched] ? in_middle : readers) &&
           readers == (filled[watched] ? in_readers : 0))
`INVARIANT(the_word_read_is_held, !was_read ||
           word_filled == due[WIDTH] && (!word_filled || word == due[WIDTH-1:0]))
