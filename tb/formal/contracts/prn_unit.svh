// Each vector shows the host's reports as of one instant, the edge at which the port's is taken. A
// stamp that was sent stays in it until the epoch has turned twice, and no longer.
`REQUIRE(a_reset_at_first, !$initstate || i_reset)
`REQUIRE(a_program_starts_between_input_cycles, i_reset || !i_start || i_take)

wire accepted = i_valid && i_write && o_ready, ends = i_reset || i_start;
wire is_clock = accepted && (i_addr == `PRN_UNIT_CLOCK || i_addr == `PRN_UNIT_CLOCK_KEEP);
wire is_sent = accepted && i_addr == `PRN_UNIT_SENT;
wire is_hold = is_sent || accepted && i_addr == `PRN_UNIT_HOLD;
wire is_colour = i_valid && !i_write && i_addr == `PRN_UNIT_COLOUR;

// What the host has reported, with no delay.
reg [63:0] told_time;
reg [STAMP_W-1:0] told_clock, followed;
reg [COUNT_W-1:0] told_0, told_1;
reg started, holds, held, following, just_followed;
reg [1:0] followed_turns, quiet_turns;  // Since one SENT, which may be any, and since the last
(* anyseq *) reg follow;

`PAST(last_open, 1, 1, i_open)
wire [STAMP_W-1:0] given = {told_time[DATA_W-1:0], i_wdata[15:0]};
wire [1:0] followed_age = followed_turns + (i_open != last_open && followed_turns < 2);
wire [1:0] quiet_age = quiet_turns + (i_open != last_open && quiet_turns < 2);

always @(posedge i_clk) begin
    if (accepted && i_addr == `PRN_UNIT_TIME_HIGH) told_time[63:32] <= i_wdata;
    if (accepted && i_addr == `PRN_UNIT_TIME_LOW) told_time[31:0] <= i_wdata;
    if (accepted && i_addr == `PRN_UNIT_COUNT) started <= 1;
    if (is_colour && !holds) {holds, held} <= {1'b1, i_open};
    if (is_hold) {holds, held} <= i_wdata[29:28];
    if (is_clock) begin
        told_clock <= given;
        told_0 <= told_0 - i_wdata[23:16];
        told_1 <= told_1 - i_wdata[31:24];
    end
    if (is_sent && !i_wdata[28]) told_0 <= told_0 + i_wdata[23:16];
    if (is_sent && i_wdata[28]) told_1 <= told_1 + i_wdata[23:16];

    {just_followed, followed_turns} <= {1'b0, followed_age};
    if (is_sent && follow && !following)
        {following, just_followed, followed_turns, followed} <= {4'b1100, given};
    quiet_turns <= is_sent ? 0 : quiet_age;

    if (ends || !started) {told_clock, told_0, told_1, following, quiet_turns} <= 2;
    if (ends) {started, holds} <= 0;
    if (i_reset) told_time <= 0;
end

// What that was when the last vector was taken, and a cycle later, when the network reads it.
localparam TAKEN_W = STAMP_W + COUNT_W + 5;
reg [TAKEN_W-1:0] taken;

always @(posedge i_clk) begin
    if (i_take)
        taken <= {started, following && followed_age < 2, told_clock, i_open ? told_0 : told_1,
                  i_open, !(holds && held != i_open), quiet_age == 2};
    if (ends) taken <= 0;
end

wire taken_started, taken_covers, due_started, due_covers;
wire [STAMP_W-1:0] taken_clock, due_clock;
wire [COUNT_W-1:0] taken_balance, due_balance;
wire [2:0] taken_tag, due_tag;
`PAST(due, TAKEN_W, 1, i_reset ? 0 : taken)
`PAST(due_stamp, STAMP_W, 1, followed)
assign {taken_started, taken_covers, taken_clock, taken_balance, taken_tag} = taken;
assign {due_started, due_covers, due_clock, due_balance, due_tag} = due;

// The contract follows one lane, which may be any.
(* anyconst *) reg [2:0] any_lane;
wire [2:0] watched = any_lane % LANES;
`PAST(named, 3, 1, i_component / LANES * LANES + watched)
wire [VALUE_W-1:0] value = o_blank >> VALUE_W * watched, identity = i_identity >> VALUE_W * watched;
wire [STAMP_W-1:0] value_stamp = {value[TAG_W+:DATA_W], value[15:0]};
wire has_clock = due_started && named == `PRN_COMPONENT_CLOCK;
wire has_transit = due_started && named == `PRN_COMPONENT_TRANSIT;
wire has_count = due_started && named == `PRN_COMPONENT_COUNT;

`PROMISE(the_clock_is_the_last_reported, has_clock, value_stamp == due_clock && value[TAG_W-1:16] == 0)
`PROMISE(the_balance_is_of_that_same_instant, has_count, value[TAG_W+:DATA_W] == due_balance)
`PROMISE(the_count_tells_its_epoch_and_who_has_left, has_count, value[TAG_W-1:0] == due_tag)
`PROMISE(a_stamp_is_held_until_its_epoch_is_retired, has_transit && due_covers,
         value_stamp <= due_stamp && value[TAG_W-1:16] == 0)
`PROMISE(a_retired_stamp_is_let_go, has_transit && due_tag[0], value_stamp == NEVER)
`PROMISE(all_else_is_the_identity, !due_started || named > 2, value == identity)
`REACH(a_stamp_of_the_old_epoch, has_transit && due_covers && followed_turns == 1)

// The bus
wire submitted = o_port_valid && i_write && o_port_addr == `PRN_AP_SUBMIT;
reg kept;

always @(posedge i_clk) kept <= !ends && (submitted ? o_port_wdata[0] : kept && !i_take);

`PAST(asked, 2, 1, {is_colour, i_open})
`PROMISE(the_host_learns_the_colour_that_it_holds, asked[1] && i_port_rdata == 0, o_rdata == asked[0] << 28)
`PROMISE(a_host_that_is_behind_is_told, holds && held != i_open, o_fresh)
`PROMISE(a_clock_takes_the_hosts_components_along, is_clock, submitted && !kept)
`PROMISE(only_a_kept_vector_makes_a_write_wait, !o_ready, i_write && kept)

wire changes = clocked || sent;

`INVARIANT(the_bus_side_is_what_was_told, {counting, holding, keeping} == {started, holds, kept} &&
           time_written == told_time && (!holds || colour == held) && open == last_open &&
           quiet_turns < 3)
`INVARIANT(the_state_is_a_cycle_late, !started ? {told_clock, told_0, told_1, following, quiet_turns} == 2 :
           told_clock == (clocked ? stamp : clock) &&
           {told_0, told_1} == (changes ? {balance_0 + addend_0[COUNT_W-1:0], balance_1 + addend_1[COUNT_W-1:0]} :
                                          {balance_0, balance_1}))
`INVARIANT(the_followed_stamp_is_kept, !following ||
           (just_followed ? sent && stamp == followed && followed_turns == 0 :
            (followed_turns > 1 || earliest <= followed) && (followed_turns > 0 || earliest_open <= followed)))
`INVARIANT(old_stamps_are_gone, !started || (sent ? quiet_turns == 0 :
           {busy, busy_open} == {quiet_turns < 2, quiet_turns < 1} &&
           (busy || earliest == NEVER) && (busy_open || earliest_open == NEVER)))
`INVARIANT(the_snapshot_is_what_was_taken,
           taken_started == (took ? counted && counting : shown) && (!taken_covers || following) &&
           (!taken_started || started && {taken_clock, taken_balance, taken_tag} ==
            (took ? {clock, open ? balance_0 : balance_1, open, !was_behind, !busy} :
                    {shown_clock, shown_balance, shown_tag})))

wire [STAMP_W-1:0] taken_earliest = took ? earliest : shown_earliest;

`INVARIANT(the_snapshot_has_the_stamp, !taken_started ||
           (!taken_covers || taken_earliest <= followed) && (!taken_tag[0] || taken_earliest == NEVER))
