// A pipelined parallel prefix, in Sklansky's form. Result p is the reduction of ports 0 to p, and
// takes as long as a tree does. Each level has an ALU for every other port.
`default_nettype none

module prn_scan #(
    parameter PORTS      = 4,
    parameter DATA_W     = 64,
    parameter TAG_W      = 64,
    parameter ALU_STAGES = 1,
    parameter OPERATIONS = 255
) (
    input  wire                            i_clk,
    input  wire [                     2:0] i_op,
    input  wire [PORTS*(DATA_W+TAG_W)-1:0] i_values,
    output wire [PORTS*(DATA_W+TAG_W)-1:0] o_prefixes
);
    localparam VALUE_W = DATA_W + TAG_W;
    localparam LEVELS = $clog2(PORTS);

    // Node PORTS * l + p has reduced the ports up to p within p's aligned block of 2^l.
    wire [2:0] op[0:PORTS*(LEVELS+1)-1];
    wire [VALUE_W-1:0] value[0:PORTS*(LEVELS+1)-1];

    genvar level, port;
    generate
        for (port = 0; port < PORTS; port = port + 1) begin : g_port
            assign op[port] = i_op;
            assign value[port] = i_values[VALUE_W*port+:VALUE_W];
            assign o_prefixes[VALUE_W*port+:VALUE_W] = value[PORTS*LEVELS+port];

            for (level = 0; level < LEVELS; level = level + 1) begin : g_level
                localparam NODE = PORTS * level + port;
                localparam BLOCK_BEFORE = NODE - port % (1 << level) - 1;

                if ((port >> level) % 2 == 1) begin : g_combine
                    prn_alu #(
                        .DATA_W(DATA_W),
                        .TAG_W(TAG_W),
                        .STAGES(ALU_STAGES),
                        .OPERATIONS(OPERATIONS)
                    ) alu (
                        .i_clk(i_clk),
                        .i_left_op(op[BLOCK_BEFORE]),
                        .i_left(value[BLOCK_BEFORE]),
                        .i_right_op(op[NODE]),
                        .i_right(value[NODE]),
                        .o_op(op[NODE+PORTS]),
                        .o_value(value[NODE+PORTS])
                    );
                end else begin : g_pass
                    prn_delay #(
                        .WIDTH (3 + VALUE_W),
                        .STAGES(ALU_STAGES)
                    ) pass (
                        .i_clk  (i_clk),
                        .i_reset(1'b0),
                        .i_data ({op[NODE], value[NODE]}),
                        .o_data ({op[NODE+PORTS], value[NODE+PORTS]})
                    );
                end
            end
        end
    endgenerate
endmodule

`default_nettype wire
