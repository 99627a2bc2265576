// The latest vector of each port, at the leaves of the tree. From i_start on, it takes one
// component of a report in each clock, and reduces it with that component of the other ports.
// Reports come one at a time, so each result is of one snapshot and includes its own report.
`default_nettype none

module prn_report_banks #(
    parameter PORTS = 16
) (
    input  wire                     i_clk,
    input  wire                     i_reset,
    // The report, which must stay until o_reducing has fallen
    input  wire                     i_start,
    input  wire [$clog2(PORTS)-1:0] i_port,
    input  wire [              3:0] i_count,
    output reg  [              2:0] o_component,
    input  wire [              2:0] i_op,
    input  wire [             95:0] i_value,
    input  wire [        PORTS-1:0] i_mask,
    // Its results
    output reg                      o_reducing,
    input  wire [              2:0] i_result_component,
    output wire [             95:0] o_result
);
    localparam DATA_W = 64, TAG_W = 32, VALUE_W = DATA_W + TAG_W;

    reg  storing;
    wire last = {1'b0, o_component} == i_count - 1'b1;

    always @(posedge i_clk) begin
        storing <= !i_reset && (i_start || storing && !last);
        if (i_start) o_component <= 0;
        else if (storing && !last) o_component <= o_component + 1'b1;
    end

    // A clock after it is stored, a component is at the leaves.
    reg [2:0] component, op;
    reg [PORTS-1:0] mask;
    wire [PORTS*VALUE_W-1:0] leaves;

    always @(posedge i_clk) {component, op, mask} <= {o_component, i_op, i_mask};

    genvar port;
    generate
        for (port = 0; port < PORTS; port = port + 1) begin : g_port
            (* ram_style = "distributed" *) reg [VALUE_W-1:0] bank[0:7];
            always @(posedge i_clk) if (storing && i_port == port) bank[o_component] <= i_value;
            assign leaves[VALUE_W*port+:VALUE_W] = bank[component];
        end
    endgenerate

    wire [VALUE_W-1:0] root;
    wire root_valid, root_last;
    wire [2:0] root_component;

    prn_tree #(
        .PORTS (PORTS),
        .DATA_W(DATA_W),
        .TAG_W (TAG_W)
    ) tree (
        .i_clk(i_clk),
        .i_op(op),
        .i_mask(mask),
        .i_values(leaves),
        .o_value(root)
    );

    prn_delay #(
        .WIDTH (5),
        .STAGES(1 + $clog2(PORTS))
    ) control_to_root (
        .i_clk  (i_clk),
        .i_reset(i_reset),
        .i_data ({storing, last, o_component}),
        .o_data ({root_valid, root_last, root_component})
    );

    reg [VALUE_W-1:0] results[0:7];
    assign o_result = results[i_result_component];

    always @(posedge i_clk) begin
        if (root_valid) results[root_component] <= root;
        o_reducing <= !i_reset && (i_start || o_reducing && !(root_valid && root_last));
    end
endmodule

`default_nettype wire
