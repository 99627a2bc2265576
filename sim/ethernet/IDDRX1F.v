// Stands for the ECP5's DDR input. Q0 is from a rising edge, and Q1 from the falling edge after it.
`default_nettype none

module IDDRX1F (
    input  wire SCLK,
    input  wire D,
    output reg  Q0,
    output reg  Q1
);
    reg at_rise, at_fall;

    always @(negedge SCLK) at_fall <= D;
    always @(posedge SCLK) {at_rise, Q0, Q1} <= {D, at_rise, at_fall};
endmodule

`default_nettype wire
