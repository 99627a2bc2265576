/* The reducer of the `mpi` fabric: one non-blocking collective after another, each with the
 * latest vector of every rank.
 *
 * A round is no snapshot, since ranks join it at different times. But a rank joins round k only
 * when round k - 1 has completed, and so when all have joined that one. Whatever another rank
 * publishes from then on is in round k or later. A vector has therefore settled once it has joined.
 */
#include "driver/module.h"
#include "fabrics/mpi/cluster.h"
#include "fabrics/output.h"
#include "support/reduce.h"

enum {
    GATHERING_RANKS = 4, /* up to here, one hop from every rank to every rank is cheap */
    POLLS_TO_ANSWER = 2, /* one in prn_wait(), and one to read the output */
};

/* An MPI operation has no context, so each operand brings its own. */
struct operand {
    uint64_t data;
    uint32_t tag;
    uint16_t op, bits;
};

struct rounds {
    MPI_Comm ranks;
    MPI_Datatype operand_type;
    MPI_Op combine;
    prn_system *system;
    const struct layout *layout;
    int count;
    bool gathers; /* every rank gets every vector, and reduces for itself */

    struct prn_value latest[PRN_MAX_COMPONENTS];
    bool published, waiting, kept; /* ever; to join a round; and must not be replaced */

    uint64_t joined;
    unsigned idle_polls; /* since the last round completed */
    MPI_Request request;
    bool carries_news; /* the round under way has a vector that no earlier one had */
    struct prn_value own[PRN_MAX_COMPONENTS], *gathered;
    struct operand operands[PRN_MAX_COMPONENTS];

    struct prn_value output[PRN_MAX_COMPONENTS];
    bool unread;
};

static struct rounds *rounds_of(const prn_node *node)
{
    return node->system->reducer_state;
}

/* ---- A round ---- */

static struct prn_value value_of(struct operand operand)
{
    return (struct prn_value){operand.data, operand.tag};
}

static void combine(void *in, void *in_out, int *count, MPI_Datatype *type)
{
    (void)type;
    const struct operand *left = in;
    struct operand *right = in_out;
    for (int i = 0; i < *count; i++) {
        struct prn_value result =
            reduce_combine(left[i].op, left[i].bits, value_of(left[i]), value_of(right[i]));
        right[i].data = result.data;
        right[i].tag = (uint32_t)result.tag;
    }
}

static void join(struct rounds *rounds)
{
    if (rounds->gathers) {
        int bytes = rounds->count * (int)sizeof *rounds->own;
        memcpy(rounds->own, rounds->latest, sizeof rounds->own);
        MPI_Iallgather(rounds->own, bytes, MPI_BYTE, rounds->gathered, bytes, MPI_BYTE,
                       rounds->ranks, &rounds->request);
    } else {
        for (int i = 0; i < rounds->count; i++) {
            rounds->operands[i].data = rounds->latest[i].data;
            rounds->operands[i].tag = (uint32_t)rounds->latest[i].tag;
        }
        MPI_Iallreduce(MPI_IN_PLACE, rounds->operands, rounds->count, rounds->operand_type,
                       rounds->combine, rounds->ranks, &rounds->request);
    }
    rounds->joined++;
    rounds->idle_polls = 0;
    rounds->carries_news = rounds->waiting;
    rounds->waiting = rounds->kept = false;
}

/* With all other ranks, completes as many rounds as any has joined. */
static int finish(struct rounds *rounds)
{
    uint64_t most_joined = rounds->joined;
    int status = system_meet(rounds->system, &most_joined);
    MPI_Wait(&rounds->request, MPI_STATUS_IGNORE);
    while (rounds->joined < most_joined) {
        join(rounds);
        MPI_Wait(&rounds->request, MPI_STATUS_IGNORE);
    }
    rounds->published = false;
    return status;
}

static void take_result(struct rounds *rounds)
{
    const prn_system *system = rounds->system;
    struct prn_value output[PRN_MAX_COMPONENTS];
    if (rounds->gathers)
        output_for(rounds->layout, &system->settings, system->first_local, rounds->gathered,
                   output);
    else
        for (int i = 0; i < rounds->count; i++)
            output[i] = value_of(rounds->operands[i]);

    size_t bytes = (size_t)rounds->count * sizeof *output;
    rounds->unread |= rounds->carries_news || memcmp(rounds->output, output, bytes) != 0;
    rounds->carries_news = false;
    memcpy(rounds->output, output, bytes);
}

/* Returns whether no round is under way any more. */
static bool complete(struct rounds *rounds)
{
    if (rounds->request == MPI_REQUEST_NULL)
        return true;
    int done = 0;
    MPI_Test(&rounds->request, &done, MPI_STATUS_IGNORE);
    if (done)
        take_result(rounds);
    return done;
}

/* ---- The port ---- */

static bool publish(prn_node *node, const struct prn_value *vector, enum prn_mode mode)
{
    struct rounds *rounds = rounds_of(node);
    bool idle = complete(rounds);
    if (rounds->kept) {
        if (!idle)
            return false;
        join(rounds);
        idle = false;
    }
    memcpy(rounds->latest, vector, (size_t)rounds->count * sizeof *vector);
    rounds->published = rounds->waiting = true;
    rounds->kept = mode == PRN_KEEP;
    if (idle)
        join(rounds);
    return true;
}

/* The others need this rank in the next round even if it has no news. But to join at once would
 * make the node's answer to an output wait for the round after. So it first gets a few polls to
 * give it. */
static bool sample(prn_node *node, struct prn_value *vector)
{
    struct rounds *rounds = rounds_of(node);
    if (rounds->published && complete(rounds) &&
        (rounds->waiting || ++rounds->idle_polls > POLLS_TO_ANSWER))
        join(rounds);
    if (!rounds->unread)
        return false;
    memcpy(vector, rounds->output, (size_t)rounds->count * sizeof *vector);
    rounds->unread = false;
    return true;
}

static bool settled(prn_node *node)
{
    return !rounds_of(node)->waiting;
}

static bool reduced(prn_node *node)
{
    const struct rounds *rounds = rounds_of(node);
    return !rounds->waiting && !rounds->carries_news && !rounds->unread;
}

/* ---- The reducer ---- */

static bool has_news(prn_node *node)
{
    struct rounds *rounds = rounds_of(node);
    bool was_waiting = rounds->waiting;
    if (rounds->published && complete(rounds) && (rounds->waiting || !rounds->unread))
        join(rounds);
    return rounds->unread || was_waiting != rounds->waiting;
}

static int program(prn_node *node, const struct layout *layout)
{
    struct rounds *rounds = rounds_of(node);
    int status = finish(rounds);
    if (status)
        return status;

    const struct settings *settings = &rounds->system->settings;
    rounds->layout = layout;
    rounds->count = (int)layout->count;
    rounds->gathers = settings->nodes <= GATHERING_RANKS;
    for (unsigned i = 0; i < layout->count; i++) {
        rounds->gathers |= layout->masks[i] != NULL;
        rounds->operands[i].op = (uint16_t)layout->ops[i];
        rounds->operands[i].bits = (uint16_t)settings->data_bits;
    }
    rounds->published = rounds->waiting = rounds->kept = rounds->unread = false;
    return PRN_OK;
}

static int open_rounds(prn_system *system)
{
    struct rounds *rounds = system->reducer_state = calloc(1, sizeof *rounds);
    if (rounds)
        rounds->gathered = calloc(system->settings.nodes, sizeof rounds->own);
    return rounds && rounds->gathered ? PRN_OK : system_out_of_memory(system);
}

static void close_rounds(prn_system *system)
{
    struct rounds *rounds = system->reducer_state;
    if (rounds)
        free(rounds->gathered);
    free(rounds);
}

static int begin(prn_system *system)
{
    struct rounds *rounds = system->reducer_state;
    *rounds = (struct rounds){
        .system = system, .request = MPI_REQUEST_NULL, .gathered = rounds->gathered};
    /* Collectives match by their order, and these run beside the transport's. */
    MPI_Comm_dup(cluster_ranks(system), &rounds->ranks);
    MPI_Type_contiguous(sizeof(struct operand), MPI_BYTE, &rounds->operand_type);
    MPI_Type_commit(&rounds->operand_type);
    MPI_Op_create(combine, true, &rounds->combine);
    return PRN_OK;
}

static void end(prn_system *system)
{
    struct rounds *rounds = system->reducer_state;
    finish(rounds);
    MPI_Op_free(&rounds->combine);
    MPI_Type_free(&rounds->operand_type);
    MPI_Comm_free(&rounds->ranks);
}

const struct fabric *MODULE_ENTRY(void)
{
    static const struct direct_port port = {
        .publish = publish,
        .settled = settled,
        .sample = sample,
        .reduced = reduced,
    };
    static const struct reducer reducer = {
        .open = open_rounds,
        .close = close_rounds,
        .begin = begin,
        .end = end,
        .usual_ack = ACK_HOST,
        .program = program,
        .has_news = has_news,
        .port = &port,
    };
    static const struct fabric fabric = {&cluster_transport, &reducer};
    return &fabric;
}
