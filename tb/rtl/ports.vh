// A value from each of PORTS ports, and what any set of them reduces to.
`include "values.vh"

localparam [PORTS-1:0] ALL_PORTS = {PORTS{1'b1}};

function integer levels(input integer radix);
    begin
        levels = 1;
        while (radix ** levels < PORTS) levels = levels + 1;
    end
endfunction

function [VALUE_W-1:0] reduce(input [2:0] op, input [PORTS-1:0] mask,
                              input [PORTS*VALUE_W-1:0] values);
    integer p;
    begin
        reduce = identity(op);
        for (p = 0; p < PORTS; p = p + 1)
            if (mask[p]) reduce = combine(op, reduce, values[VALUE_W*p+:VALUE_W]);
    end
endfunction

function [PORTS*VALUE_W-1:0] any_values(input [31:0] error_one_in);
    integer p;
    for (p = 0; p < PORTS; p = p + 1) any_values[VALUE_W*p+:VALUE_W] = any_value(error_one_in);
endfunction
