#include "models/logic/multiplier.h"

#include "support/error.h"

#include <inttypes.h>

/* Adds a[column] * b[row] to the row above. Net sR_C is bit C of the sum after row R, and cR_C is
 * the carry into it. */
static void write_cell(FILE *file, unsigned row, unsigned column)
{
    char cell[32];
    snprintf(cell, sizeof cell, "%u_%u", row, column);
    fprintf(file, "t%s = AND(a%u, b%u)\n", cell, column, row);
    fprintf(file, "h%1$s = XOR(t%1$s, s%2$u_%3$u)\n", cell, row - 1, column + 1);
    fprintf(file, "g%1$s = AND(t%1$s, s%2$u_%3$u)\n", cell, row - 1, column + 1);
    fprintf(file, "s%1$s = XOR(h%1$s, c%1$s)\n", cell);
    fprintf(file, "k%1$s = AND(h%1$s, c%1$s)\n", cell);
    fprintf(file, "c%2$u_%3$u = OR(g%1$s, k%1$s)\n", cell, row, column + 1);
}

static void write_multiplier(FILE *file, const void *width)
{
    unsigned bits = *(const unsigned *)width;
    for (unsigned bit = 0; bit < 2 * bits; bit++) {
        unsigned row = bit < bits ? bit : bits - 1;
        fprintf(file, "INPUT(%c%u)\n", bit < bits ? 'a' : 'b', bit < bits ? bit : bit - bits);
        fprintf(file, "OUTPUT(p%1$u)\np%1$u = DFF(s%2$u_%3$u)\n", bit, row, bit - row);
    }
    for (unsigned column = 0; column < bits; column++)
        fprintf(file, "s0_%1$u = AND(a%1$u, b0)\n", column);
    fprintf(file, "s0_%u = gnd\n", bits);
    for (unsigned row = 1; row < bits; row++) {
        fprintf(file, "c%u_0 = gnd\n", row);
        for (unsigned column = 0; column < bits; column++)
            write_cell(file, row, column);
        fprintf(file, "s%1$u_%2$u = BUF(c%1$u_%2$u)\n", row, bits);
    }
}

int multiplier_text(struct text *text, unsigned bits, struct error *error)
{
    return text_generate(text, "the built-in multiplier", write_multiplier, &bits, error);
}

static uint64_t number_on(const struct trace *trace, const uint32_t *nets, size_t bits)
{
    uint64_t number = 0;
    while (bits--)
        number = number << 1 | trace_value(trace, nets[bits]);
    return number;
}

void multiplier_check(struct trace *trace)
{
    const struct netlist *netlist = trace->netlist;
    size_t bits = netlist->inputs.count / 2;
    uint64_t *factors = trace->factors;
    uint64_t product = number_on(trace, netlist->outputs.items, 2 * bits);
    if (product != factors[0] * factors[1])
        error_set(trace->error, PRN_FAILED,
                  "in cycle %" PRIu64 " the multiplier gave %" PRIu64 " for %" PRIu64 " x %" PRIu64,
                  trace->cycle, product, factors[0], factors[1]);
    factors[0] = number_on(trace, netlist->inputs.items, bits);
    factors[1] = number_on(trace, netlist->inputs.items + bits, bits);
}
