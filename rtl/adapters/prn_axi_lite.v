// An AXI4-Lite slave that makes one access at a time, taking reads and writes in turn.
//
// Every transaction gets a response. It is SLVERR for a write of less than a whole word, which is
// not passed on; for an access that ends in an error; and for one that is not done after TIMEOUT
// clocks, which is withdrawn. No output depends on an input without a clock between them.
`default_nettype none

module prn_axi_lite #(
    parameter ADDR_W  = 12,    // Of a byte's address
    parameter TIMEOUT = 65535  // 1 to 2^31 - 1
) (
    input  wire              i_clk,
    input  wire              i_reset,
    // The AXI master
    input  wire              i_awvalid,
    output wire              o_awready,
    input  wire [ADDR_W-1:0] i_awaddr,
    input  wire              i_wvalid,
    output wire              o_wready,
    input  wire [      31:0] i_wdata,
    input  wire [       3:0] i_wstrb,
    output wire              o_bvalid,
    input  wire              i_bready,
    output wire [       1:0] o_bresp,
    input  wire              i_arvalid,
    output wire              o_arready,
    input  wire [ADDR_W-1:0] i_araddr,
    output wire              o_rvalid,
    input  wire              i_rready,
    output reg  [      31:0] o_rdata,
    output wire [       1:0] o_rresp,
    // An access to a word, held until it is done. o_valid falls between two.
    output reg               o_valid,
    output reg               o_write,
    output reg  [ADDR_W-3:0] o_addr,
    output reg  [      31:0] o_wdata,
    input  wire              i_done,
    input  wire              i_error,
    input  wire [      31:0] i_rdata
);
    localparam [1:0] OKAY = 2'b00, SLVERR = 2'b10;
    localparam WAITED_W = $clog2(TIMEOUT + 1);
    localparam [31:0] LONGEST = TIMEOUT;

    // As in prn_core.
    generate
        if (TIMEOUT < 1 || TIMEOUT > 2147483647) begin : g_refuse
            prn_axi_lite_has_a_parameter_out_of_range refused ();
        end
    endgenerate

    // Each response has its own register, so a master that leaves one waiting can still get the other.
    reg take_write, take_read, bvalid, rvalid, write_failed, read_failed;
    reg [WAITED_W-1:0] waited;

    wire idle = !o_valid && !take_write && !take_read;
    wire write_offered = i_awvalid && i_wvalid && !bvalid;
    wire read_offered = i_arvalid && !rvalid;
    wire whole_word = &i_wstrb;
    wire finished = o_valid && (i_done || waited == LONGEST[WAITED_W-1:0]);
    wire failed = !i_done || i_error;
    wire unused_byte_offsets = &{i_awaddr[1:0], i_araddr[1:0]};

    assign o_awready = take_write;
    assign o_wready  = take_write;
    assign o_arready = take_read;
    assign o_bvalid  = bvalid;
    assign o_rvalid  = rvalid;
    assign o_bresp   = write_failed ? SLVERR : OKAY;
    assign o_rresp   = read_failed ? SLVERR : OKAY;

    // A kind is not offered again until its response is taken, a clock later at the soonest. That
    // is the other kind's turn, so neither can starve.
    always @(posedge i_clk) begin
        take_write <= idle && write_offered;
        take_read <= idle && read_offered && !write_offered;
        waited <= o_valid ? waited + 1'b1 : {WAITED_W{1'b0}};
        if (i_bready) bvalid <= 1'b0;
        if (i_rready) rvalid <= 1'b0;

        if (take_write || take_read) begin
            o_valid <= take_read || whole_word;
            o_write <= take_write;
            o_addr  <= take_write ? i_awaddr[ADDR_W-1:2] : i_araddr[ADDR_W-1:2];
        end
        if (take_write) o_wdata <= i_wdata;
        if (finished) o_valid <= 1'b0;

        if (finished && o_write || take_write && !whole_word) begin
            bvalid <= 1'b1;
            write_failed <= take_write || failed;
        end
        if (finished && !o_write) begin
            rvalid <= 1'b1;
            read_failed <= failed;
            o_rdata <= failed ? 32'd0 : i_rdata;
        end

        if (i_reset) {take_write, take_read, o_valid, bvalid, rvalid} <= 5'd0;
    end
endmodule

`default_nettype wire
