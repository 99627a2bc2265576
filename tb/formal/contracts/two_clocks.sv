// For proofs with two unrelated clocks. A step is an edge of either, of both or of neither, and a
// clock's input is high in the steps in which it has an edge.

// The slower clock has had a cycle once both have had an edge.
module slower_clock (
    input  wire [1:0] i_edges,
    input  wire       i_counting,
    output wire       o_cycle
);
    reg [1:0] seen = 0;

    assign o_cycle = i_counting && (seen | i_edges) == 2'b11;
    always @($global_clock) seen <= i_counting && !o_cycle ? seen | i_edges : 2'b00;
endmodule

// Both resets come at power-up, and each reset lasts for 8 cycles of the slower clock.
module reset_rules (
    input  wire [1:0] i_edges,
    input  wire [1:0] i_resets,
    output wire       o_kept,
    output reg        o_powered_up = 0
);
    wire [1:0] ended_early, long_enough;

    for (genvar side = 0; side < 2; side = side + 1) begin : g_side
        wire cycle;
        reg [3:0] cycles = 0;
        reg was_reset = 0;

        slower_clock slower (i_edges, i_resets[side], cycle);

        assign long_enough[side] = cycles[3] || cycles == 7 && cycle;
        assign ended_early[side] = was_reset && !i_resets[side] && !cycles[3];

        always @($global_clock) begin
            cycles <= i_resets[side] ? cycles + (cycle && !cycles[3]) : 0;
            was_reset <= i_resets[side];
        end
    end

    assign o_kept = ended_early == 0 && (o_powered_up || i_resets == 2'b11);
    always @($global_clock) if (&long_enough) o_powered_up <= 1;
endmodule
