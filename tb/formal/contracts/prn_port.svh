// The AP's bus reaches the banks and the host link: each access once, and nothing without an access.
`PAST(last_request, 9, 1, {i_write, i_addr})
`PEEK \outputs.in_step ;

`REQUIRE(vectors_arrive_whole, i_reset || outputs.in_step)
`REQUIRE(a_reset_at_first, !$initstate || i_reset)
`REQUIRE(an_early_address, !EARLY_ADDRESS || i_reset || !i_valid || {i_write, i_addr} == last_request)

`PEEK \inputs.i_write , \inputs.i_submit , \inputs.i_keep ;
`PEEK \outputs.i_lock , \outputs.i_unlock , \outputs.i_read ;
`PEEK [4:0] \inputs.i_addr , \outputs.i_addr ;
`PEEK [31:0] \inputs.i_wdata , \outputs.o_rdata ;

wire stores = i_valid && i_write && o_ready, loads = i_valid && !i_write;
wire stores_a_word = stores && joined && i_addr >> 5 == `PRN_AP_INPUT >> 5;
wire stores_a_vector = stores && joined && i_addr == `PRN_AP_SUBMIT;

`PROMISE(a_read_never_waits, !i_reset && loads, o_ready)
`PROMISE(the_input_banks_get_just_the_accepted_words, !i_reset, inputs.i_write == stores_a_word &&
         {inputs.i_addr, inputs.i_wdata} == {i_addr[4:0], i_wdata})
`PROMISE(the_input_banks_get_just_the_accepted_vectors, !i_reset,
         inputs.i_submit == stores_a_vector && inputs.i_keep == i_wdata[0])
`PROMISE(only_the_ap_moves_the_lock, !i_reset,
         outputs.i_lock == (loads && (i_addr == `PRN_AP_LOCK || i_addr == `PRN_AP_WAIT)) &&
         outputs.i_unlock == (stores && i_addr == `PRN_AP_UNLOCK))
`PROMISE(the_link_gets_just_what_is_asked, !i_reset,
         o_link_pop == (loads && i_addr == `PRN_AP_FIFO && i_link_level != 0) &&
         o_link_write == (stores && i_addr >> 6 == `PRN_AP_HOST >> 6) &&
         o_link_publish == (stores && i_addr == `PRN_AP_PUBLISH))
`REACH(a_write_that_waits, !i_reset && i_valid && !o_ready)

// What the last read was of.
reg loaded_output, loaded_fifo;

always @(posedge i_clk) begin
    if (loads) {loaded_output, loaded_fifo} <= {i_addr >> 5 == `PRN_AP_OUTPUT >> 5, o_link_pop};
    if (i_reset) {loaded_output, loaded_fifo} <= 0;
end

`PROMISE(a_read_of_the_output_gives_the_banks_word, loaded_output, o_rdata == outputs.o_rdata)
`PROMISE(a_read_of_the_fifo_gives_its_word, loaded_fifo, o_rdata == i_link_word)
`PROMISE(the_output_banks_see_every_read, 1, {outputs.i_read, outputs.i_addr} == {loads, i_addr[4:0]})

`INVARIANT(the_last_read_is_selected,
           (!loaded_output || read_output) && (!loaded_fifo || read_link && !read_output))

// The status word. Each flag is given here as the register map defines it. The banks' contracts tie
// theirs to the vectors, the timer's to time, and reduced.sv ties REDUCED to the outputs.
reg [31:0] status_then;
reg [15:0] selected;
reg [11:0] newest;  // The size and the program of the last whole output
reg [7:0] unseen;
reg is_stale, loaded_status;

wire completes = i_result_valid && i_result_component == 0;
wire loads_lock = loads && (i_addr == `PRN_AP_LOCK || i_addr == `PRN_AP_WAIT);
wire is_current = !is_stale && newest[11:8] != 0 && newest[7:0] == i_number;
wire [31:0] status = newest << 16 | unseen | (i_link_level != 0 ? `PRN_STATUS_FIFO : 0) |
    (owner ? 0 : `PRN_STATUS_FREE) | (waiting ? 0 : `PRN_STATUS_TAKEN) |
    (o_reduced ? `PRN_STATUS_REDUCED : 0) | (expired ? `PRN_STATUS_EXPIRED : 0) |
    (is_stale ? `PRN_STATUS_STALE : 0) | (is_current ? `PRN_STATUS_CURRENT : 0);

always @(posedge i_clk) begin
    if (loads) {loaded_status, status_then} <= {i_addr == `PRN_AP_STATUS || loads_lock, status};
    if (stores && i_addr == `PRN_AP_WAKE) selected <= i_wdata;
    if (stores && i_addr == `PRN_AP_JOIN) is_stale <= i_wdata[7:0] != i_number;
    if (i_start) is_stale <= 1;
    if (completes) newest <= {i_result_size, i_result_number};
    unseen <= (loads_lock ? 0 : unseen) | (completes ? i_result_changed : 0);
    if (i_reset) {selected, newest, unseen, is_stale, loaded_status} <= 0;
end

`PROMISE(a_read_of_the_status_gives_the_flags, loaded_status, o_rdata == status_then)
`PROMISE(the_wake_line_shows_the_selected_flags, 1, o_wake == ((status[15:0] & selected) != 0))

`INVARIANT(the_flags_are_kept, {wake_on, newest_size, newest_number, changed, joined} ==
           {selected, newest, unseen, !is_stale} &&
           (!loaded_status || !read_output && !read_link))
