// The arithmetic of values, stated plainly, for a bench that has DATA_W and TAG_W.
localparam VALUE_W = DATA_W + TAG_W;

function [VALUE_W-1:0] identity(input [2:0] op);
    reg [DATA_W-1:0] data;
    begin
        case (op)
            `PRN_OP_MIN, `PRN_OP_AND: data = -64'd1;
            `PRN_OP_SMIN: data = (64'd1 << DATA_W - 1) - 1;
            `PRN_OP_SMAX: data = 64'd1 << DATA_W - 1;
            default: data = 0;
        endcase
        identity = {data, {TAG_W{1'b1}} >> 1};
    end
endfunction

function [VALUE_W-1:0] combine(input [2:0] op, input [VALUE_W-1:0] left, input [VALUE_W-1:0] right);
    reg [DATA_W-1:0] a, b, data;
    reg [TAG_W-2:0] a_tag, b_tag, tag;
    reg a_error, b_error;
    begin
        {a, a_error, a_tag} = left;
        {b, b_error, b_tag} = right;
        case (op)
            `PRN_OP_SUM:  data = a + b;
            `PRN_OP_MIN:  data = a < b ? a : b;
            `PRN_OP_MAX:  data = a > b ? a : b;
            `PRN_OP_SMIN: data = $signed(a) < $signed(b) ? a : b;
            `PRN_OP_SMAX: data = $signed(a) > $signed(b) ? a : b;
            `PRN_OP_AND:  data = a & b;
            `PRN_OP_OR:   data = a | b;
            `PRN_OP_XOR:  data = a ^ b;
        endcase
        if (op >= `PRN_OP_MIN && op <= `PRN_OP_SMAX && a != b) tag = data == a ? a_tag : b_tag;
        else tag = a_tag < b_tag ? a_tag : b_tag;
        combine = {data, a_error | b_error, tag};
    end
endfunction

// One of a set, which has a bit for each operation.
function [2:0] any_op(input [7:0] set);
    begin
        any_op = below(8);
        while (!set[any_op]) any_op = below(8);
    end
endfunction

// Often 0, 1, or just either side of the sign bit or of wrapping, so that ties are common.
function [63:0] any_bits(input integer width);
    reg [2:0] kind;
    begin
        kind = below(8);
        any_bits[63:32] = below(0);
        any_bits[31:0] = below(0);
        if (kind < 2) any_bits = kind;
        else if (kind < 4) any_bits = (64'd1 << width - 1) - kind[0];
        else if (kind < 5) any_bits = -64'd1;
    end
endfunction

function [VALUE_W-1:0] any_value(input [31:0] error_one_in);
    begin
        any_value[TAG_W+:DATA_W] = any_bits(DATA_W);
        any_value[TAG_W-2:0] = any_bits(TAG_W - 1);
        any_value[TAG_W-1] = one_in(error_one_in);
    end
endfunction

// A value as the four words of a component, with word w in bits 32w and up.
function [127:0] to_words(input [VALUE_W-1:0] value);
    reg [63:0] data, tag;
    begin
        data = value[TAG_W+:DATA_W];
        tag = value[TAG_W-1:0];
        to_words = {tag[31:0], tag[63:32], data[31:0], data[63:32]};
    end
endfunction

function [VALUE_W-1:0] with_word(input [VALUE_W-1:0] value, input [1:0] word, input [31:0] bits);
    reg [127:0] words;
    begin
        words = to_words(value);
        words[32*word+:32] = bits;
        with_word[TAG_W+:DATA_W] = {words[31:0], words[63:32]};
        with_word[TAG_W-1:0] = {words[95:64], words[127:96]};
    end
endfunction
