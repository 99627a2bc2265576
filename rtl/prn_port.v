// One AP's place on the network: its input and output banks, its timer, and its bus.
`default_nettype none
`include "prn_registers.vh"

module prn_port #(
    parameter DATA_W        = 64,
    parameter TAG_W         = 64,
    parameter COMPONENTS    = 8,
    parameter EARLY_ADDRESS = 0,   // See prn_core, for these
    parameter LANES         = 1,
    parameter TIMER         = 1,
    parameter LUT_RAM       = 0
) (
    input  wire                            i_clk,
    input  wire                            i_reset,
    // The AP bus
    input  wire                            i_valid,
    input  wire                            i_write,
    input  wire [                     7:0] i_addr,
    input  wire [                    31:0] i_wdata,
    output wire                            o_ready,
    output wire [                    31:0] o_rdata,
    output wire                            o_wake,
    // What all ports share: see prn_core and prn_sequencer
    input  wire [                     9:0] i_port,
    input  wire [                    31:0] i_widths,
    input  wire [                    31:0] i_cycles,
    input  wire [                    31:0] i_skipped,
    input  wire [                     7:0] i_number,
    input  wire [                     3:0] i_size,
    input  wire                            i_start,
    input  wire                            i_take,
    input  wire [                     4:0] i_taken,
    input  wire                            i_finish,
    input  wire [                     4:0] i_finished,
    output wire                            o_reduced,
    // Into the network: see prn_input_banks
    input  wire [                     2:0] i_component,
    input  wire [LANES*(DATA_W+TAG_W)-1:0] i_identity,
    output wire [LANES*(DATA_W+TAG_W)-1:0] o_value,
    // Out of it: see prn_output_banks
    input  wire                            i_result_valid,
    input  wire [                     2:0] i_result_component,
    input  wire [LANES*(DATA_W+TAG_W)-1:0] i_result,
    input  wire [                     7:0] i_result_changed,
    input  wire [                     7:0] i_result_number,
    input  wire [                     3:0] i_result_size,
    // The host link: see prn_host_link
    output wire                            o_link_pop,
    input  wire [                    31:0] i_link_word,
    input  wire [                    15:0] i_link_level,
    output wire                            o_link_write,
    output wire                            o_link_publish
);
    wire owner, waiting, expired;
    wire [7:0] changed, newest_number;
    wire [3:0] newest_size;
    wire [31:0] output_word;
    reg joined;
    reg [15:0] wake_on;

    // What the address asks for, valid or not: a bit for each of the first 16 registers, and one for
    // each block. An early address is decoded in the cycle before the access.

    wire [15:0] named = i_addr[7:4] == 4'd0 ? 16'd1 << i_addr[3:0] : 16'd0;
    wire at_input = (i_addr & 8'he0) == `PRN_AP_INPUT;
    wire at_output = (i_addr & 8'he0) == `PRN_AP_OUTPUT;
    wire at_host = (i_addr & 8'hc0) == `PRN_AP_HOST;
    wire [15:0] writes, reads;
    wire writes_input, writes_host, reads_output;

    prn_delay #(
        .WIDTH (35),
        .STAGES(EARLY_ADDRESS)
    ) decoded (
        .i_clk  (i_clk),
        .i_reset(1'b0),
        .i_data (i_write ? {named, at_input, at_host, 17'd0} : {18'd0, named, at_output}),
        .o_data ({writes, writes_input, writes_host, reads, reads_output})
    );

    // No function, since Verilator would then give each port its own copy of the code.
    `define PRN_ASKS(registers, address) (|(registers & 16'd1 << address))

    // Writes

    wire submits = `PRN_ASKS(writes, `PRN_AP_SUBMIT);
    wire may_input = i_valid && joined && !owner;

    assign o_ready = !(owner && (writes_input || submits));
    assign o_link_write = i_valid && writes_host;
    assign o_link_publish = i_valid && `PRN_ASKS(writes, `PRN_AP_PUBLISH);

    always @(posedge i_clk) begin
        if (i_reset) joined <= 1'b1;
        else if (i_start) joined <= 1'b0;
        else if (i_valid && `PRN_ASKS(writes, `PRN_AP_JOIN)) joined <= i_wdata[7:0] == i_number;

        if (i_reset) wake_on <= 16'd0;
        else if (i_valid && `PRN_ASKS(writes, `PRN_AP_WAKE)) wake_on <= i_wdata[15:0];
    end

    // The status word

    reg in_flight;  // The last vector taken is in no output yet
    reg [4:0] ticket;  // The input cycle that will bring it

    always @(posedge i_clk) begin
        if (i_reset || i_start) in_flight <= 1'b0;
        else if (i_take && waiting) {in_flight, ticket} <= {1'b1, i_taken};
        else if (i_finish && i_finished == ticket) in_flight <= 1'b0;
    end

    wire has_entry = i_link_level != 16'd0;
    wire current = joined && newest_size != 4'd0 && newest_number == i_number;
    wire [15:0] events = {
        1'b0, current, !joined, expired, o_reduced, !waiting, !owner, has_entry, changed
    };

    assign o_reduced = !waiting && !in_flight;
    assign o_wake = |(events & wake_on);

    // Reads

    wire read = i_valid && !i_write;
    wire locks = `PRN_ASKS(reads, `PRN_AP_LOCK) || `PRN_ASKS(reads, `PRN_AP_WAIT);
    wire reads_status = `PRN_ASKS(reads, `PRN_AP_STATUS) || locks;
    wire reads_wake = `PRN_ASKS(reads, `PRN_AP_WAKE);
    wire reads_level = `PRN_ASKS(reads, `PRN_AP_FIFO_LEVEL);
    wire reads_cycles = `PRN_ASKS(reads, `PRN_AP_CYCLES);
    wire reads_program = `PRN_ASKS(reads, `PRN_AP_PROGRAM);
    wire reads_port = `PRN_ASKS(reads, `PRN_AP_PORT);
    wire reads_version = `PRN_ASKS(reads, `PRN_AP_VERSION);
    wire reads_widths = `PRN_ASKS(reads, `PRN_AP_WIDTHS);
    reg [31:0] register;
    reg read_output, read_link;

    assign o_link_pop = i_valid && `PRN_ASKS(reads, `PRN_AP_FIFO) && has_entry;
    assign o_rdata = read_output ? output_word : read_link ? i_link_word : register;

    always @(posedge i_clk) begin
        if (read) begin
            read_output <= reads_output;
            read_link   <= o_link_pop;
            (* parallel_case *)
            case (1'b1)
                reads_status: register <= {4'd0, newest_size, newest_number, events};
                reads_wake: register <= {16'd0, wake_on};
                reads_level: register <= {16'd0, i_link_level};
                reads_cycles: register <= i_cycles;
                reads_program: register <= {16'd0, i_number, 4'd0, i_size};
                reads_port: register <= {22'd0, i_port};
                reads_version: register <= `PRN_CORE_VERSION;
                reads_widths: register <= i_widths;
                default: register <= 32'd0;
            endcase
        end
    end

    prn_input_banks #(
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .COMPONENTS(COMPONENTS),
        .LANES(LANES),
        .LUT_RAM(LUT_RAM % 2)
    ) inputs (
        .i_clk(i_clk),
        .i_clear(i_reset || i_start),
        .i_write(may_input && writes_input),
        .i_addr(i_addr[4:0]),
        .i_wdata(i_wdata),
        .i_submit(may_input && submits),
        .i_keep(|(i_wdata & `PRN_SUBMIT_KEEP)),
        .o_owner(owner),
        .o_waiting(waiting),
        .i_take(i_take),
        .i_component(i_component),
        .i_identity(i_identity),
        .o_value(o_value)
    );

    prn_output_banks #(
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .COMPONENTS(COMPONENTS),
        .LANES(LANES),
        .LUT_RAM(LUT_RAM / 2)
    ) outputs (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_write(i_result_valid),
        .i_component(i_result_component),
        .i_value(i_result),
        .i_changed(i_result_changed),
        .i_number(i_result_number),
        .i_size(i_result_size),
        .i_lock(i_valid && locks),
        .i_unlock(i_valid && `PRN_ASKS(writes, `PRN_AP_UNLOCK)),
        .i_read(read),
        .i_addr(i_addr[4:0]),
        .o_rdata(output_word),
        .o_changed(changed),
        .o_number(newest_number),
        .o_size(newest_size)
    );

    generate
        if (TIMER != 0) begin : g_timer
            prn_timer timer (
                .i_clk(i_clk),
                .i_reset(i_reset),
                .i_set(i_valid && `PRN_ASKS(writes, `PRN_AP_TIMER)),
                .i_cycles(i_wdata),
                .i_skipped(i_skipped),
                .o_expired(expired)
            );
        end else begin : g_no_timer
            wire unused = &i_skipped;
            assign expired = 1'b0;
        end
    endgenerate
endmodule

`undef PRN_ASKS
`default_nettype wire
