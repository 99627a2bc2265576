// Three banks of words in one RAM: the writer's, the intermediate one, and the reader's.
//
// A commit moves the writer's bank to the intermediate one, and a take moves that to the reader's.
// Each moves all words at once, and a take in the same cycle as a commit comes first. Every word
// has its own pointers, and only words that were written swap theirs. So all three banks keep what
// was not rewritten, and nothing is ever copied.
//
// A write must not come in the same cycle as a commit.
`default_nettype none

module prn_triple_buffer #(
    parameter WIDTH   = 32,
    parameter WORDS   = 8,
    parameter ADDR_W  = 3,
    parameter LUT_RAM = 0    // 1 asks synthesis for LUT RAM
) (
    input  wire              i_clk,
    input  wire              i_clear,       // Makes every word of every bank blank
    // The writer
    input  wire              i_write,
    input  wire [ADDR_W-1:0] i_write_addr,
    input  wire [ WIDTH-1:0] i_write_data,
    input  wire              i_commit,
    // The reader, whose data comes a cycle after i_read, and holds
    input  wire              i_take,
    input  wire              i_read,
    input  wire [ADDR_W-1:0] i_read_addr,
    input  wire [ WIDTH-1:0] i_blank,       // What a blank word reads as
    output wire [ WIDTH-1:0] o_read_data
);
    localparam [WORDS-1:0] NONE = 0, FIRST = 1;

    // A word has the slots 1, 2 and 3. Bit w of these is the high or the low bit of word w's slot
    // in a bank. Its intermediate slot is the remaining one: the XOR of the other two.
    reg [WORDS-1:0] writer_high, writer_low, reader_high, reader_low;
    reg  [WORDS-1:0] written;  // Since the last commit
    reg  [WORDS-1:0] committed;  // Since the last take
    reg  [WORDS-1:0] filled;  // Not blank in the reader's bank

    wire [WORDS-1:0] writing = FIRST << i_write_addr, reading = FIRST << i_read_addr;
    wire [WORDS-1:0] taking = i_take ? committed : NONE, committing = i_commit ? written : NONE;
    wire [WORDS-1:0] next_reader_high = reader_high ^ (writer_high & taking);
    wire [WORDS-1:0] next_reader_low = reader_low ^ (writer_low & taking);

    always @(posedge i_clk) begin
        if (i_clear) begin
            {writer_high, writer_low} <= {NONE, ~NONE};
            {reader_high, reader_low} <= {~NONE, NONE};
            {written, committed, filled} <= {NONE, NONE, NONE};
        end else begin
            writer_high <= writer_high ^ (next_reader_high & committing);
            writer_low <= writer_low ^ (next_reader_low & committing);
            reader_high <= next_reader_high;
            reader_low <= next_reader_low;
            written <= written & ~committing | (i_write ? writing : NONE);
            committed <= committed & ~taking | committing;
            filled <= filled | taking;
        end
    end

    // The writer and the reader never share a slot, so the RAM needs no collision logic. An address
    // beyond WORDS has slot 0, which no bank uses.
    localparam ROW_W = WORDS > 1 ? $clog2(WORDS) : 1;

`ifndef __ICARUS__  // It takes no parameter in an attribute.
    (* no_rw_check, ram_style = LUT_RAM != 0 ? "distributed" : "auto" *)
`endif
    reg [WIDTH-1:0] ram[0:(4<<ROW_W)-1];
    reg [WIDTH-1:0] word;
    reg word_filled;
    wire unused = LUT_RAM != 0;  // But for the attribute

    wire [1:0] write_slot = {|(writer_high & writing), |(writer_low & writing)};
    wire [1:0] read_slot = {|(reader_high & reading), |(reader_low & reading)};

    always @(posedge i_clk) begin
        if (i_write) ram[{write_slot, i_write_addr[ROW_W-1:0]}] <= i_write_data;
        if (i_read) begin
            word <= ram[{read_slot, i_read_addr[ROW_W-1:0]}];
            word_filled <= |(filled & reading);
        end
    end

    assign o_read_data = word_filled ? word : i_blank;
endmodule

`default_nettype wire
