// The PRN, intermediate and AP output registers of one port (Pancerella 3.5.5.2), in one RAM.
//
// The network never waits. While the owner bit is set, the AP reads the vector that was newest when
// it set the bit, and later ones overwrite each other. While it is clear, the AP reads the newest.
`default_nettype none
`include "prn_registers.vh"

module prn_output_banks #(
    parameter DATA_W = 64,
    parameter TAG_W = 64,
    parameter COMPONENTS = 8,
    parameter LANES = 1,  // Components that the network writes at once
    parameter LUT_RAM = 0
) (
    input  wire                            i_clk,
    input  wire                            i_reset,
    // The network. Component 0 ends a vector, and brings the last three inputs.
    input  wire                            i_write,
    input  wire [                     2:0] i_component,  // Of lane 0
    input  wire [LANES*(DATA_W+TAG_W)-1:0] i_value,
    input  wire [                     7:0] i_changed,
    input  wire [                     7:0] i_number,
    input  wire [                     3:0] i_size,
    // The AP, whose data comes a cycle after i_read, and holds
    input  wire                            i_lock,       // Sets the owner bit, on the newest vector
    input  wire                            i_unlock,
    input  wire                            i_read,
    input  wire [                     4:0] i_addr,       // The component, then the word
    output reg  [                    31:0] o_rdata,
    // The newest vector
    output reg  [                     7:0] o_changed,    // Since the last lock
    output reg  [                     7:0] o_number,
    output reg  [                     3:0] o_size
);
    // The slots are 1, 2 and 3, so the XOR of two is the third.
    reg [1:0] filling, newest, locked;
    reg [3:0] locked_size;
    reg owner;

    wire ends_vector = i_write && i_component == 3'd0;
    wire [1:0] next_locked = i_lock ? newest : locked;

    always @(posedge i_clk) begin
        if (i_reset) begin
            {filling, newest, locked} <= {2'd2, 2'd1, 2'd1};
            {owner, o_changed, o_number, o_size} <= 21'd0;
        end else begin
            locked <= next_locked;
            owner <= i_lock || owner && !i_unlock;
            o_changed <= (i_lock ? 8'd0 : o_changed) | (ends_vector ? i_changed : 8'd0);
            if (ends_vector) begin
                {filling, newest}  <= {filling ^ next_locked, filling};
                {o_number, o_size} <= {i_number, i_size};
            end
        end
        if (i_lock) locked_size <= o_size;
    end

    localparam VALUE_W = DATA_W + TAG_W;
    localparam SHIFT = $clog2(LANES);
    localparam LAST_LANE = LANES - 1;
    localparam ROW_W = COMPONENTS > LANES ? $clog2(COMPONENTS) - SHIFT : 1;

    // The AP never reads the slot that is filling, so the RAM needs no collision logic.
`ifndef __ICARUS__  // It takes no parameter in an attribute.
    (* no_rw_check, ram_style = LUT_RAM != 0 ? "distributed" : "auto" *)
`endif
    reg [LANES*VALUE_W-1:0] ram[0:(4<<ROW_W)-1];
    reg [LANES*VALUE_W-1:0] values;
    reg [2:0] component;
    reg [1:0] word;
    reg in_vector;

    wire [2:0] write_row = i_component >> SHIFT, read_row = i_addr[4:2] >> SHIFT;
    wire unused = &{write_row, read_row, LUT_RAM != 0};  // In part, and but for the attribute

    always @(posedge i_clk) begin
        if (i_write) ram[{filling, write_row[ROW_W-1:0]}] <= i_value;
        if (i_read) begin
            values <= ram[{owner?locked : newest, read_row[ROW_W-1:0]}];
            {component, word} <= i_addr;
            in_vector <= {1'b0, i_addr[4:2]} < (owner ? locked_size : o_size);
        end
    end

    wire [2:0] lane = component & LAST_LANE[2:0];

    reg [63:0] data, tag;
    always @* begin
        data = 64'd0;
        tag  = 64'd0;
        if (in_vector) {data[DATA_W-1:0], tag[TAG_W-1:0]} = values[VALUE_W*lane+:VALUE_W];
        case (word)
            `PRN_WORD_DATA_HIGH: o_rdata = data[63:32];
            `PRN_WORD_DATA_LOW:  o_rdata = data[31:0];
            `PRN_WORD_TAG_HIGH:  o_rdata = tag[63:32];
            `PRN_WORD_TAG_LOW:   o_rdata = tag[31:0];
        endcase
    end
endmodule

`default_nettype wire
