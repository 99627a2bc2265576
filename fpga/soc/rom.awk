# Makes the module prn_monitor_rom of a ROM's image, given as one word a line in hexadecimal.
BEGIN {
    print "module prn_monitor_rom (input wire i_clk, input wire [7:0] i_addr, output reg [31:0] o_word);"
    print "    always @(posedge i_clk)"
    print "        case (i_addr)"
}
{ printf "            8'd%d: o_word <= 32'h%s;\n", NR - 1, $1 }
END {
    print "            default: o_word <= 32'd0;"
    print "        endcase"
    print "endmodule"
}
