// The core with an AXI4-Lite slave for each port, each on a clock of its own: see prn_axi_port.
// Port 0 is the master pair's, and alone reaches the master's registers.
`default_nettype none

module prn_axi_top #(
    parameter PORTS        = 4,
    parameter DATA_W       = 64,
    parameter TAG_W        = 64,
    parameter COMPONENTS   = 8,
    parameter NETWORK      = 0,
    parameter TREES        = 1,
    parameter ALU_STAGES   = 1,
    parameter EXTRA_STAGES = 0,
    parameter HOST_LINK    = 1,
    parameter FIFO_DEPTH   = 256,
    parameter HOST_WORDS   = 64,
    parameter ASYNC        = 1,      // 0 if every i_aclk is i_clk
    parameter TIMEOUT      = 65535,  // AXI clocks after which a stopped core gives SLVERR
    parameter RADIX        = 2,
    parameter LANES        = 1,
    parameter OPERATIONS   = 255,
    parameter TIMER        = 1,
    parameter LUT_RAM      = 0,
    parameter GVT_UNIT     = 0,
    parameter COUNT_W      = 16
) (
    input wire i_clk,
    input wire i_reset,
    // The AXI masters, port 0 in the lowest bits
    input wire [PORTS-1:0] i_aclk,
    input wire [PORTS-1:0] i_aresetn,
    input wire [PORTS-1:0] i_awvalid,
    output wire [PORTS-1:0] o_awready,
    input wire [12*PORTS-1:0] i_awaddr,
    input wire [PORTS-1:0] i_wvalid,
    output wire [PORTS-1:0] o_wready,
    input wire [32*PORTS-1:0] i_wdata,
    input wire [4*PORTS-1:0] i_wstrb,
    output wire [PORTS-1:0] o_bvalid,
    input wire [PORTS-1:0] i_bready,
    output wire [2*PORTS-1:0] o_bresp,
    input wire [PORTS-1:0] i_arvalid,
    output wire [PORTS-1:0] o_arready,
    input wire [12*PORTS-1:0] i_araddr,
    output wire [PORTS-1:0] o_rvalid,
    input wire [PORTS-1:0] i_rready,
    output wire [32*PORTS-1:0] o_rdata,
    output wire [2*PORTS-1:0] o_rresp,
    // Interrupts, each on its port's AXI clock
    output wire [PORTS-1:0] o_ap_wake,
    output wire [PORTS-1:0] o_host_fresh
);
    // Only a full FIFO keeps a write waiting for longer than an input cycle.
    localparam PATIENCE = 2 * COMPONENTS * (NETWORK == 1 ? PORTS : 1) + 16;

    wire [PORTS-1:0] ap_valid, host_valid, master_valid, write, ap_ready, host_ready, wake, fresh;
    wire [8*PORTS-1:0] addr;
    wire [32*PORTS-1:0] wdata, ap_rdata, host_rdata;
    wire master_ready;
    wire [31:0] master_rdata;
    wire unused_steady;

    genvar port;
    generate
        for (port = 0; port < PORTS; port = port + 1) begin : g_port
            prn_axi_port #(
                .ASYNC(ASYNC),
                .HOST_LINK(HOST_LINK | GVT_UNIT),
                .MASTER(port == 0),
                .PATIENCE(PATIENCE),
                .TIMEOUT(TIMEOUT)
            ) slave (
                .i_aclk(i_aclk[port]),
                .i_aresetn(i_aresetn[port]),
                .i_awvalid(i_awvalid[port]),
                .o_awready(o_awready[port]),
                .i_awaddr(i_awaddr[12*port+:12]),
                .i_wvalid(i_wvalid[port]),
                .o_wready(o_wready[port]),
                .i_wdata(i_wdata[32*port+:32]),
                .i_wstrb(i_wstrb[4*port+:4]),
                .o_bvalid(o_bvalid[port]),
                .i_bready(i_bready[port]),
                .o_bresp(o_bresp[2*port+:2]),
                .i_arvalid(i_arvalid[port]),
                .o_arready(o_arready[port]),
                .i_araddr(i_araddr[12*port+:12]),
                .o_rvalid(o_rvalid[port]),
                .i_rready(i_rready[port]),
                .o_rdata(o_rdata[32*port+:32]),
                .o_rresp(o_rresp[2*port+:2]),
                .o_irq({o_host_fresh[port], o_ap_wake[port]}),
                .i_clk(i_clk),
                .i_reset(i_reset),
                .o_valid({master_valid[port], host_valid[port], ap_valid[port]}),
                .o_write(write[port]),
                .o_addr(addr[8*port+:8]),
                .o_wdata(wdata[32*port+:32]),
                .i_ready({master_ready, host_ready[port], ap_ready[port]}),
                .i_rdata({master_rdata, host_rdata[32*port+:32], ap_rdata[32*port+:32]}),
                .i_irq({fresh[port], wake[port]})
            );
        end
    endgenerate

    prn_core #(
        .PORTS(PORTS),
        .DATA_W(DATA_W),
        .TAG_W(TAG_W),
        .COMPONENTS(COMPONENTS),
        .NETWORK(NETWORK),
        .TREES(TREES),
        .ALU_STAGES(ALU_STAGES),
        .EXTRA_STAGES(EXTRA_STAGES),
        .HOST_LINK(HOST_LINK),
        .FIFO_DEPTH(FIFO_DEPTH),
        .HOST_WORDS(HOST_WORDS),
        .RADIX(RADIX),
        .LANES(LANES),
        .OPERATIONS(OPERATIONS),
        .TIMER(TIMER),
        .LUT_RAM(LUT_RAM),
        .GVT_UNIT(GVT_UNIT),
        .COUNT_W(COUNT_W)
    ) core (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_ap_valid(ap_valid),
        .i_ap_write(write),
        .i_ap_addr(addr),
        .i_ap_wdata(wdata),
        .o_ap_ready(ap_ready),
        .o_ap_rdata(ap_rdata),
        .o_ap_wake(wake),
        .i_host_valid(host_valid),
        .i_host_write(write),
        .i_host_addr(addr),
        .i_host_wdata(wdata),
        .o_host_ready(host_ready),
        .o_host_rdata(host_rdata),
        .o_host_fresh(fresh),
        .i_master_valid(|master_valid),
        .i_master_write(write[0]),
        .i_master_addr(addr[7:0]),
        .i_master_wdata(wdata[31:0]),
        .o_master_ready(master_ready),
        .o_master_rdata(master_rdata),
        .o_steady(unused_steady),
        .i_skipped(32'd0)
    );
endmodule

`default_nettype wire
