// The core with two AXI4-Lite slaves for each port, one for its AP and one for its host, each on a
// clock of its own. Neither waits for the other, so they need no arbiter. The addresses are those of
// prn_axi_port, and the host of port 0 alone reaches the master's registers.
`default_nettype none

module prn_axi_split_top #(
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
    parameter ASYNC        = 1,      // 0 if every AXI clock is i_clk
    parameter TIMEOUT      = 65535,  // AXI clocks after which a stopped core gives SLVERR
    parameter RADIX        = 2,
    parameter LANES        = 1,
    parameter OPERATIONS   = 255,
    parameter TIMER        = 1,
    parameter LUT_RAM      = 0
) (
    input wire i_clk,
    input wire i_reset,
    // The APs, port 0 in the lowest bits
    input wire [PORTS-1:0] i_ap_aclk,
    input wire [PORTS-1:0] i_ap_aresetn,
    input wire [PORTS-1:0] i_ap_awvalid,
    output wire [PORTS-1:0] o_ap_awready,
    input wire [12*PORTS-1:0] i_ap_awaddr,
    input wire [PORTS-1:0] i_ap_wvalid,
    output wire [PORTS-1:0] o_ap_wready,
    input wire [32*PORTS-1:0] i_ap_wdata,
    input wire [4*PORTS-1:0] i_ap_wstrb,
    output wire [PORTS-1:0] o_ap_bvalid,
    input wire [PORTS-1:0] i_ap_bready,
    output wire [2*PORTS-1:0] o_ap_bresp,
    input wire [PORTS-1:0] i_ap_arvalid,
    output wire [PORTS-1:0] o_ap_arready,
    input wire [12*PORTS-1:0] i_ap_araddr,
    output wire [PORTS-1:0] o_ap_rvalid,
    input wire [PORTS-1:0] i_ap_rready,
    output wire [32*PORTS-1:0] o_ap_rdata,
    output wire [2*PORTS-1:0] o_ap_rresp,
    output wire [PORTS-1:0] o_ap_wake,
    // The hosts
    input wire [PORTS-1:0] i_host_aclk,
    input wire [PORTS-1:0] i_host_aresetn,
    input wire [PORTS-1:0] i_host_awvalid,
    output wire [PORTS-1:0] o_host_awready,
    input wire [12*PORTS-1:0] i_host_awaddr,
    input wire [PORTS-1:0] i_host_wvalid,
    output wire [PORTS-1:0] o_host_wready,
    input wire [32*PORTS-1:0] i_host_wdata,
    input wire [4*PORTS-1:0] i_host_wstrb,
    output wire [PORTS-1:0] o_host_bvalid,
    input wire [PORTS-1:0] i_host_bready,
    output wire [2*PORTS-1:0] o_host_bresp,
    input wire [PORTS-1:0] i_host_arvalid,
    output wire [PORTS-1:0] o_host_arready,
    input wire [12*PORTS-1:0] i_host_araddr,
    output wire [PORTS-1:0] o_host_rvalid,
    input wire [PORTS-1:0] i_host_rready,
    output wire [32*PORTS-1:0] o_host_rdata,
    output wire [2*PORTS-1:0] o_host_rresp,
    output wire [PORTS-1:0] o_host_fresh
);
    // Only a full FIFO keeps a write waiting for longer than an input cycle.
    localparam PATIENCE = 2 * COMPONENTS * (NETWORK == 1 ? PORTS : 1) + 16;

    wire [PORTS-1:0] ap_valid, ap_write, ap_ready, wake;
    wire [PORTS-1:0] host_valid, host_write, host_ready, fresh, master_valid;
    wire [8*PORTS-1:0] ap_addr, host_addr;
    wire [32*PORTS-1:0] ap_wdata, ap_rdata, host_wdata, host_rdata;
    wire master_ready;
    wire [31:0] master_rdata;
    wire unused_steady;

    genvar port;
    generate
        for (port = 0; port < PORTS; port = port + 1) begin : g_port
            wire [2:0] unused_valid;
            wire [1:0] unused_irq;

            prn_axi_port #(
                .ASYNC(ASYNC),
                .HOST_LINK(0),
                .MASTER(0),
                .PATIENCE(PATIENCE),
                .TIMEOUT(TIMEOUT)
            ) ap (
                .i_aclk(i_ap_aclk[port]),
                .i_aresetn(i_ap_aresetn[port]),
                .i_awvalid(i_ap_awvalid[port]),
                .o_awready(o_ap_awready[port]),
                .i_awaddr(i_ap_awaddr[12*port+:12]),
                .i_wvalid(i_ap_wvalid[port]),
                .o_wready(o_ap_wready[port]),
                .i_wdata(i_ap_wdata[32*port+:32]),
                .i_wstrb(i_ap_wstrb[4*port+:4]),
                .o_bvalid(o_ap_bvalid[port]),
                .i_bready(i_ap_bready[port]),
                .o_bresp(o_ap_bresp[2*port+:2]),
                .i_arvalid(i_ap_arvalid[port]),
                .o_arready(o_ap_arready[port]),
                .i_araddr(i_ap_araddr[12*port+:12]),
                .o_rvalid(o_ap_rvalid[port]),
                .i_rready(i_ap_rready[port]),
                .o_rdata(o_ap_rdata[32*port+:32]),
                .o_rresp(o_ap_rresp[2*port+:2]),
                .o_irq({unused_irq[1], o_ap_wake[port]}),
                .i_clk(i_clk),
                .i_reset(i_reset),
                .o_valid({unused_valid[2:1], ap_valid[port]}),
                .o_write(ap_write[port]),
                .o_addr(ap_addr[8*port+:8]),
                .o_wdata(ap_wdata[32*port+:32]),
                .i_ready({2'b00, ap_ready[port]}),
                .i_rdata({64'd0, ap_rdata[32*port+:32]}),
                .i_irq({1'b0, wake[port]})
            );

            prn_axi_port #(
                .ASYNC(ASYNC),
                .AP(0),
                .HOST_LINK(HOST_LINK),
                .MASTER(port == 0),
                .PATIENCE(PATIENCE),
                .TIMEOUT(TIMEOUT)
            ) host (
                .i_aclk(i_host_aclk[port]),
                .i_aresetn(i_host_aresetn[port]),
                .i_awvalid(i_host_awvalid[port]),
                .o_awready(o_host_awready[port]),
                .i_awaddr(i_host_awaddr[12*port+:12]),
                .i_wvalid(i_host_wvalid[port]),
                .o_wready(o_host_wready[port]),
                .i_wdata(i_host_wdata[32*port+:32]),
                .i_wstrb(i_host_wstrb[4*port+:4]),
                .o_bvalid(o_host_bvalid[port]),
                .i_bready(i_host_bready[port]),
                .o_bresp(o_host_bresp[2*port+:2]),
                .i_arvalid(i_host_arvalid[port]),
                .o_arready(o_host_arready[port]),
                .i_araddr(i_host_araddr[12*port+:12]),
                .o_rvalid(o_host_rvalid[port]),
                .i_rready(i_host_rready[port]),
                .o_rdata(o_host_rdata[32*port+:32]),
                .o_rresp(o_host_rresp[2*port+:2]),
                .o_irq({o_host_fresh[port], unused_irq[0]}),
                .i_clk(i_clk),
                .i_reset(i_reset),
                .o_valid({master_valid[port], host_valid[port], unused_valid[0]}),
                .o_write(host_write[port]),
                .o_addr(host_addr[8*port+:8]),
                .o_wdata(host_wdata[32*port+:32]),
                .i_ready({master_ready, host_ready[port], 1'b0}),
                .i_rdata({master_rdata, host_rdata[32*port+:32], 32'd0}),
                .i_irq({fresh[port], 1'b0})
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
        .LUT_RAM(LUT_RAM)
    ) core (
        .i_clk(i_clk),
        .i_reset(i_reset),
        .i_ap_valid(ap_valid),
        .i_ap_write(ap_write),
        .i_ap_addr(ap_addr),
        .i_ap_wdata(ap_wdata),
        .o_ap_ready(ap_ready),
        .o_ap_rdata(ap_rdata),
        .o_ap_wake(wake),
        .i_host_valid(host_valid),
        .i_host_write(host_write),
        .i_host_addr(host_addr),
        .i_host_wdata(host_wdata),
        .o_host_ready(host_ready),
        .o_host_rdata(host_rdata),
        .o_host_fresh(fresh),
        .i_master_valid(|master_valid),
        .i_master_write(host_write[0]),
        .i_master_addr(host_addr[7:0]),
        .i_master_wdata(host_wdata[31:0]),
        .o_master_ready(master_ready),
        .o_master_rdata(master_rdata),
        .o_steady(unused_steady),
        .i_skipped(32'd0)
    );
endmodule

`default_nettype wire
