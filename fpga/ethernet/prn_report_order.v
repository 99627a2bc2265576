// Tells new reports from those that are late or repeated. Each port numbers its reports, and all
// ports number the run's services alike. The first report of a later service voids all earlier
// ones. Both numbers wrap.
`default_nettype none

module prn_report_order #(
    parameter PORTS = 16
) (
    input  wire                     i_clk,
    input  wire                     i_clear,
    // A report
    input  wire [$clog2(PORTS)-1:0] i_port,
    input  wire [             31:0] i_service,
    input  wire [             31:0] i_sequence,
    output wire                     o_new,
    input  wire                     i_accept,
    output reg  [        PORTS-1:0] o_present    // The ports that have reported in this service
);
    reg [31:0] service;
    reg [31:0] sequences[0:PORTS-1];

    wire signed [31:0] services_ahead = i_service - service;
    wire signed [31:0] reports_ahead = i_sequence - sequences[i_port];
    wire begins_service = services_ahead > 0;

    assign o_new = begins_service || services_ahead == 0 && (!o_present[i_port] || reports_ahead > 0);

    always @(posedge i_clk) begin
        if (i_accept) sequences[i_port] <= i_sequence;

        if (i_clear) begin
            service   <= 0;
            o_present <= 0;
        end else if (i_accept) begin
            service <= i_service;
            if (begins_service) o_present <= 0;
            o_present[i_port] <= 1'b1;
        end
    end
endmodule

`default_nettype wire
