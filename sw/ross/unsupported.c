#include "ross/layer.h"

int g_st_ev_trace, g_st_model_stats, g_st_engine_stats, g_st_use_analysis_lps;
st_model_types *g_st_model_types;
void (*g_tw_gvt_hook)(tw_pe *pe, bool past_end);
unsigned int g_tw_gvt_done;

const tw_optdef INSTRUMENTATION_OPTIONS[] = {
    TWOPT_GROUP("ROSS's instrumentation, which must stay off; --prn-report=FILE draws a run"),
    TWOPT_UINT("engine-stats", g_st_engine_stats, NULL),
    TWOPT_UINT("model-stats", g_st_model_stats, NULL),
    TWOPT_UINT("event-trace", g_st_ev_trace, NULL),
    TWOPT_END(),
};

void refuse_instrumentation(void)
{
    if (g_st_ev_trace || g_st_model_stats || g_st_engine_stats || g_st_use_analysis_lps)
        refuse("prn does not have ROSS's instrumentation (--engine-stats, --model-stats and "
               "--event-trace). --prn-report=FILE draws a run.");
}

void st_model_settype(tw_lpid index, st_model_types *types)
{
    tw_getlp(index)->model_types = types;
}

static NORETURN void unsupported(const char *function, ...)
{
    fail(
        "the model called %s(), and prn supports neither ROSS's GVT hooks nor access to its queues",
        function);
}

void tw_trigger_gvt_hook_at(tw_stime time)
{
    unsupported(__func__, time);
}

void tw_trigger_gvt_hook_every(int computations)
{
    unsupported(__func__, computations);
}

void tw_trigger_gvt_hook_when_model_calls(void)
{
    unsupported(__func__);
}

void tw_trigger_gvt_hook_now(tw_lp *lp)
{
    unsupported(__func__, lp);
}

void tw_trigger_gvt_hook_now_rev(tw_lp *lp)
{
    unsupported(__func__, lp);
}

void tw_scheduler_rollback_and_cancel_events_pe(tw_pe *pe)
{
    unsupported(__func__, pe);
}

void tw_pq_enqueue(tw_pq *queue, tw_event *event)
{
    unsupported(__func__, queue, event);
}

tw_event *tw_pq_dequeue(tw_pq *queue)
{
    unsupported(__func__, queue);
}

void tw_hash_insert(void *table, tw_event *event, long pe)
{
    unsupported(__func__, table, event, pe);
}

tw_event *tw_hash_remove(void *table, tw_event *event, long pe)
{
    unsupported(__func__, table, event, pe);
}
