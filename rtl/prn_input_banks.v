// The AP, intermediate and PRN input registers of one port (Pancerella 3.5.5.1).
//
// A submitted vector moves to the intermediate bank at once, unless a non-overwritable one waits
// there. Then the owner bit stays set until the network takes that one, and meanwhile the AP must
// neither write nor submit. The network never waits, and reads only whole vectors.
`default_nettype none
`include "prn_registers.vh"

module prn_input_banks #(
    parameter DATA_W     = 64,
    parameter TAG_W      = 64,
    parameter COMPONENTS = 8,
    parameter LANES      = 1,   // Components that the network reads at once
    parameter LUT_RAM    = 0
) (
    input wire i_clk,
    input wire i_clear,  // Returns all three banks to the identity
    // The AP, which does one thing in a cycle
    input wire i_write,
    input wire [4:0] i_addr,  // The component, then the word
    input wire [31:0] i_wdata,
    input wire i_submit,
    input wire i_keep,  // With i_submit: the vector is non-overwritable
    output reg o_owner,
    output reg o_waiting,  // The intermediate bank has a vector to take
    // The network, which gets each component a cycle after naming it
    input wire i_take,  // The last cycle of an input cycle
    input wire [2:0] i_component,  // Of lane 0
    input wire [LANES*(DATA_W+TAG_W)-1:0] i_identity,  // In step with o_value
    output wire [LANES*(DATA_W+TAG_W)-1:0] o_value
);
    reg owner_keep, waiting_keep;  // The overwrite bits of the upper two banks, inverted

    wire offered = i_submit || o_owner;
    wire offered_keep = o_owner ? owner_keep : i_keep;
    wire commit = offered && (!waiting_keep || i_take);

    always @(posedge i_clk) begin
        owner_keep <= offered_keep;
        if (i_clear) begin
            {o_owner, o_waiting, waiting_keep} <= 3'b000;
        end else begin
            o_owner <= offered && !commit;
            o_waiting <= commit || o_waiting && !i_take;
            waiting_keep <= commit ? offered_keep : waiting_keep && !i_take;
        end
    end

    // One buffer for each bus word of each lane, so the network reads them all at once.
    localparam SHIFT = $clog2(LANES);
    localparam LAST_INDEX = `PRN_COMPONENT_WORDS * LANES - 1;

    genvar index;
    generate
        for (index = 0; index <= LAST_INDEX; index = index + 1) begin : g_word
            localparam LANE = index / `PRN_COMPONENT_WORDS, WORD = index % `PRN_COMPONENT_WORDS;
            localparam IS_DATA = WORD[1:0] == `PRN_WORD_DATA_HIGH || WORD[1:0] == `PRN_WORD_DATA_LOW;
            localparam IS_HIGH = WORD[1:0] == `PRN_WORD_DATA_HIGH || WORD[1:0] == `PRN_WORD_TAG_HIGH;
            localparam integer BITS_LEFT = (IS_DATA ? DATA_W : TAG_W) - (IS_HIGH ? 32 : 0);
            localparam WIDTH = BITS_LEFT > 32 ? 32 : BITS_LEFT;
            localparam BASE = LANE * (DATA_W + TAG_W) + (IS_DATA ? TAG_W : 0) + (IS_HIGH ? 32 : 0);

            if (WIDTH > 0) begin : g_used
                prn_triple_buffer #(
                    .WIDTH  (WIDTH),
                    .WORDS  ((COMPONENTS - LANE + LANES - 1) / LANES),
                    .ADDR_W (3),
                    .LUT_RAM(LUT_RAM)
                ) buffer (
                    .i_clk(i_clk),
                    .i_clear(i_clear),
                    .i_write(i_write && (i_addr & LAST_INDEX[4:0]) == index),
                    .i_write_addr(i_addr[4:2] >> SHIFT),
                    .i_write_data(i_wdata[WIDTH-1:0]),
                    .i_commit(commit),
                    .i_take(i_take),
                    .i_read(1'b1),
                    .i_read_addr(i_component >> SHIFT),
                    .i_blank(i_identity[BASE+:WIDTH]),
                    .o_read_data(o_value[BASE+:WIDTH])
                );
            end
        end
    endgenerate

    wire unused = &i_wdata;  // In part, when data and tag are both narrow
endmodule

`default_nettype wire
