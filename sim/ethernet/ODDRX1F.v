// Stands for the ECP5's DDR output: D0 while the clock is high, and then D1.
`default_nettype none

module ODDRX1F (
    input  wire SCLK,
    input  wire D0,
    input  wire D1,
    output wire Q
);
    reg while_high, while_low;

    always @(posedge SCLK) {while_high, while_low} <= {D0, D1};
    assign Q = SCLK ? while_high : while_low;
endmodule

`default_nettype wire
