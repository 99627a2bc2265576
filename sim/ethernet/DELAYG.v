// Stands for the ECP5's fixed delay, which is less than half a clock here.
`default_nettype none

module DELAYG #(
    /* verilator lint_off UNUSEDPARAM */
    parameter DEL_MODE  = "USER_DEFINED",
    parameter DEL_VALUE = 0
    /* verilator lint_on UNUSEDPARAM */
) (
    input  wire A,
    output wire Z
);
    assign Z = A;
endmodule

`default_nettype wire
