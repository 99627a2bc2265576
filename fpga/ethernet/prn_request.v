// Gathers a datagram, and offers it only once its frame has proved intact. It takes no other until
// i_done. The layout is in docs/ethernet.md: a header of 7 words, and 4 words for each component.
`default_nettype none

module prn_request (
    input  wire        i_clk,
    input  wire        i_reset,
    // The UDP stack
    input  wire        i_valid,
    output wire        o_ready,
    input  wire [31:0] i_data,
    input  wire        i_ended,      // For a clock after every frame
    input  wire        i_intact,
    // The request
    output reg         o_offered,
    input  wire        i_done,
    output wire [23:0] o_magic,
    output wire [ 7:0] o_version,
    output wire [ 7:0] o_kind,
    output wire [ 7:0] o_port,
    output wire [ 3:0] o_count,
    output wire        o_complete,   // It has exactly o_count components, and at most 8
    output wire [63:0] o_run,
    output wire [31:0] o_sequence,
    output wire [31:0] o_number,
    // One of its components
    input  wire [ 2:0] i_component,
    output wire [ 2:0] o_op,
    output wire [95:0] o_value,
    output wire [31:0] o_mask
);
    localparam HEADER_WORDS = 7;

    reg [2:0] header_words;
    reg [5:0] body_words;  // Stops at 63
    reg [32*HEADER_WORDS-1:0] header;
    reg [95:0] value;
    reg [127:0] components[0:7];

    wire has_header = header_words == HEADER_WORDS;
    wire takes = i_valid && o_ready;
    assign o_ready = !o_offered;

    always @(posedge i_clk) begin
        if (takes && !has_header) header <= {i_data, header[32*HEADER_WORDS-1:32]};
        if (takes) value <= {i_data, value[95:32]};
        if (takes && body_words[1:0] == 2'd3) components[body_words[4:2]] <= {i_data, value};
    end

    always @(posedge i_clk) begin
        if (i_reset || i_done || i_ended && !o_offered && !(i_intact && has_header))
            {o_offered, header_words, body_words} <= 0;
        else if (i_ended) o_offered <= 1'b1;
        else if (takes && !has_header) header_words <= header_words + 1'b1;
        else if (takes && !(&body_words)) body_words <= body_words + 1'b1;
    end

    wire [31:0] ops;
    wire [7:0] count, unused_status;
    assign {ops, o_number, o_sequence, o_run, count, o_port, unused_status, o_kind, o_version, o_magic} =
        header;
    assign o_count = count[3:0];
    assign o_complete = count <= 8'd8 && body_words == {o_count, 2'd0};
    assign o_op = ops[{i_component, 2'd0}+:3];
    assign {o_mask, o_value} = components[i_component];
endmodule

`default_nettype wire
