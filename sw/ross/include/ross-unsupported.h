/* What prn does not support, and models mention all the same, on paths that an ordinary run does
 * not take. They build, and a run that does take one ends with a message that names it. */
#ifndef PRN_ROSS_UNSUPPORTED_H
#define PRN_ROSS_UNSUPPORTED_H

#include "ross-types.h"

PRN_ROSS_BEGIN

/* ---- Instrumentation. An LP's type for it is stored, and any setting but 0 is refused. ---- */

typedef void (*ev_trace_f)(void *message, tw_lp *lp, char *buffer, int *collect);
typedef void (*model_stat_f)(void *state, tw_lp *lp, char *buffer);
typedef void (*sample_event_f)(void *state, tw_bf *flags, tw_lp *lp, void *sample);
typedef void (*sample_revent_f)(void *state, tw_bf *flags, tw_lp *lp, void *sample);

typedef struct st_model_types {
    ev_trace_f ev_trace;
    size_t ev_sz;
    model_stat_f model_stat_fn;
    size_t mstat_sz;
    sample_event_f sample_event_fn;
    sample_revent_f sample_revent_fn;
    size_t sample_struct_sz;
} st_model_types;

extern int g_st_ev_trace, g_st_model_stats, g_st_engine_stats, g_st_use_analysis_lps;
extern st_model_types *g_st_model_types;
void st_model_settype(tw_lpid index, st_model_types *types);

/* ---- Hooks at GVT, and the access to ROSS's queues that they give ---- */

extern void (*g_tw_gvt_hook)(tw_pe *pe, bool past_end);
extern unsigned int g_tw_gvt_done;

void tw_trigger_gvt_hook_at(tw_stime time);
void tw_trigger_gvt_hook_every(int computations);
void tw_trigger_gvt_hook_when_model_calls(void);
void tw_trigger_gvt_hook_now(tw_lp *lp);
void tw_trigger_gvt_hook_now_rev(tw_lp *lp);
void tw_scheduler_rollback_and_cancel_events_pe(tw_pe *pe);
void tw_pq_enqueue(tw_pq *queue, tw_event *event);
tw_event *tw_pq_dequeue(tw_pq *queue);
void tw_hash_insert(void *table, tw_event *event, long pe);
tw_event *tw_hash_remove(void *table, tw_event *event, long pe);

PRN_ROSS_END

#endif
