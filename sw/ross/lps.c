/* This PE's LPs and KPs: their mapping, their types, and the handlers before and after the run. */
#include "ross/layer.h"

tw_lp **g_tw_lp;
tw_kp **g_tw_kp;
tw_lpid g_tw_nlp, g_tw_total_lps, g_tw_lp_offset;
tw_kpid g_tw_nkp = 1;
unsigned int nkp_per_pe = 16;
size_t g_tw_msg_sz;
tw_lp_map g_tw_mapping = LINEAR;
map_custom_f g_tw_custom_initial_mapping;
map_local_f g_tw_custom_lp_global_to_local_map;
tw_lptype *g_tw_lp_types;
tw_typemap_f g_tw_lp_typemap = map_onetype;
unsigned int g_tw_nRNG_per_lp = 1;
tw_lpid g_tw_rng_default = 1;

/* A model may change the globals afterwards, so the sizes of the arrays are kept here. */
static struct lp *lps;
static tw_lpid lp_count;
static tw_kpid kp_count;

static void check_index(const char *what, tw_lpid index, tw_lpid count)
{
    if (index >= count)
        fail("there is no %s %ju: tw_define_lps() has given this PE %ju", what, (uintmax_t)index,
             (uintmax_t)count);
}

tw_lp *tw_getlp(tw_lpid index)
{
    check_index("local LP", index, lp_count);
    if (!g_tw_lp[index])
        fail("the mapping has not called tw_lp_onpe() for local LP %ju", (uintmax_t)index);
    return g_tw_lp[index];
}

tw_kp *tw_getkp(tw_kpid id)
{
    check_index("KP", id, kp_count);
    return g_tw_kp[id];
}

tw_lp *tw_getlocal_lp(tw_lpid gid)
{
    if (g_tw_mapping == CUSTOM)
        return g_tw_custom_lp_global_to_local_map(gid);
    tw_lp *lp = tw_getlp(g_tw_mapping == LINEAR ? gid - g_tw_lp_offset : gid / tw_nnodes());
    if (lp->gid != gid)
        fail("LP %ju is not on PE %lu", (uintmax_t)gid, g_tw_mynode);
    return lp;
}

void tw_kp_onpe(tw_kpid id, tw_pe *pe)
{
    if (!tw_getkp(id))
        g_tw_kp[id] = allocate(1, sizeof(tw_kp));
    g_tw_kp[id]->id = id;
    g_tw_kp[id]->pe = pe;
}

void tw_lp_onpe(tw_lpid index, tw_pe *pe, tw_lpid gid)
{
    check_index("local LP", index, lp_count);
    if (g_tw_lp[index])
        fail("the mapping called tw_lp_onpe() twice for local LP %ju", (uintmax_t)index);
    lps[index].model = (tw_lp){.id = index, .gid = gid, .pe = pe};
    g_tw_lp[index] = &lps[index].model;
}

void tw_lp_onkp(tw_lp *lp, tw_kp *kp)
{
    if (!lp || !kp)
        fail("tw_lp_onkp() needs an LP from tw_lp_onpe(), and a KP from tw_kp_onpe()");
    lp->kp = kp;
    kp->lp_count++;
}

/* The KP of one of `count` LPs on a PE, under the two mappings that are built in. */
static tw_kpid kp_for(tw_lpid index, tw_lpid count)
{
    assert(kp_count > 0);
    return g_tw_mapping == LINEAR ? index / ((count + kp_count - 1) / kp_count) : index % kp_count;
}

static void map_evenly(void)
{
    if (g_tw_mapping == LINEAR)
        g_tw_lp_offset = g_tw_mynode * lp_count;
    for (tw_kpid id = 0; id < kp_count; id++)
        tw_kp_onpe(id, g_tw_pe);
    for (tw_lpid i = 0; i < lp_count; i++) {
        tw_lpid gid = g_tw_mapping == LINEAR ? g_tw_lp_offset + i : i * tw_nnodes() + g_tw_mynode;
        tw_lp_onpe(i, g_tw_pe, gid);
        tw_lp_onkp(g_tw_lp[i], g_tw_kp[kp_for(i, lp_count)]);
    }
}

void tw_rand_init_streams(tw_lp *lp, unsigned int streams, unsigned int core_streams)
{
    (void)core_streams; /* ROSS breaks ties with them */
    if (streams > g_tw_nRNG_per_lp)
        fail("LP %ju asked for %u random streams, and g_tw_nRNG_per_lp is %u", (uintmax_t)lp->gid,
             streams, g_tw_nRNG_per_lp);
    lp_of(lp)->streams = streams;
    lp_of(lp)->only_stream = (tw_rng_stream){0};
    lp->rng = streams > 1 ? allocate(streams, sizeof *lp->rng) : &lp_of(lp)->only_stream;
    for (unsigned i = 0; i < streams; i++)
        tw_rand_initial_seed(&lp->rng[i], lp->gid * g_tw_nRNG_per_lp + i, NULL);
}

void tw_define_lps(tw_lpid count, size_t message_size)
{
    if (!g_tw_pe || lps)
        fail("tw_define_lps() is called once, after tw_init()");
    MPI_Allreduce(&count, &g_tw_total_lps, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_ROSS);
    if (g_tw_total_lps < 1 || g_tw_total_lps > PRN_MAX_LPS)
        refuse("the model has %ju LPs, and may have 1 to %u", (uintmax_t)g_tw_total_lps,
               PRN_MAX_LPS);
    if (message_size > PRN_MAX_PAYLOAD)
        refuse("the model's messages have %zu bytes, and may have %u", message_size,
               PRN_MAX_PAYLOAD);
    if (g_tw_mapping == CUSTOM && !g_tw_custom_initial_mapping)
        refuse("g_tw_mapping is CUSTOM, and g_tw_custom_initial_mapping is not set");

    g_tw_nlp = lp_count = count;
    g_tw_nkp = kp_count = ROSS_MAX(1, g_tw_nkp == 1 ? nkp_per_pe : g_tw_nkp);
    g_tw_msg_sz = message_size;
    g_tw_kp = allocate(kp_count, sizeof *g_tw_kp);
    g_tw_lp = allocate(lp_count, sizeof *g_tw_lp);
    lps = allocate(lp_count, sizeof *lps);
    prepare_events();
    (g_tw_mapping == CUSTOM ? g_tw_custom_initial_mapping : map_evenly)();
    for (tw_lpid i = 0; i < lp_count && g_tw_rng_default == 1; i++)
        tw_rand_init_streams(tw_getlp(i), g_tw_nRNG_per_lp, 0);
}

tw_lpid map_onetype(tw_lpid gid)
{
    (void)gid;
    return 0;
}

void tw_lp_settype(tw_lpid index, tw_lptype *type)
{
    tw_getlp(index)->type = type;
}

void tw_lp_setup_types(void)
{
    if (!g_tw_lp_types || !g_tw_lp_typemap)
        fail("tw_lp_setup_types() needs g_tw_lp_types and g_tw_lp_typemap");
    for (tw_lpid i = 0; i < lp_count; i++)
        tw_lp_settype(i, &g_tw_lp_types[g_tw_lp_typemap(tw_getlp(i)->gid)]);
}

void check_lps(void)
{
    if (!lps)
        fail("tw_run() was called before tw_define_lps()");
    if (g_tw_nlp != lp_count)
        fail("the model has changed g_tw_nlp since tw_define_lps(), from %ju to %ju",
             (uintmax_t)lp_count, (uintmax_t)g_tw_nlp);
    for (tw_lpid i = 0; i < lp_count; i++) {
        const tw_lp *lp = tw_getlp(i);
        if (!lp->kp || !lp->type)
            fail("LP %ju has no %s", (uintmax_t)lp->gid,
                 lp->kp ? "type; see tw_lp_settype()" : "KP; see tw_lp_onkp()");
    }
}

void tw_pe_settype(const tw_petype *type)
{
    g_tw_pe->type = *type;
}

/* Models call MPI in these handlers, so they run outside the engine, on every PE in step. */
void initialise_lps(void)
{
    if (g_tw_pe->type.pre_lp_init)
        g_tw_pe->type.pre_lp_init(g_tw_pe);
    for (tw_lpid i = 0; i < lp_count; i++) {
        tw_lp *lp = g_tw_lp[i];
        if (!lp->cur_state)
            lp->cur_state = allocate(1, lp->type->state_sz);
        if (lp->type->init)
            lp->type->init(lp->cur_state, lp);
    }
    if (g_tw_pe->type.post_lp_init)
        g_tw_pe->type.post_lp_init(g_tw_pe);
    tw_net_barrier();
    for (tw_lpid i = 0; i < lp_count; i++)
        if (g_tw_lp[i]->type->pre_run)
            g_tw_lp[i]->type->pre_run(g_tw_lp[i]->cur_state, g_tw_lp[i]);
}

/* In ROSS, tw_now() in `final` is the time of the KP's last event, which depends on the number of
 * PEs. For one result we use the KP that the LP has in a sequential run. Only the model knows that
 * under a custom mapping, so there the LP's own last event counts. */
static tw_stime *times_of_sequential_kps(void)
{
    if (g_tw_mapping == CUSTOM)
        return NULL;
    tw_stime *times = allocate(kp_count, sizeof *times);
    for (tw_lpid i = 0; i < lp_count; i++) {
        tw_stime *time = &times[kp_for(lps[i].model.gid, g_tw_total_lps) % kp_count];
        *time = ROSS_MAX(*time, lps[i].committed);
    }
    MPI_Allreduce(MPI_IN_PLACE, times, (int)kp_count, MPI_DOUBLE, MPI_MAX, MPI_COMM_ROSS);
    return times;
}

void finalise_lps(void)
{
    tw_stime *times = times_of_sequential_kps();
    for (tw_lpid i = 0; i < lp_count; i++) {
        tw_lp *lp = g_tw_lp[i];
        lp->kp->last_time =
            times ? times[kp_for(lp->gid, g_tw_total_lps) % kp_count] : lp_of(lp)->committed;
        if (lp->type->final)
            lp->type->final(lp->cur_state, lp);
    }
    free(times);
}
