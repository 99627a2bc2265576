// The GVT unit, which takes an AP's place between a host and its port.
//
// The host reports its clock, and counts the messages that it sends and receives by their colour:
// the parity of the epoch in which they were sent. The unit gives the network three components, as
// of one instant: the clock, the earliest stamp sent in an epoch that is not yet retired, and the
// balance of the old epoch. prn_epoch retires that epoch once the balances sum to zero.
//
// The host reaches the port's own registers through the unit, and keeps its own components there.
`default_nettype none
`include "prn_registers.vh"

module prn_unit #(
    parameter DATA_W  = 64,
    parameter TAG_W   = 64,
    parameter COUNT_W = 16,  // See prn_core, for these
    parameter LANES   = 1
) (
    input  wire                            i_clk,
    input  wire                            i_reset,
    // The host's bus
    input  wire                            i_valid,
    input  wire                            i_write,
    input  wire [                     7:0] i_addr,
    input  wire [                    31:0] i_wdata,
    output wire                            o_ready,
    output wire [                    31:0] o_rdata,
    output wire                            o_fresh,
    // The port's AP bus, which has the host's direction and never has to wait
    output wire                            o_port_valid,
    output wire [                     7:0] o_port_addr,
    output wire [                    31:0] o_port_wdata,
    input  wire [                    31:0] i_port_rdata,
    input  wire                            i_port_wake,
    // The sequencer
    input  wire                            i_start,
    input  wire                            i_take,
    input  wire [                     2:0] i_component,     // Of lane 0
    // What the port gives the network for a word that was never submitted, a cycle after i_component
    input  wire [LANES*(DATA_W+TAG_W)-1:0] i_identity,
    output wire [LANES*(DATA_W+TAG_W)-1:0] o_blank,
    // See prn_epoch
    input  wire                            i_open,
    output wire                            o_reported,      // This access needs a snapshot
    // See prn_earlier
    input  wire                            i_arriving,      // An output ends at this edge
    input  wire                            i_transit_first
);
    localparam DEPTH_W = 16, STAMP_W = DATA_W + DEPTH_W, VALUE_W = DATA_W + TAG_W;
    localparam [STAMP_W-1:0] NEVER = {STAMP_W{1'b1}};

    // The bus

    wire writing = i_valid && i_write, reading = i_valid && !i_write;
    wire at_clock = i_addr == `PRN_UNIT_CLOCK || i_addr == `PRN_UNIT_CLOCK_KEEP;
    wire at_gvt = (i_addr & 8'hfc) == `PRN_UNIT_GVT;
    wire at_lock = i_addr == `PRN_AP_LOCK || i_addr == `PRN_AP_WAIT;
    wire submits = i_write && (at_clock || i_addr == `PRN_AP_SUBMIT);
    wire keep = at_clock ? i_addr == `PRN_UNIT_CLOCK_KEEP : |(i_wdata & `PRN_SUBMIT_KEEP);

    // Behind a kept vector the port would put off the host's components, and not the clock.
    reg  keeping;

    assign o_ready = !(submits && keeping);

    always @(posedge i_clk) begin
        if (i_reset || i_start) keeping <= 1'b0;
        else keeping <= i_valid && submits && !keeping ? keep : keeping && !i_take;
    end

    // The colour that the host holds

    wire starts = writing && i_addr == `PRN_UNIT_COUNT;
    wire clocks = writing && at_clock && !keeping;
    wire sends = writing && i_addr == `PRN_UNIT_SENT;
    wire chooses = sends || writing && i_addr == `PRN_UNIT_HOLD;
    wire asks = reading && i_addr == `PRN_UNIT_COLOUR;
    wire given_colour = |(i_wdata & `PRN_REPORT_COLOUR);

    reg counting, holding, colour;

    wire behind = holding && colour != i_open;

    assign o_fresh = i_port_wake || behind;
    assign o_reported = starts || chooses || i_valid && submits && !keeping;

    always @(posedge i_clk) begin
        counting <= !i_reset && !i_start && (counting || starts);

        if (i_reset || i_start) holding <= 1'b0;
        else if (chooses) holding <= |(i_wdata & `PRN_REPORT_HOLD);
        else if (asks) holding <= 1'b1;

        if (chooses) colour <= given_colour;
        else if (!holding) colour <= i_open;
    end

    // A report is latched here, and takes effect at the next edge. So that no report is split
    // between two vectors, everything from here on, the snapshot included, runs a cycle late.

    reg [63:0] time_written;
    reg [DEPTH_W-1:0] depth;
    reg [8:0] change_0, change_1;  // Signed, for each colour
    reg clocked, sent, counted, was_behind, open, took;

    wire [8:0] messages = {1'b0, i_wdata[23:16]};

    always @(posedge i_clk) begin
        if (writing && i_addr == `PRN_UNIT_TIME_HIGH) time_written[63:32] <= i_wdata;
        if (writing && i_addr == `PRN_UNIT_TIME_LOW) time_written[31:0] <= i_wdata;
        if (i_reset) time_written <= 64'd0;

        depth <= i_wdata[DEPTH_W-1:0];
        change_0 <= at_clock ? -messages : given_colour ? 9'd0 : messages;
        change_1 <= at_clock ? -{1'b0, i_wdata[31:24]} : given_colour ? messages : 9'd0;
        {clocked, sent} <= {clocks && counting, sends && counting};
        {counted, was_behind, open, took} <= {counting && !i_reset, behind, i_open, i_take};
    end

    // The state

    reg [STAMP_W-1:0] clock;
    reg [STAMP_W-1:0] earliest, earliest_open;  // Sent in both epochs, and in the open one
    reg busy, busy_open;  // Anything was
    reg [COUNT_W-1:0] balance_0, balance_1;  // Sent less received. Only their sums mean anything.

    wire [STAMP_W-1:0] stamp = {time_written[DATA_W-1:0], depth};
    wire turned = open != i_open;
    wire lowers = sent && stamp < earliest, lowers_open = sent && stamp < earliest_open;
    wire [31:0] addend_0 = {{23{change_0[8]}}, change_0}, addend_1 = {{23{change_1[8]}}, change_1};
    wire unused = &{time_written, addend_0, addend_1};  // In part

    // A message of the old colour lowers the open epoch's stamp as well, which is safe.
    always @(posedge i_clk) begin
        if (!counting) clock <= {STAMP_W{1'b0}};
        else if (clocked) clock <= stamp;

        if (!counting) earliest <= NEVER;
        else if (turned || lowers) earliest <= turned && !lowers_open ? earliest_open : stamp;

        if (!counting || turned) earliest_open <= NEVER;
        else if (lowers_open) earliest_open <= stamp;

        busy <= counting && (sent || (turned ? busy_open : busy));
        busy_open <= counting && !turned && (sent || busy_open);

        if (!counting) begin
            {balance_0, balance_1} <= {2 * COUNT_W{1'b0}};
        end else if (clocked || sent) begin
            balance_0 <= balance_0 + addend_0[COUNT_W-1:0];
            balance_1 <= balance_1 + addend_1[COUNT_W-1:0];
        end
    end

    // The snapshot, which stands for an input cycle

    reg [STAMP_W-1:0] shown_clock, shown_earliest;
    reg [COUNT_W-1:0] shown_balance;
    reg [2:0] shown_tag, component;
    reg shown;

    always @(posedge i_clk) begin
        if (took) begin
            {shown_clock, shown_earliest} <= {clock, earliest};
            shown_balance <= open ? balance_0 : balance_1;
            shown_tag <= {open, !was_behind, !busy};
        end
        shown <= !i_reset && (took ? counted && counting : shown);
        component <= i_component;
    end

    genvar lane;
    generate
        for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
            localparam LANE = lane;
            wire [2:0] fetched = LANES == 1 ? component : component & ~(LANES[2:0] - 3'd1) | LANE[2:0];
            reg [DATA_W-1:0] data;
            reg [TAG_W-1:0] tag;

            always @* begin
                {data, tag} = {VALUE_W{1'b0}};
                if (!shown || fetched >= `PRN_UNIT_COMPONENTS)
                    {data, tag} = i_identity[VALUE_W*lane+:VALUE_W];
                else if (fetched == `PRN_COMPONENT_COUNT)
                    {data[COUNT_W-1:0], tag[2:0]} = {shown_balance, shown_tag};
                else if (fetched == `PRN_COMPONENT_TRANSIT)
                    {data, tag[DEPTH_W-1:0]} = shown_earliest;
                else {data, tag[DEPTH_W-1:0]} = shown_clock;
            end

            assign o_blank[VALUE_W*lane+:VALUE_W] = {data, tag};
        end
    endgenerate

    // GVT is another name for the earlier of the first two components of the locked output. So the
    // unit never unlocks one.

    reg arrived, was_transit_first, locked, locked_transit_first;

    wire transit_first = arrived ? i_transit_first : was_transit_first;

    always @(posedge i_clk) begin
        arrived <= i_arriving && !i_reset;
        was_transit_first <= transit_first && !i_reset;
        locked <= !i_reset && (locked || reading && at_lock);
        if (reading && at_lock) locked_transit_first <= transit_first;
    end

    assign o_port_valid = i_valid && o_ready && !(i_write && i_addr == `PRN_AP_UNLOCK);
    assign o_port_addr = at_clock ? `PRN_AP_SUBMIT :
        at_gvt && locked ? `PRN_AP_OUTPUT | {5'd0, locked_transit_first, i_addr[1:0]} : i_addr;
    assign o_port_wdata = {i_wdata[31:1], at_clock ? keep : i_wdata[0]};

    // The port reads as 0 wherever the unit has something to add.

    localparam [31:0] COUNT_BITS = COUNT_W;

    reg read_open, read_count;

    always @(posedge i_clk) begin
        if (reading) begin
            read_open  <= i_open && (at_lock || i_addr == `PRN_AP_STATUS || asks);
            read_count <= i_addr == `PRN_UNIT_COUNT;
        end
    end

    assign o_rdata = i_port_rdata | (read_open ? `PRN_REPORT_COLOUR : 32'd0) |
        (read_count ? COUNT_BITS : 32'd0);
endmodule

`default_nettype wire
