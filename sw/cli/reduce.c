/* prn reduce: one state vector through the network. */
#include "support/reduce.h"
#include "cli/commands.h"
#include "cli/common/arguments.h"
#include "cli/common/console.h"
#include "cli/common/watch.h"
#include "cli/reduce_input.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct prn_option reduce_options[] = {
    {"fabric", "NAME", NULL, "where the nodes run (default: rtl, and model beyond 32 nodes)"},
    {"targets", "FILE.dot", NULL,
     "give each node the reduction over itself and all that have a path to it; the vertices are "
     "node numbers"},
    {"json", NULL, NULL, "print one JSON object"},
    {0},
};

static const char *const system_options[] = {"profile", "reduce", "trees", "vcd",
                                             "device",  "board",  NULL};

enum { RTL_MAX_NODES = 32 };

struct job {
    struct reduce_input input;
    struct prn_value outputs[PRN_MAX_NODES][PRN_MAX_COMPONENTS];
};

static void take_output(void *context, unsigned from, const void *data, size_t size)
{
    struct job *job = context;
    memcpy(job->outputs[from], data, size);
}

static int reduce_on_node(prn_node *node, void *context)
{
    struct job *job = context;
    const struct reduce_input *input = &job->input;
    struct prn_value vector[PRN_MAX_COMPONENTS];
    for (unsigned i = 0; i < input->count; i++)
        vector[i] = (struct prn_value){input->data[i][prn_id(node)], prn_id(node)};

    if (prn_start(node, PRN_VECTORS, input->components, input->count) ||
        prn_submit(node, vector, PRN_KEEP) || prn_settle(node))
        return prn_status(node);
    prn_read(node, vector);
    return prn_gather(node, vector, input->count * sizeof *vector, take_output, job);
}

struct number {
    char text[24];
};

/* As text, because a JSON number need not hold 64 bits. */
static struct number number_of(const struct job *job, unsigned node, unsigned component)
{
    uint64_t data = job->outputs[node][component].data;
    uint64_t ones = reduce_ones(job->input.bits);
    bool negative = is_signed_op(job->input.components[component].op) && data > ones / 2;
    struct number number;
    snprintf(number.text, sizeof number.text, "%s%" PRIu64, negative ? "-" : "",
             negative ? -data & ones : data);
    return number;
}

static bool find_figure(const prn_system *system, const char *name, double *value)
{
    const char *found;
    for (size_t i = 0; (found = prn_figure(system, i, value)); i++)
        if (strcmp(found, name) == 0)
            return true;
    return false;
}

static void print_as_json(const struct job *job, const prn_system *system)
{
    json_t *outputs = json_array();
    for (unsigned node = 0; node < job->input.nodes; node++) {
        json_t *vector = json_array();
        for (unsigned i = 0; i < job->input.count; i++)
            json_array_append_new(vector,
                                  json_pack("{ss si}", "value", number_of(job, node, i).text, "tag",
                                            (int)job->outputs[node][i].tag));
        json_array_append_new(outputs, vector);
    }
    double cycles;
    json_t *latency =
        find_figure(system, "latency_cycles", &cycles) ? json_integer((json_int_t)cycles) : NULL;
    json_t *object = json_pack("{so so*}", "outputs", outputs, "latency_cycles", latency);
    print_json(object);
    json_decref(object);
}

static void print_vector(const struct job *job, unsigned node)
{
    for (unsigned i = 0; i < job->input.count; i++) {
        enum prn_op op = job->input.components[i].op;
        printf("%s%s %s", i ? ", " : "", op_name(op), number_of(job, node, i).text);
        if (reduce_is_selective(op))
            printf(" (node %" PRIu64 ")", job->outputs[node][i].tag);
    }
    putchar('\n');
}

static void print_as_text(const struct job *job, const prn_system *system)
{
    unsigned nodes = job->input.nodes;
    bool all_agree =
        memcmp(job->outputs[0], job->outputs[1], (nodes - 1) * sizeof *job->outputs) == 0;
    for (unsigned node = 0; node < (all_agree ? 1 : nodes); node++) {
        if (all_agree)
            printf("every node: ");
        else
            printf("node %u: ", node);
        print_vector(job, node);
    }
    double cycles, nanoseconds;
    if (find_figure(system, "latency_cycles", &cycles) &&
        find_figure(system, "minor_cycle_ns", &nanoseconds))
        printf("latency: %.0f minor cycles, %.0f ns\n", cycles, cycles * nanoseconds);
}

static int open_system(const struct arguments *arguments, prn_system *system, unsigned nodes)
{
    char count[16];
    snprintf(count, sizeof count, "%u", nodes);
    const char *fabric = argument(arguments, "fabric");
    if (!fabric && argument(arguments, "board"))
        fabric = "threads";
    prn_set(system, "fabric", fabric ? fabric : nodes <= RTL_MAX_NODES ? "rtl" : "model");
    if (argument(arguments, "targets"))
        prn_set(system, "reduce", "target");
    int status = configure_system(arguments, system);
    if (!status && ((status = prn_set(system, "nodes", count)) || (status = prn_open(system))))
        complain(status, "%s", prn_error(system));
    return status;
}

static int reduce_on_system(const struct arguments *arguments, prn_system *system, struct job *job)
{
    struct reduce_input *input = &job->input;
    const char *targets = argument(arguments, "targets");
    int status = measure_operands(arguments, input);
    if (!status)
        status = open_system(arguments, system, input->nodes);
    if (!status)
        status = read_operands(arguments, prn_data_bits(system), input);
    if (!status && targets)
        status = read_targets(targets, system, input);
    if (status)
        return status;

    status = watch_system(system, reduce_on_node, job);
    if (status)
        return complain(status, "%s", prn_error(system));
    if (prn_is_root(system))
        (argument(arguments, "json") ? print_as_json : print_as_text)(job, system);
    return PRN_OK;
}

static int reduce(const struct arguments *arguments)
{
    prn_system *system = prn_new();
    struct job *job = calloc(1, sizeof *job);
    int status = system && job ? reduce_on_system(arguments, system, job)
                               : complain(PRN_FAILED, "out of memory");
    free(job);
    prn_free(system);
    return status;
}

int reduce_command(int argc, char **argv)
{
    const struct usage usage = {
        .command = "prn reduce",
        .synopsis = "[OPTIONS] OP:V0,V1,... [OP:V0,V1,...]...",
        .about = "Reduces one state vector: an argument for each component, and in it a value for "
                 "each node. OP is sum, min, max, smin, smax, and, or or xor. A value is decimal, "
                 "or hexadecimal after 0x, and its tag is its node's number. Sums wrap. The "
                 "simulated fabrics also measure the latency.",
        .takes_operands = true,
        .groups = {{"Options", reduce_options, NULL}, {"System", prn_options(), system_options}},
        .examples = "prn reduce min:5,3,9,3 sum:1,2,3,4\n"
                    "prn reduce --fabric rtl --vcd wave.vcd smax:-1,-7,2\n"
                    "prn reduce --fabric model --targets chain.dot min:4,2,8,1\n",
    };
    return with_arguments(&usage, argc, argv, reduce, NULL);
}
