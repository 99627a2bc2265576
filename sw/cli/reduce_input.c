#include "cli/reduce_input.h"

#include "cli/common/console.h"
#include "formats/dot.h"
#include "support/array.h"
#include "support/error.h"
#include "support/parse.h"
#include "support/reduce.h"

#include <string.h>

static const char *const op_names[] = {
    [PRN_SUM] = "sum",   [PRN_MIN] = "min", [PRN_MAX] = "max", [PRN_SMIN] = "smin",
    [PRN_SMAX] = "smax", [PRN_AND] = "and", [PRN_OR] = "or",   [PRN_XOR] = "xor",
};

const char *op_name(enum prn_op op)
{
    return op_names[op];
}

static int read_op(const struct usage *usage, const char *operand, enum prn_op *op)
{
    size_t length = strcspn(operand, ":");
    if (!operand[length])
        return wrong_call(usage, "'%s' is not of the form OP:V0,V1,...", operand);
    for (size_t i = 0; i < COUNT_OF(op_names); i++) {
        *op = (enum prn_op)i;
        if (strlen(op_names[i]) == length && strncmp(op_names[i], operand, length) == 0)
            return PRN_OK;
    }
    return wrong_call(usage,
                      "unknown operation '%.*s'; choose sum, min, max, smin, smax, and, or or xor",
                      (int)length, operand);
}

static unsigned count_values(const char *operand)
{
    unsigned count = 1;
    for (; *operand; operand++)
        count += *operand == ',';
    return count;
}

int measure_operands(const struct arguments *arguments, struct reduce_input *input)
{
    const struct usage *usage = arguments->usage;
    if (!arguments->operand_count)
        return wrong_call(usage, "nothing to reduce; give a component such as min:5,3,9,3");
    if (arguments->operand_count > PRN_MAX_COMPONENTS)
        return wrong_call(usage, "%zu components, but a state vector holds at most %d",
                          arguments->operand_count, PRN_MAX_COMPONENTS);
    input->count = (unsigned)arguments->operand_count;
    input->nodes = count_values(arguments->operands[0]);
    if (input->nodes > PRN_MAX_NODES)
        return wrong_call(usage, "%u values, but there are at most %d nodes", input->nodes,
                          PRN_MAX_NODES);

    for (unsigned i = 0; i < input->count; i++) {
        int status = read_op(usage, arguments->operands[i], &input->components[i].op);
        if (status)
            return status;
        unsigned values = count_values(arguments->operands[i]);
        if (values != input->nodes)
            return wrong_call(usage,
                              "every component needs a value for each node, but the first has %u "
                              "and component %u has %u",
                              input->nodes, i + 1, values);
    }
    return PRN_OK;
}

/* Hexadecimal gives the bits themselves, also where the operation is signed. */
static int read_value(const char *text, enum prn_op op, unsigned bits, uint64_t *data)
{
    bool negative = *text == '-';
    bool hexadecimal = strpbrk(text, "xX") != NULL;
    uint64_t ones = reduce_ones(bits);
    uint64_t most = negative || (is_signed_op(op) && !hexadecimal) ? ones / 2 + negative : ones;
    if (!parse_integer(text + negative, data) || *data > most)
        return complain(PRN_INVALID, "%s: '%s' is not %s integer of %u bits", op_name(op), text,
                        is_signed_op(op) || negative ? "a signed" : "an unsigned", bits);
    if (negative && (op == PRN_MIN || op == PRN_MAX))
        return complain(PRN_INVALID, "%s is unsigned, and '%s' is negative; use s%s", op_name(op),
                        text, op_name(op));
    if (negative)
        *data = -*data & ones;
    return PRN_OK;
}

int read_operands(const struct arguments *arguments, unsigned bits, struct reduce_input *input)
{
    int status = PRN_OK;
    input->bits = bits;
    for (unsigned i = 0; i < input->count; i++) {
        char *rest = strchr(arguments->operands[i], ':') + 1;
        for (unsigned node = 0; node < input->nodes && !status; node++)
            status = read_value(strsep(&rest, ","), input->components[i].op, bits,
                                &input->data[i][node]);
    }
    return status;
}

static int connect_graph(const struct dot_graph *graph, const char *path, prn_system *system)
{
    uint64_t from, to;
    for (uint32_t i = 0; i < graph->vertex_count; i++)
        if (!parse_integer(graph->vertices[i].name, &from) || from >= prn_nodes(system))
            return complain(PRN_INVALID, "%s: vertex '%s' is not a node's number, from 0 to %u",
                            path, graph->vertices[i].name, prn_nodes(system) - 1);

    /* Without any link, every node would be taken to reach every other. */
    int status = prn_connect(system, 0, 0);
    for (uint32_t i = 0; i < graph->edge_count && !status; i++) {
        parse_integer(graph->vertices[graph->edges[i].from].name, &from);
        parse_integer(graph->vertices[graph->edges[i].to].name, &to);
        status = prn_connect(system, (unsigned)from, (unsigned)to);
    }
    return status ? complain(status, "%s", prn_error(system)) : PRN_OK;
}

int read_targets(const char *path, prn_system *system, struct reduce_input *input)
{
    struct dot_graph graph = {0};
    struct error error = {0};
    struct text text;
    if (text_read(&text, path, &error) == PRN_OK)
        dot_parse(&graph, &text);
    for (size_t i = 0; i < text.warnings.count; i++)
        complain(PRN_OK, "warning: %s", text.warnings.items[i]);
    text_free(&text);
    int status = error.status ? complain(error.status, "%s", error.text)
                              : connect_graph(&graph, path, system);
    dot_free(&graph);
    for (unsigned i = 0; i < input->count; i++)
        input->components[i].scope = PRN_UPSTREAM;
    return status;
}
