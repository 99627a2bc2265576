// An AP: a PicoRV32 with the boot monitor in ROM, its RAM, and a way to an AP bus of the core.
// sw/firmware/rv32/target.h has the same map:
//
//   0x00000000  ROM, 1 KiB
//   0x00000400  RAM, 31 KiB
//   0xfffffc00  the port's 256 words. A read of WAIT stalls until the wake line is high.
//
// The build makes prn_monitor_rom from the firmware, and takes picorv32 from its package.
`default_nettype none
`include "prn_registers.vh"

module prn_soft_ap (
    input  wire        i_clk,
    input  wire        i_reset,
    output wire        o_halted,  // At an illegal instruction or a misaligned access, until reset
    // The core
    output wire        o_valid,
    output wire        o_write,
    output wire [ 7:0] o_addr,
    output wire [31:0] o_wdata,
    input  wire        i_ready,
    input  wire [31:0] i_rdata,
    input  wire        i_wake
);
    wire valid, next_write;
    wire [3:0] strobes, next_strobes;
    wire [31:0] address, next_address, next_wdata;
    wire unused_address = &{address[30:15], address[1:0], next_address[30:15], next_address[1:0]};

    // The CPU shows each access a cycle ahead, so its memories need no wait state.

    reg [31:0] ram[0:8191];
    reg [31:0] ram_word;
    wire [31:0] rom_word;
    integer lane;

    always @(posedge i_clk) begin
        if (next_write && !next_address[31]) begin
            for (lane = 0; lane < 4; lane = lane + 1)
            if (next_strobes[lane]) ram[next_address[14:2]][8*lane+:8] <= next_wdata[8*lane+:8];
        end else ram_word <= ram[next_address[14:2]];
    end

    prn_monitor_rom rom (
        .i_clk (i_clk),
        .i_addr(next_address[9:2]),
        .o_word(rom_word)
    );

    // The port's data comes in the cycle after its access.

    wire at_port = address[31], at_rom = address[14:10] == 5'd0;
    wire asleep = !o_write && o_addr == `PRN_AP_WAIT && !i_wake;
    reg  done;

    assign o_valid = valid && at_port && !asleep && !done;
    assign o_write = |strobes;
    assign o_addr  = address[9:2];

    always @(posedge i_clk) done <= !i_reset && o_valid && i_ready;

    /* verilator lint_off PINMISSING */
    picorv32 #(
        .ENABLE_COUNTERS(0),
        .BARREL_SHIFTER (1)
    ) cpu (
        .clk         (i_clk),
        .resetn      (!i_reset),
        .trap        (o_halted),
        .mem_valid   (valid),
        .mem_ready   (!at_port || done),
        .mem_addr    (address),
        .mem_wdata   (o_wdata),
        .mem_wstrb   (strobes),
        .mem_rdata   (at_port ? i_rdata : at_rom ? rom_word : ram_word),
        .mem_la_write(next_write),
        .mem_la_addr (next_address),
        .mem_la_wdata(next_wdata),
        .mem_la_wstrb(next_strobes),
        .pcpi_wr     (1'b0),
        .pcpi_rd     (32'd0),
        .pcpi_wait   (1'b0),
        .pcpi_ready  (1'b0),
        .irq         (32'd0)
    );
    /* verilator lint_on PINMISSING */
endmodule

`default_nettype wire
