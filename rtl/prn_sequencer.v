// Steps the network through its input cycles, LANES components in every minor cycle, whatever
// anyone else does. An input cycle reads one snapshot of all ports, last component first, once for
// each turn. A new program starts only between two input cycles, so no vector mixes two.
`default_nettype none

module prn_sequencer #(
    parameter        COMPONENTS = 8,
    parameter        TURNS      = 1,
    parameter        TURN_W     = 1,
    parameter        LANES      = 1,
    parameter [31:0] FIRST_OPS  = 0   // The operations of program 0
) (
    input  wire               i_clk,
    input  wire               i_reset,
    // The next program, with 4 bits a component in its operations and scopes
    input  wire               i_pending,
    input  wire [        3:0] i_size,
    input  wire [       31:0] i_ops,
    input  wire [       31:0] i_scopes,
    output wire               o_start,          // It replaces the running one after this cycle
    // The running program
    output reg  [        7:0] o_number,
    output reg  [        3:0] o_size,
    output reg                o_primed,         // It has a whole output at every port
    output reg  [       15:0] o_latency,        // Once primed: what that output took
    // What the input banks fetch in this cycle, for the network to read in the next
    output reg  [ TURN_W-1:0] o_turn,
    output reg  [        2:0] o_component,      // Of lane 0
    output wire [3*LANES-1:0] o_op,
    output wire [2*LANES-1:0] o_scope,
    output reg                o_first,          // In the program's first input cycle
    output reg                o_take,           // The last minor cycle of an input cycle
    output reg  [        4:0] o_taken,          // The serial number of the next input cycle
    // The far end of the pipeline
    input  wire               i_finish,         // The last write of an input cycle's results
    input  wire [        7:0] i_finish_number,  // Their program
    output reg  [        4:0] o_finished        // Their input cycle's serial number
);
    localparam LAST = TURNS - 1;
    localparam [TURN_W-1:0] LAST_TURN = LAST[TURN_W-1:0];
    localparam [3:0] LARGEST = COMPONENTS[3:0];

    reg [31:0] ops, scopes;
    reg started;  // The program's first minor cycle

    assign o_start = o_take && i_pending;

    genvar lane;
    generate
        for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
            localparam LANE = lane;
            wire [2:0] component = o_component | LANE[2:0];

            assign o_op[3*lane+:3] = ops[{component, 2'd0}+:3];
            assign o_scope[2*lane+:2] = scopes[{component, 2'd0}+:2];
        end
    endgenerate

    always @(posedge i_clk) begin
        if (i_reset) begin
            {o_number, o_size} <= {8'd0, LARGEST};
            {ops, scopes} <= {FIRST_OPS, 32'd0};
        end else if (o_start) begin
            {o_number, o_size} <= {o_number + 8'd1, i_size};
            {ops, scopes} <= {i_ops, i_scopes};
        end
    end

    localparam [2:0] STRIDE = LANES[2:0];

    function [2:0] top_of(input [2:0] length);
        top_of = length - 3'd1 & ~(STRIDE - 3'd1);
    endfunction

    reg [2:0] next_component;
    reg [TURN_W-1:0] next_turn;

    always @* begin
        if (i_reset) next_component = top_of(LARGEST[2:0]);
        else if (o_start) next_component = top_of(i_size[2:0]);
        else if (o_component == 3'd0) next_component = top_of(o_size[2:0]);
        else next_component = o_component - STRIDE;

        if (i_reset || o_take || TURNS == 1) next_turn = 0;
        else if (o_component == 3'd0) next_turn = o_turn + 1'b1;
        else next_turn = o_turn;
    end

    // o_take reaches every pointer of every port, so it comes straight from a flip-flop. In one lane
    // a vector has at least two steps, and the one before its last is quick to tell.
    always @(posedge i_clk) begin
        {o_component, o_turn} <= {next_component, next_turn};
        if (LANES == 1) o_take <= !i_reset && o_component == 3'd1 && o_turn == LAST_TURN;
        else o_take <= next_component == 3'd0 && next_turn == LAST_TURN;
        o_first <= i_reset || o_start || o_first && !o_take;
    end

    always @(posedge i_clk) begin
        if (i_reset) begin
            {o_taken, o_finished} <= {5'd1, 5'd0};
        end else begin
            if (o_take) o_taken <= o_taken + 5'd1;
            if (i_finish) o_finished <= o_finished + 5'd1;
        end
    end

    wire priming = i_finish && i_finish_number == o_number;

    always @(posedge i_clk) begin
        started  <= i_reset || o_start;
        o_primed <= !i_reset && !o_start && (o_primed || priming);

        if (started) o_latency <= 16'd0;
        else if (!o_primed && !priming) o_latency <= o_latency + 16'd1;
    end
endmodule

`default_nettype wire
