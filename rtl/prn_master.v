// The master bus (Pancerella 3.5.2). Collects the next program, and holds it unchanged from the
// write that ends it until the sequencer starts it.
`default_nettype none
`include "prn_registers.vh"

module prn_master #(
    parameter        COMPONENTS = 8,
    parameter [31:0] WIDTHS     = 0,  // What the registers of these names read as
    parameter [31:0] SHAPE      = 0,
    parameter [31:0] LINK       = 0,
    parameter [31:0] OPTIONS    = 0,
    parameter [31:0] FIRST_OPS  = 0   // What OPS holds after a reset
) (
    input  wire        i_clk,
    input  wire        i_reset,
    // The bus
    input  wire        i_valid,
    input  wire        i_write,
    input  wire [ 7:0] i_addr,
    input  wire [31:0] i_wdata,
    output wire        o_ready,
    output reg  [31:0] o_rdata,
    // The next program
    output reg         o_pending,
    output reg  [ 3:0] o_size,
    output reg  [31:0] o_ops,
    output reg  [31:0] o_scopes,
    // Its masks and groups, which the network stores. The word is i_addr[4:0].
    output wire        o_write_mask,
    output reg  [ 9:0] o_mask_target,
    output reg  [ 2:0] o_mask_component,
    output wire        o_write_ends,
    // The running program: see prn_sequencer
    input  wire        i_start,
    input  wire [ 7:0] i_number,
    input  wire [ 3:0] i_size,
    input  wire        i_primed,
    input  wire [15:0] i_latency
);
    localparam [3:0] LARGEST = COMPONENTS[3:0];
    localparam [7:0] OMITTED = OPTIONS[7:0];

    reg refused;

    wire write = i_valid && i_write && !o_pending;
    wire busy = o_pending || !i_primed;
    wire [3:0] size = i_wdata[3:0];
    wire size_is_legal = size >= 4'd2 && size <= LARGEST;

    // A bit for each of the program's components whose operation the ALUs lack
    wire [7:0] lacking;
    wire is_legal = size_is_legal && lacking == 8'd0;

    genvar component;
    generate
        for (component = 0; component < 8; component = component + 1) begin : g_component
            assign lacking[component] = component < size && OMITTED[o_ops[4*component+:3]];
        end
    endgenerate

    assign o_ready = !(i_write && o_pending);
    assign o_write_mask = write && (i_addr & 8'he0) == `PRN_MASTER_MASK;
    assign o_write_ends = write && (i_addr & 8'he0) == `PRN_MASTER_ENDS;

    always @(posedge i_clk) begin
        if (i_reset) begin
            {o_pending, refused} <= 2'b00;
            {o_ops, o_scopes} <= {FIRST_OPS, 32'd0};
            {o_mask_target, o_mask_component} <= 13'd0;
        end else if (write) begin
            case (i_addr)
                `PRN_MASTER_OPS: o_ops <= i_wdata;
                `PRN_MASTER_SCOPES: o_scopes <= i_wdata;
                `PRN_MASTER_ROW:
                {o_mask_target, o_mask_component} <= {i_wdata[25:16], i_wdata[2:0]};
                `PRN_MASTER_PROGRAM: {o_pending, refused, o_size} <= {is_legal, !is_legal, size};
                default: ;
            endcase
        end else if (i_start) begin
            o_pending <= 1'b0;
        end
    end

    always @(posedge i_clk) begin
        if (i_valid && !i_write) begin
            case (i_addr)
                `PRN_MASTER_VERSION: o_rdata <= `PRN_CORE_VERSION;
                `PRN_MASTER_WIDTHS: o_rdata <= WIDTHS;
                `PRN_MASTER_SHAPE: o_rdata <= SHAPE;
                `PRN_MASTER_LINK: o_rdata <= LINK;
                `PRN_MASTER_OPTIONS: o_rdata <= OPTIONS;
                `PRN_MASTER_LATENCY: o_rdata <= {16'd0, busy ? 16'd0 : i_latency};
                `PRN_MASTER_PROGRAM: o_rdata <= {14'd0, refused, busy, i_number, 4'd0, i_size};
                default: o_rdata <= 32'd0;
            endcase
        end
    end
endmodule

`default_nettype wire
