/* ROSS's globals and functions, in the order in which a model meets them. */
#ifndef PRN_ROSS_EXTERN_H
#define PRN_ROSS_EXTERN_H

#include "ross-types.h"
#include "tw-opts.h"

#include <mpi.h>

PRN_ROSS_BEGIN

/* ---- The program ---- */

extern MPI_Comm MPI_COMM_ROSS;
extern tw_peid g_tw_mynode, g_tw_masternode;
extern tw_pe *g_tw_pe;
extern tw_synch g_tw_synchronization_protocol;
extern double g_tw_ts_end;
extern double g_tw_lookahead; /* promised to conservative protocols, and unused by others */
extern unsigned int g_tw_sim_started;

void tw_comm_set(MPI_Comm communicator); /* before tw_init() */
void tw_init(int *argc, char ***argv);
void tw_run(void);
void tw_end(void);
unsigned tw_nnodes(void);
void tw_net_barrier(void);
void tw_net_stop(void);
void tw_net_abort(void) NORETURN;
void tw_pe_settype(const tw_petype *type);
void tw_get_stats(tw_pe *pe, tw_statistics *sum); /* adds this PE's counts to `sum` */

static inline int tw_ismaster(void)
{
    return g_tw_mynode == g_tw_masternode;
}

/* These size ROSS's buffers and pace its GVT. prn does both itself, and does not read them. */
extern unsigned int g_tw_events_per_pe, g_tw_events_per_pe_extra;
extern unsigned int g_tw_mblock, g_tw_gvt_interval, g_tw_gvt_threshold;
extern unsigned long long g_tw_max_opt_lookahead;
extern uint32_t g_tw_buddy_alloc, g_tw_avl_node_count;

/* ---- LPs ---- */

extern tw_lp **g_tw_lp;
extern tw_kp **g_tw_kp;
extern tw_lpid g_tw_nlp; /* on this PE */
extern tw_lpid g_tw_total_lps, g_tw_lp_offset;
extern tw_kpid g_tw_nkp;
extern unsigned int nkp_per_pe;
extern size_t g_tw_msg_sz;
extern tw_lp_map g_tw_mapping;
extern map_custom_f g_tw_custom_initial_mapping;
extern map_local_f g_tw_custom_lp_global_to_local_map;
extern tw_lptype *g_tw_lp_types;
extern tw_typemap_f g_tw_lp_typemap;
extern unsigned int g_tw_nRNG_per_lp;
extern tw_lpid g_tw_rng_default; /* whether tw_define_lps() gives each LP its streams */
extern tw_seed g_tw_rng_seed;

void tw_define_lps(tw_lpid count, size_t message_size);
void tw_kp_onpe(tw_kpid id, tw_pe *pe);
void tw_lp_onpe(tw_lpid index, tw_pe *pe, tw_lpid gid);
void tw_lp_onkp(tw_lp *lp, tw_kp *kp);
void tw_lp_settype(tw_lpid index, tw_lptype *type);
void tw_lp_setup_types(void);
tw_lpid map_onetype(tw_lpid gid);
void tw_rand_init_streams(tw_lp *lp, unsigned int streams, unsigned int core_streams);
void crv_add_custom_state_checkpoint(crv_checkpointer *checkpointer);

tw_lp *tw_getlp(tw_lpid index);
tw_lp *tw_getlocal_lp(tw_lpid gid);
tw_kp *tw_getkp(tw_kpid id);

/* ---- In handlers ---- */

/* The message starts as zeros. Of simultaneous events, the one with the lowest priority, from 0 to
 * 1, runs first. tw_event_new() gives 1. */
tw_event *tw_event_new(tw_lpid to, tw_stime offset, tw_lp *sender);
tw_event *tw_event_new_user_prio(tw_lpid to, tw_stime offset, tw_lp *sender, tw_stime priority);
void tw_event_send(tw_event *event);
void tw_event_free(tw_pe *pe, tw_event *unsent);
/* Prints once the running event is final. */
int tw_output(tw_lp *lp, const char *format, ...);
/* Skips the LP's events until the running one is rolled back. If it is not, the run fails. */
void tw_lp_suspend(tw_lp *lp, int reverse_this_event, int error_number);

/* A handler takes a snapshot first and its delta last, and the reverse handler restores it. */
void tw_snapshot(tw_lp *lp, size_t size);
long tw_snapshot_delta(tw_lp *lp, size_t size);
void tw_snapshot_restore(tw_lp *lp, size_t size);

static inline void *tw_event_data(tw_event *event)
{
    return event->data;
}

static inline void *tw_getstate(tw_lp *lp)
{
    return lp->cur_state;
}

static inline tw_stime tw_now(const tw_lp *lp)
{
    return lp->kp->last_time;
}

static inline tw_event_sig tw_now_sig(const tw_lp *lp)
{
    return lp->kp->last_sig;
}

static inline void tw_copy_event_sig(tw_event_sig *to, const tw_event_sig *from)
{
    *to = *from;
}

static inline int tw_event_sig_compare_ptr(const tw_event_sig *a, const tw_event_sig *b)
{
    int order = TW_STIME_CMP(a->recv_ts, b->recv_ts);
    return order ? order : TW_STIME_CMP(a->priority, b->priority);
}

/* ---- Messages, memory and wall time ---- */

#define TW_LOC __FILE__, __LINE__

void tw_error(const char *file, int line, const char *format, ...) NORETURN;
void tw_warning(const char *file, int line, const char *format, ...);
void tw_printf(const char *file, int line, const char *format, ...);
void tw_fprint_binary_array(FILE *file, const char *prefix, const void *bytes, size_t size);
/* Zeroed memory, or the end of the program. */
void *tw_calloc(const char *file, int line, const char *purpose, size_t size, size_t count);

extern unsigned long long g_tw_clock_rate;
tw_clock tw_clock_read(void);
void tw_wall_now(tw_wtime *now);
void tw_wall_sub(tw_wtime *difference, tw_wtime *later, tw_wtime *earlier);
double tw_wall_to_double(tw_wtime *time);

PRN_ROSS_END

#endif
