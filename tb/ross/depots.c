/* A model for ROSS. Shops send parcels to depots, which stack them on the heap and pass some on.
 * Each LP prints a hash of its history, and one of what its commit handler saw. */
#include <ross.h>

enum kind { ORDER, PARCEL, RECEIPT };

struct message {
    enum kind kind;
    uint64_t weight;
    uint64_t saved_hash, saved_weight; /* written by the receiver */
};

struct parcel {
    uint64_t weight;
    struct parcel *below;
};

struct place {
    uint64_t hash, events;
    struct parcel *top;
};

static unsigned places = 24, spacing = 1, mapping = LINEAR, whole_times, on_odd_ranks;
static char fault[32];
static uint64_t *committed;

static const tw_optdef OPTIONS[] = {
    TWOPT_GROUP("Depots"),
    TWOPT_UINT("places", places, "LPs in all"),
    TWOPT_UINT("mapping", mapping, "0 linear, 1 round robin, 2 custom"),
    TWOPT_UINT("spacing", spacing, "between global ids, under the custom mapping"),
    TWOPT_FLAG("whole-times", whole_times, "round times, so that events tie"),
    TWOPT_FLAG("on-odd-ranks", on_odd_ranks, "run on half of MPI_COMM_WORLD; must come first"),
    TWOPT_CHAR("fault", fault, "a mistake to make"),
    TWOPT_END(),
};

static bool faulty(const char *name)
{
    return *fault && strcmp(fault, name) == 0;
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    return (hash ^ hash >> 29 ^ value) * 0x9e3779b97f4a7c15;
}

/* Even places are shops, and odd ones depots. */
static tw_lpid some_place(tw_lp *lp, int parity)
{
    return (2 * tw_rand_integer(&lp->rng[1], 0, places / 2 - 1) + parity) * spacing;
}

static void post(tw_lp *lp, tw_lpid to, enum kind kind, uint64_t weight)
{
    double offset = 0.25 + tw_rand_exponential(lp->rng, 1);
    tw_event *event = tw_event_new_user_prio(to, whole_times ? ceil(offset) : offset, lp,
                                             kind == RECEIPT ? 0.5 : 1);
    struct message *message = tw_event_data(event);
    message->kind = kind;
    message->weight = to == lp->gid ? 0 : weight;
    tw_event_send(event);
    if (to == lp->gid)
        message->weight = weight; /* after sending, as ROSS allows within a PE */
}

static void unpost(tw_lp *lp, bool to_some_place)
{
    tw_rand_reverse_unif(lp->rng);
    if (to_some_place && !faulty("stream"))
        tw_rand_reverse_unif(&lp->rng[1]);
}

static void push(struct place *place, uint64_t weight)
{
    struct parcel *parcel = malloc(sizeof *parcel);
    if (!parcel)
        tw_error(TW_LOC, "out of memory");
    *parcel = (struct parcel){weight, place->top};
    place->top = parcel;
}

static uint64_t pop(struct place *place)
{
    struct parcel parcel = *place->top;
    free(place->top);
    place->top = parcel.below;
    return parcel.weight;
}

static void note(struct place *place, struct message *message, tw_lp *lp)
{
    message->saved_hash = place->hash;
    place->hash = mix(mix(place->hash, (uint64_t)(tw_now(lp) * 0x1p40)), message->weight);
    place->events++;
}

static void misbehave(tw_lp *lp)
{
    if (faulty("past"))
        tw_event_send(tw_event_new(lp->gid, -1, lp));
    if (faulty("nobody"))
        tw_event_send(tw_event_new(1000000, 1, lp));
    if (faulty("haste"))
        tw_event_send(tw_event_new(spacing, 0.125, lp));
    if (faulty("suspend"))
        tw_lp_suspend(lp, 1, 42);
    if (faulty("error"))
        tw_error(TW_LOC, "the shop burnt down");
}

static void open_shop(void *state, tw_lp *lp)
{
    (void)state;
    post(lp, lp->gid, ORDER, lp->gid);
}

static void at_shop(void *state, tw_bf *flags, void *data, tw_lp *lp)
{
    struct message *message = data;
    note(state, message, lp);
    if ((flags->c0 = message->kind == ORDER)) {
        post(lp, some_place(lp, 1), PARCEL, ((struct place *)state)->hash % 1000);
        post(lp, lp->gid, ORDER, message->weight + 1);
    }
    if (lp->gid == 0 && tw_now(lp) > 5)
        misbehave(lp);
}

static void undo_at_shop(void *state, tw_bf *flags, void *data, tw_lp *lp)
{
    struct place *place = state;
    place->hash = ((struct message *)data)->saved_hash;
    place->events -= !faulty("counter");
    if (flags->c0) {
        unpost(lp, false);
        unpost(lp, true);
    }
}

/* A depot stacks light parcels. A heavy one leaves with the top of the stack. */
static void at_depot(void *state, tw_bf *flags, void *data, tw_lp *lp)
{
    struct place *place = state;
    struct message *message = data;
    tw_snapshot(lp, offsetof(struct place, top));
    note(place, message, lp);
    if ((flags->c31 = place->top && message->weight >= 400)) {
        message->saved_weight = pop(place);
        post(lp, some_place(lp, 0), RECEIPT, message->weight + message->saved_weight);
    } else {
        push(place, message->weight);
    }
    if (place->events % 50 == 0)
        tw_output(lp, "LP %ju at %.6f\n", (uintmax_t)lp->gid, tw_now(lp));
    tw_snapshot_delta(lp, offsetof(struct place, top));
}

static void undo_at_depot(void *state, tw_bf *flags, void *data, tw_lp *lp)
{
    tw_snapshot_restore(lp, offsetof(struct place, top));
    if (flags->c31) {
        push(state, ((struct message *)data)->saved_weight);
        unpost(lp, true);
    } else {
        pop(state);
    }
}

static void commit(void *state, tw_bf *flags, void *data, tw_lp *lp)
{
    (void)state;
    const struct message *message = data;
    committed[lp->id] = mix(committed[lp->id], message->saved_hash + flags->c0 + flags->c31);
}

static void close_place(void *state, tw_lp *lp)
{
    struct place *place = state;
    while (place->top)
        place->hash = mix(place->hash, pop(place));
    printf("LP %ju: %ju events, %016jx %016jx, stream at %lu, last %.6f\n", (uintmax_t)lp->gid,
           (uintmax_t)place->events, (uintmax_t)place->hash, (uintmax_t)committed[lp->id],
           lp->rng[1].count, mapping == CUSTOM ? 0 : tw_now(lp));
}

/* The custom mapping deals places out backwards. */
static tw_peid pe_of(tw_lpid gid)
{
    if (mapping == LINEAR)
        return gid / g_tw_nlp;
    return mapping == CUSTOM ? (places - 1 - gid / spacing) % tw_nnodes() : gid % tw_nnodes();
}

static tw_lp *local_lp(tw_lpid gid)
{
    return g_tw_lp[(places - 1 - gid / spacing) / tw_nnodes()];
}

static void deal_backwards(void)
{
    for (tw_kpid kp = 0; kp < g_tw_nkp; kp++)
        tw_kp_onpe(kp, g_tw_pe);
    for (tw_lpid i = 0; i < g_tw_nlp; i++) {
        tw_lp_onpe(i, g_tw_pe, (places - 1 - (i * tw_nnodes() + g_tw_mynode)) * spacing);
        tw_lp_onkp(g_tw_lp[i], g_tw_kp[i % g_tw_nkp]);
    }
}

static tw_lpid type_of(tw_lpid gid)
{
    return gid / spacing % 2;
}

static tw_lptype types[] = {
    {NULL, open_shop, at_shop, undo_at_shop, commit, close_place, pe_of, sizeof(struct place)},
    {NULL, NULL, at_depot, undo_at_depot, commit, close_place, pe_of, sizeof(struct place)},
};

static bool take_odd_ranks(void)
{
    int rank;
    MPI_Comm half;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
    tw_comm_set(half);
    return rank % 2;
}

int main(int argc, char **argv)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc > 1 && strcmp(argv[1], "--on-odd-ranks") == 0 && !take_odd_ranks())
        return MPI_Finalize();
    g_tw_ts_end = 200;
    g_tw_lookahead = 0.25;
    g_tw_nRNG_per_lp = 2;
    tw_opt_add(OPTIONS);
    tw_init(&argc, &argv);
    for (int i = 1; i < argc; i++)
        printf("argument %s\n", argv[i]);
    if (argc > 1 && argv[argc])
        printf("past the end %s\n", argv[argc]);

    g_tw_mapping = mapping;
    g_tw_custom_initial_mapping = deal_backwards;
    g_tw_custom_lp_global_to_local_map = local_lp;
    g_tw_lp_types = types;
    g_tw_lp_typemap = type_of;
    tw_define_lps(places / tw_nnodes(), sizeof(struct message));
    for (tw_lpid i = 0; i < g_tw_nlp; i++)
        tw_lp_settype(i, &types[type_of(g_tw_lp[i]->gid)]);
    if (faulty("irreversible"))
        types[0].revent = types[1].revent = NULL;
    if (faulty("hook"))
        tw_trigger_gvt_hook_at(10);
    committed = tw_calloc(TW_LOC, "hashes", sizeof *committed, g_tw_nlp);
    tw_run();
    tw_end();
    return on_odd_ranks ? MPI_Finalize() : 0;
}
