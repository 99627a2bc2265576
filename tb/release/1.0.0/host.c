/* A host program as a user of 1.0.0 may have written it. It takes each service in turn. */
#include <inttypes.h>
#include <prn/mvas.h>
#include <prn/prn.h>
#include <stdio.h>

enum { END = 50 };

static const struct prn_component COMPONENTS[] = {{.op = PRN_SUM}, {.op = PRN_MAX}};

static void show(prn_node *node, const char *service, const struct prn_value *vector)
{
    if (prn_id(node) == 0)
        printf("%s: sum %" PRIu64 ", maximum %" PRIu64 " at %" PRIu64 "\n", service, vector[0].data,
               vector[1].data, vector[1].tag);
}

static void vectors(prn_node *node)
{
    unsigned id = prn_id(node);
    struct prn_value vector[] = {{id + 1, id}, {id * 7 % 10, id}};
    prn_start(node, PRN_VECTORS, COMPONENTS, 2);
    prn_submit(node, vector, PRN_KEEP);
    prn_settle(node);
    prn_read(node, vector);
    show(node, "vectors", vector);
}

static void rounds(prn_node *node)
{
    unsigned id = prn_id(node);
    struct prn_value vector[] = {{10 * id, id}, {9 - id, id}};
    prn_start(node, PRN_ROUNDS, COMPONENTS, 2);
    prn_round(node, vector);
    show(node, "rounds", vector);
}

/* Each node starts a token round the ring. Returns how many this node received. */
static unsigned gvt(prn_node *node)
{
    unsigned received = 0, next = (prn_id(node) + 1) % prn_nodes(prn_system_of(node));
    prn_start(node, PRN_GVT, NULL, 0);
    prn_send(node, next, (struct prn_stamp){.time = 1}, "token", 6);
    while (!prn_status(node)) {
        prn_clock(node, prn_never());
        struct prn_stamp gvt = prn_gvt(node);
        struct prn_message token;
        if (prn_receive(node, &token)) {
            if (prn_before(token.stamp, gvt) || token.size != 6)
                prn_fail(node, "a token arrived behind GVT, or damaged");
            received++;
            prn_clock(node, token.stamp);
            if (++token.stamp.time <= END)
                prn_send(node, next, token.stamp, "token", 6);
        } else if (prn_before(gvt, prn_never())) {
            prn_wait(node, PRN_FOREVER);
        } else {
            break;
        }
    }
    return received;
}

static void take(void *context, unsigned from, const void *data, size_t size)
{
    (void)context, (void)size;
    printf("node %u: %u tokens\n", from, *(const unsigned *)data);
}

static int host(prn_node *node, void *context)
{
    vectors(node);
    rounds(node);
    unsigned received = gvt(node);
    return prn_gather(node, &received, sizeof received, take, context);
}

static int least_of_a_set(void)
{
    const uint64_t members = 0x5;
    const struct prn_value buckets[] = {{8, 0}, {1, 1}, {4, 2}};
    const struct prn_mvas_problem problem = {
        .size = sizeof problem, .buckets = 3, .sets = 1, .members = &members};
    prn_mvas *mvas = prn_mvas_new(&problem);
    uint32_t least = PRN_MVAS_NONE;
    int status = prn_mvas_solve(mvas, buckets, &least);
    prn_mvas_free(mvas);
    printf("least bucket: %" PRIu32 "\n", least);
    return status;
}

int main(int argc, char **argv)
{
    prn_system *system = prn_new();
    prn_configure(system, argc, argv);
    int status = prn_run(system, host, NULL);
    if (status)
        (void)fprintf(stderr, "%s\n", prn_error(system));
    else if (prn_is_root(system))
        status = least_of_a_set();
    prn_free(system);
    return status;
}
