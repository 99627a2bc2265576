// In every minor cycle, the tree gives the reduction of the ports that were in the mask.
`include "levels.svh"
`include "reduction.svh"

localparam LATENCY = ALU_STAGES * LEVEL_COUNT;

wire [VALUE_W-1:0] reduction;

if (VALUE_W <= 8) begin : g_narrow
    assign reduction = reduction_of(i_op, i_mask, i_values);
end else begin : g_wide
    wire [LEAVES*VALUE_W-1:0] leaves;

    for (leaf = 0; leaf < LEAVES; leaf = leaf + 1) begin : g_given
        assign leaves[VALUE_W*leaf+:VALUE_W] =
            leaf < PORTS && i_mask[leaf%PORTS] ? i_values[VALUE_W*(leaf%PORTS)+:VALUE_W] : identity;
    end

    in_pairs #(DATA_W, TAG_W, LEAVES) all (i_op, leaves, reduction);
end

`PAST(flushed, 1, LATENCY, OPERATIONS[i_op])
`PAST(due, VALUE_W, LATENCY, reduction)

`PROMISE(the_root_has_the_reduction, flushed, o_value == due)
`PROMISE(an_absent_port_gives_the_identity, 1, identity == neutral(i_op))
