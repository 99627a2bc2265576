// Sends a header of 8 words, and then 3 words for each of i_count results. It begins at i_start,
// so that the frame's headers leave while the tree is still at work.
`default_nettype none

module prn_reply (
    input  wire         i_clk,
    input  wire         i_reset,
    // The reply, which must stay until o_done
    input  wire         i_start,
    input  wire [255:0] i_header,
    input  wire [  3:0] i_count,
    input  wire         i_reducing,
    output reg  [  2:0] o_component,
    input  wire [ 95:0] i_result,
    output wire         o_done,
    // The UDP stack
    output wire         o_valid,
    input  wire         i_ready,
    output wire [ 31:0] o_data,
    output wire         o_last,
    output wire [  7:0] o_bytes
);
    reg sending, in_header;
    reg [2:0] word;  // Of the header, or of a result

    wire ends_part = word == (in_header ? 3'd7 : 3'd2);
    assign o_valid = sending && (in_header || !i_reducing);
    assign o_data  = in_header ? i_header[32*word+:32] : i_result[32*word[1:0]+:32];
    assign o_last  = ends_part && i_count == (in_header ? 4'd0 : o_component + 4'd1);
    assign o_bytes = 8'd32 + {1'b0, i_count, 3'd0} + {2'b0, i_count, 2'd0};
    assign o_done  = o_valid && i_ready && o_last;

    always @(posedge i_clk) begin
        sending <= !i_reset && (i_start || sending && !o_done);

        if (i_start) begin
            {in_header, word, o_component} <= {1'b1, 3'd0, 3'd0};
        end else if (o_valid && i_ready) begin
            word <= ends_part ? 3'd0 : word + 1'b1;
            if (ends_part) in_header <= 1'b0;
            if (ends_part && !in_header) o_component <= o_component + 1'b1;
        end
    end
endmodule

`default_nettype wire
