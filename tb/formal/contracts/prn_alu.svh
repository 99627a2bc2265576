// The ALU is right for every operation that it has and every pair of operands.
`include "operations.svh"

localparam [DATA_W+TAG_W-1:0] ERROR_FLAG = 1'b1 << TAG_W - 1;

`PAST(flushed, 1, STAGES, OPERATIONS[i_left_op])
`PAST(asked, 3, STAGES, i_left_op)
`PAST(disagreed, 1, STAGES, i_left_op != i_right_op)
`PAST(due, DATA_W + TAG_W, STAGES, combination(i_left_op, i_left, i_right))

`PROMISE(the_result_is_right, flushed && !disagreed, o_value == due)
`PROMISE(operations_that_differ_set_the_error_flag, flushed && disagreed,
         o_value == (due | ERROR_FLAG))
`PROMISE(the_operation_goes_on_to_the_parent, flushed, o_op == asked)

for (genvar each = 0; each < 8; each = each + 1) begin : g_operation
    if (OPERATIONS[each]) begin : g_present
        `REACH(a_result_without_error, flushed && o_op == each && !o_value[TAG_W-1])
    end
end
