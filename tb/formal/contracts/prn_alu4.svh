// A node of radix 4 gives what two levels of ALUs would.
`include "operations.svh"

localparam [VALUE_W-1:0] ERROR_FLAG = 1'b1 << TAG_W - 1;

wire [VALUE_W-1:0] of_all;
in_pairs #(DATA_W, TAG_W, 4) all (i_ops[2:0], i_values, of_all);

`PAST(flushed, 1, 1, OPERATIONS[i_ops[2:0]])
`PAST(asked, 3, 1, i_ops[2:0])
`PAST(disagreed, 1, 1, i_ops[11:3] != i_ops[8:0])
`PAST(due, VALUE_W, 1, of_all)

`PROMISE(the_result_is_right, flushed && !disagreed, o_value == due)
`PROMISE(operations_that_differ_set_the_error_flag, flushed && disagreed,
         o_value == (due | ERROR_FLAG))
`PROMISE(the_operation_goes_on_to_the_parent, flushed, o_op == asked)
