// The ULX3S's clock. For 45 and 100 MHz these are the divisors that `ecppll -i 25` gives.
`default_nettype none

module prn_ulx3s_pll #(
    parameter MHZ = 100  // A multiple of 5, from 5 to 200
) (
    input  wire i_clk_25mhz,
    output wire o_clk,
    output wire o_locked
);
    localparam INPUT_DIVISOR = MHZ % 25 == 0 ? 1 : 5;
    localparam OUTPUT_DIVISOR = 600 / MHZ;  // The oscillator runs at 400 to 800 MHz

    (* FREQUENCY_PIN_CLKI = "25", ICP_CURRENT = "12" *)
    (* LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
    EHXPLLL #(
        .CLKI_DIV    (INPUT_DIVISOR),
        .CLKFB_DIV   (MHZ * INPUT_DIVISOR / 25),
        .CLKOP_DIV   (OUTPUT_DIVISOR),
        .CLKOP_CPHASE(OUTPUT_DIVISOR / 2 - 1),
        .CLKOP_ENABLE("ENABLED"),
        .FEEDBK_PATH ("CLKOP")
    ) pll (
        .CLKI        (i_clk_25mhz),
        .CLKFB       (o_clk),
        .RST         (1'b0),
        .STDBY       (1'b0),
        .PHASESEL0   (1'b0),
        .PHASESEL1   (1'b0),
        .PHASEDIR    (1'b1),
        .PHASESTEP   (1'b1),
        .PHASELOADREG(1'b1),
        .PLLWAKESYNC (1'b0),
        .ENCLKOP     (1'b0),
        .CLKOP       (o_clk),
        .LOCK        (o_locked)
    );
endmodule

`default_nettype wire
