// The slave keeps AXI's rules, makes each transaction's access once, and answers it truly and in time.
`PAST(write_address_waits, 1, 1, !i_reset && i_awvalid && !o_awready)
`PAST(write_data_waits, 1, 1, !i_reset && i_wvalid && !o_wready)
`PAST(read_address_waits, 1, 1, !i_reset && i_arvalid && !o_arready)

`REQUIRE(a_reset_at_first, !$initstate || i_reset)
`REQUIRE(an_offer_stands_until_it_is_taken, i_reset || (i_awvalid || !write_address_waits) &&
         (i_wvalid || !write_data_waits) && (i_arvalid || !read_address_waits))

wire takes_write = i_awvalid && o_awready, takes_read = i_arvalid && o_arready;

// The transactions that await a response, the one access that is under way, and how each ended.
reg write_is_open, read_is_open, is_making, write_went_well, read_went_well;
reg [ADDR_W+30:0] asked;
reg [31:0] loaded;
reg [WAITED_W:0] age;

always @(posedge i_clk) begin
    age <= is_making ? age + 1 : 0;
    if (is_making && (i_done || age == TIMEOUT)) begin
        is_making <= 0;
        if (asked[ADDR_W+30]) write_went_well <= i_done && !i_error;
        else {read_went_well, loaded} <= {i_done && !i_error, i_rdata};
    end
    if (o_bvalid && i_bready) write_is_open <= 0;
    if (o_rvalid && i_rready) read_is_open <= 0;
    if (takes_write) {write_is_open, is_making, write_went_well} <= {1'b1, i_wstrb == 4'hf, 1'b0};
    if (takes_write) asked <= {1'b1, i_awaddr[ADDR_W-1:2], i_wdata};
    if (takes_read) {read_is_open, is_making, asked} <= {3'b110, i_araddr[ADDR_W-1:2], 32'd0};
    if (i_reset) {write_is_open, read_is_open, is_making} <= 0;
end

wire makes_write = is_making && asked[ADDR_W+30], makes_read = is_making && !asked[ADDR_W+30];

`PROMISE(address_and_data_are_taken_together, !i_reset, takes_write == (i_wvalid && o_wready))
`PROMISE(one_transaction_at_a_time, takes_write || takes_read,
         !is_making && (takes_write ? !write_is_open && !takes_read : !read_is_open))
`PROMISE(the_access_is_the_transactions, !i_reset && (o_valid || is_making),
         o_valid && is_making && {o_write, o_addr, o_write ? o_wdata : 32'd0} == asked)
`PROMISE(a_response_stands_from_its_access_until_it_is_taken, !i_reset,
         o_bvalid == (write_is_open && !makes_write) && o_rvalid == (read_is_open && !makes_read))
`PROMISE(a_write_is_answered_truly, o_bvalid, o_bresp == (write_went_well ? 0 : 2))
`PROMISE(a_read_is_answered_truly, o_rvalid,
         {o_rresp, o_rdata} == (read_went_well ? {2'd0, loaded} : {2'd2, 32'd0}))
`REACH(an_access_that_is_withdrawn, is_making && age == TIMEOUT && !i_done)

// Clocks for which an offer has waited, though its kind's last response was taken.
reg [WAITED_W+2:0] write_waited, read_waited;

always @(posedge i_clk) begin
    write_waited <= !i_reset && i_awvalid && i_wvalid && !write_is_open ? write_waited + 1 : 0;
    read_waited <= !i_reset && i_arvalid && !read_is_open ? read_waited + 1 : 0;
end

`PROMISE(neither_kind_starves, 1, write_waited <= TIMEOUT + 5 && read_waited <= TIMEOUT + 5)
