// The reduction network as a service on UDP, for one run at a time. Each host owns a port, sends
// its whole vector in a report, and gets the reduction of all ports' latest vectors in the reply.
// docs/ethernet.md has the protocol. What is malformed, late or repeated gets no reply.
`default_nettype none

module prn_server #(
    parameter PORTS       = 16,  // 2 to 32
    parameter LEASE_TICKS = 300
) (
    input  wire        i_clk,
    input  wire        i_reset,
    input  wire        i_tick,       // For one clock in every 10 ms
    // Requests, from the UDP stack
    input  wire        i_rx_valid,
    output wire        o_rx_ready,
    input  wire [31:0] i_rx_data,
    input  wire        i_rx_ended,
    input  wire        i_rx_intact,
    // Replies, to it
    output wire        o_tx_valid,
    input  wire        i_tx_ready,
    output wire [31:0] o_tx_data,
    output wire        o_tx_last,
    output wire [ 7:0] o_tx_bytes
);
    localparam PORT_W = $clog2(PORTS);
    localparam [23:0] MAGIC = "nrp";  // The first byte is the lowest
    localparam [7:0] VERSION = 1, COMPONENTS = 8;
    localparam [7:0] CLAIM = 1, RENEW = 2, RELEASE = 3, REPORT = 4, IS_REPLY = 8'h80;

    generate
        if (PORTS < 2 || PORTS > 32) begin : g_check
            prn_server_has_a_parameter_out_of_range error ();
        end
    endgenerate

    wire offered, done, complete;
    wire [23:0] magic;
    wire [7:0] version, kind, port;
    wire [ 3:0] count;
    wire [63:0] run;
    wire [31:0] sequence_number, number, mask;
    wire [2:0] component, op;
    wire [95:0] value;

    prn_request request (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_valid(i_rx_valid),
        .o_ready(o_rx_ready),
        .i_data(i_rx_data),
        .i_ended(i_rx_ended),
        .i_intact(i_rx_intact),
        .o_offered(offered),
        .i_done(done),
        .o_magic(magic),
        .o_version(version),
        .o_kind(kind),
        .o_port(port),
        .o_count(count),
        .o_complete(complete),
        .o_run(run),
        .o_sequence(sequence_number),
        .o_number(number),
        .i_component(component),
        .o_op(op),
        .o_value(value),
        .o_mask(mask)
    );

    // A request is judged in the first clock of its offer. One of another version is only refused.

    reg replying;
    wire holds, granted, is_new, replied;

    wire is_request = offered && !replying && magic == MAGIC && (kind & IS_REPLY) == 0;
    wire is_control = count == 0 && (kind == CLAIM || kind == RENEW || kind == RELEASE);
    wire is_report = count != 0 && kind == REPORT && port < PORTS[7:0];
    wire understood = is_request && version == VERSION && complete && (is_control || is_report);
    wire accepted = understood && is_report && holds && is_new;
    wire answers = understood ? !(is_report && holds && !is_new) : is_request && version != VERSION;

    assign done = replying ? replied : offered && !answers;

    reg refused;
    reg [3:0] results;

    always @(posedge i_clk) begin
        replying <= !i_reset && (answers || replying && !replied);
        if (answers)
            {refused, results} <= {!(understood && holds || granted), accepted ? count : 4'd0};
    end

    wire [31:0] runs;
    wire [15:0] ticks_left;
    wire [PORTS-1:0] present;

    prn_lease #(
        .TICKS(LEASE_TICKS)
    ) lease (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_tick(i_tick),
        .i_run(run),
        .i_quoted(number),
        .i_heard(understood),
        .i_claim(understood && kind == CLAIM),
        .i_release(understood && kind == RELEASE),
        .o_holds(holds),
        .o_granted(granted),
        .o_runs(runs),
        .o_ticks_left(ticks_left)
    );

    prn_report_order #(
        .PORTS(PORTS)
    ) order (
        .i_clk(i_clk),
        .i_clear(i_reset || granted),
        .i_port(port[PORT_W-1:0]),
        .i_service(number),
        .i_sequence(sequence_number),
        .o_new(is_new),
        .i_accept(accepted),
        .o_present(present)
    );

    wire reducing;
    wire [2:0] result_component;
    wire [95:0] result;

    prn_report_banks #(
        .PORTS(PORTS)
    ) banks (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_start(accepted),
        .i_port(port[PORT_W-1:0]),
        .i_count(count),
        .o_component(component),
        .i_op(op),
        .i_value(value),
        .i_mask(mask[PORTS-1:0] & present),
        .o_reducing(reducing),
        .i_result_component(result_component),
        .o_result(result)
    );

    wire [32:0] all_present = {{33 - PORTS{1'b0}}, present};
    wire unused = &{mask, all_present[32]};

    prn_reply reply (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_start(answers),
        .i_header({
            all_present[31:0],
            {ticks_left, COMPONENTS, PORTS[7:0]},
            runs,
            sequence_number,
            run,
            {4'd0, results, port, 7'd0, refused, kind | IS_REPLY},
            {VERSION, MAGIC}
        }),
        .i_count(results),
        .i_reducing(reducing),
        .o_component(result_component),
        .i_result(result),
        .o_done(replied),
        .o_valid(o_tx_valid),
        .i_ready(i_tx_ready),
        .o_data(o_tx_data),
        .o_last(o_tx_last),
        .o_bytes(o_tx_bytes)
    );
endmodule

`default_nettype wire
