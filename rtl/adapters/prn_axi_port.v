// An AXI4-Lite slave, from its master's clock to one port's buses. Its 4 KiB hold the AP's registers
// at 0x000, the host's at 0x400 and the master's at 0x800, where AP, HOST_LINK and MASTER are set.
// Both resets are synchronous, each to its own clock.
`default_nettype none

module prn_axi_port #(
    parameter ASYNC     = 1,      // 0 if i_aclk is i_clk, which saves the crossing
    parameter HOST_LINK = 1,
    parameter MASTER    = 1,
    parameter PATIENCE  = 1023,   // See prn_access
    parameter TIMEOUT   = 65535,  // See prn_axi_lite. At least 16 with a crossing.
    parameter AP        = 1
) (
    // The AXI master
    input  wire        i_aclk,
    input  wire        i_aresetn,
    input  wire        i_awvalid,
    output wire        o_awready,
    input  wire [11:0] i_awaddr,
    input  wire        i_wvalid,
    output wire        o_wready,
    input  wire [31:0] i_wdata,
    input  wire [ 3:0] i_wstrb,
    output wire        o_bvalid,
    input  wire        i_bready,
    output wire [ 1:0] o_bresp,
    input  wire        i_arvalid,
    output wire        o_arready,
    input  wire [11:0] i_araddr,
    output wire        o_rvalid,
    input  wire        i_rready,
    output wire [31:0] o_rdata,
    output wire [ 1:0] o_rresp,
    output wire [ 1:0] o_irq,
    // The core: see prn_access
    input  wire        i_clk,
    input  wire        i_reset,
    output wire [ 2:0] o_valid,
    output wire        o_write,
    output wire [ 7:0] o_addr,
    output wire [31:0] o_wdata,
    input  wire [ 2:0] i_ready,
    input  wire [95:0] i_rdata,
    input  wire [ 1:0] i_irq
);
    localparam ACCESS_W = 1 + 10 + 32;  // write, bus and address, data
    localparam ANSWER_W = 1 + 32;  // error, data

    wire near_valid, near_done, far_valid, far_done;
    wire [ACCESS_W-1:0] near_access, far_access;
    wire [ANSWER_W-1:0] near_answer, far_answer;
    wire [1:0] bus;

    prn_axi_lite #(
        .ADDR_W (12),
        .TIMEOUT(TIMEOUT)
    ) slave (
        .i_clk    (i_aclk),
        .i_reset  (!i_aresetn),
        .i_awvalid(i_awvalid),
        .o_awready(o_awready),
        .i_awaddr (i_awaddr),
        .i_wvalid (i_wvalid),
        .o_wready (o_wready),
        .i_wdata  (i_wdata),
        .i_wstrb  (i_wstrb),
        .o_bvalid (o_bvalid),
        .i_bready (i_bready),
        .o_bresp  (o_bresp),
        .i_arvalid(i_arvalid),
        .o_arready(o_arready),
        .i_araddr (i_araddr),
        .o_rvalid (o_rvalid),
        .i_rready (i_rready),
        .o_rdata  (o_rdata),
        .o_rresp  (o_rresp),
        .o_valid  (near_valid),
        .o_write  (near_access[42]),
        .o_addr   (near_access[41:32]),
        .o_wdata  (near_access[31:0]),
        .i_done   (near_done),
        .i_error  (near_answer[32]),
        .i_rdata  (near_answer[31:0])
    );

    // As in prn_core. With less, a handshake between equal clocks could not always end in time.
    generate
        if (ASYNC != 0 && TIMEOUT < 16) begin : g_refuse
            prn_axi_port_has_a_parameter_out_of_range refused ();
        end
    endgenerate

    reg [1:0] irq;
    always @(posedge i_clk) irq <= i_irq;

    generate
        if (ASYNC != 0) begin : g_crossing
            prn_cdc #(
                .ACCESS_W(ACCESS_W),
                .ANSWER_W(ANSWER_W)
            ) crossing (
                .i_near_clk  (i_aclk),
                .i_near_reset(!i_aresetn),
                .i_valid     (near_valid),
                .i_access    (near_access),
                .o_done      (near_done),
                .o_answer    (near_answer),
                .i_far_clk   (i_clk),
                .i_far_reset (i_reset),
                .o_valid     (far_valid),
                .o_access    (far_access),
                .i_done      (far_done),
                .i_answer    (far_answer)
            );

            prn_sync irq_sync[1:0] (
                .i_clk  (i_aclk),
                .i_level(irq),
                .o_level(o_irq)
            );
        end else begin : g_direct
            assign {far_valid, far_access} = {near_valid, near_access};
            assign {near_done, near_answer} = {far_done, far_answer};
            assign o_irq = irq;
        end
    endgenerate

    assign {o_write, bus, o_addr, o_wdata} = far_access;

    prn_access #(
        .PRESENT ({MASTER != 0, HOST_LINK != 0, AP != 0}),
        .PATIENCE(PATIENCE)
    ) access (
        .i_clk  (i_clk),
        .i_reset(i_reset),
        .i_valid(far_valid),
        .i_bus  (bus),
        .o_done (far_done),
        .o_error(far_answer[32]),
        .o_rdata(far_answer[31:0]),
        .o_valid(o_valid),
        .i_ready(i_ready),
        .i_rdata(i_rdata)
    );
endmodule

`default_nettype wire
