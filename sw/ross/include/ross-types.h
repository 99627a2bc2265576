/* The structs that a model sees. They have the members that models use, and not those of ROSS's own
 * queues, so a model that reaches into those fails to compile. */
#ifndef PRN_ROSS_TYPES_H
#define PRN_ROSS_TYPES_H

#include "ross-base.h"
#include "ross-random.h"

#include <stdbool.h>
#include <sys/time.h>

typedef struct tw_event tw_event;
typedef struct tw_lp tw_lp;
typedef struct tw_kp tw_kp;
typedef struct tw_pe tw_pe;
typedef struct tw_pq tw_pq;
typedef struct timeval tw_wtime;

typedef enum tw_synch_e {
    NO_SYNCH,
    SEQUENTIAL,
    CONSERVATIVE,
    OPTIMISTIC,
    OPTIMISTIC_DEBUG,
    OPTIMISTIC_REALTIME,
    SEQUENTIAL_ROLLBACK_CHECK
} tw_synch;

typedef enum tw_lp_map { LINEAR, ROUND_ROBIN, CUSTOM } tw_lp_map;

/* Flags that a handler leaves for its reverse and commit handlers. They start as zeros. */
typedef struct tw_bf {
    unsigned int c0 : 1, c1 : 1, c2 : 1, c3 : 1, c4 : 1, c5 : 1, c6 : 1, c7 : 1;
    unsigned int c8 : 1, c9 : 1, c10 : 1, c11 : 1, c12 : 1, c13 : 1, c14 : 1, c15 : 1;
    unsigned int c16 : 1, c17 : 1, c18 : 1, c19 : 1, c20 : 1, c21 : 1, c22 : 1, c23 : 1;
    unsigned int c24 : 1, c25 : 1, c26 : 1, c27 : 1, c28 : 1, c29 : 1, c30 : 1, c31 : 1;
} tw_bf;

typedef void (*init_f)(void *state, tw_lp *lp);
typedef void (*pre_run_f)(void *state, tw_lp *lp);
typedef void (*event_f)(void *state, tw_bf *flags, void *message, tw_lp *lp);
typedef void (*revent_f)(void *state, tw_bf *flags, void *message, tw_lp *lp);
typedef void (*commit_f)(void *state, tw_bf *flags, void *message, tw_lp *lp);
typedef void (*final_f)(void *state, tw_lp *lp);
typedef tw_peid (*map_f)(tw_lpid gid);
typedef tw_lp *(*map_local_f)(tw_lpid gid);
typedef void (*map_custom_f)(void);
typedef tw_lpid (*tw_typemap_f)(tw_lpid gid); /* an index into g_tw_lp_types */

typedef struct tw_lptype {
    init_f init;
    pre_run_f pre_run; /* after every LP's `init` */
    event_f event;
    revent_f revent;
    commit_f commit;
    final_f final;
    map_f map;
    size_t state_sz;
} tw_lptype;

typedef void (*pe_init_f)(tw_pe *pe);
typedef void (*pe_gvt_f)(tw_pe *pe);
typedef void (*pe_final_f)(tw_pe *pe);

typedef struct tw_petype {
    pe_init_f pre_lp_init;
    pe_init_f post_lp_init;
    pe_gvt_f gvt; /* never called, as in ROSS */
    pe_final_f final;
} tw_petype;

#define MAX_TIE_CHAIN 20

/* An event's place in time. prn draws no numbers to break ties, so the chain is always empty. */
typedef struct tw_event_sig {
    tw_stime recv_ts;
    double priority;
    unsigned int tie_lineage_length;
    double event_tiebreaker[MAX_TIE_CHAIN];
} tw_event_sig;

struct tw_event {
    tw_event *next, *prev, *caused_by_me;
    void *data;      /* the message */
    tw_lp *src_lp;   /* in a new event, its sender */
    tw_lp *dest_lp;  /* in the running event, its LP */
    tw_lpid send_lp; /* the sender's global id */
    tw_lpid dest_lpid;
    tw_stime recv_ts;
    tw_stime offset; /* that it was made with */
    tw_event_sig sig;
    /* Only functions of ross-unsupported.h would give these a meaning. */
    tw_peid send_pe;
    tw_eventid event_id;
    struct {
        unsigned char owner, remote;
    } state;
};

struct tw_lp {
    tw_lpid id; /* its index in g_tw_lp */
    tw_lpid gid;
    tw_pe *pe;
    tw_kp *kp;
    void *cur_state;
    tw_lptype *type;
    tw_rng_stream *rng;
    unsigned int suspend_flag, suspend_error_number, suspend_do_orig_event_rc;
    struct st_model_types *model_types;
};

struct tw_kp {
    tw_kpid id;
    tw_pe *pe;
    int lp_count;
    __extension__ union { /* the running event's */
        tw_stime last_time;
        tw_event_sig last_sig;
    };
};

typedef struct tw_statistics {
    double s_max_run_time; /* in seconds */
    tw_stat s_net_events;
    tw_stat s_nevent_processed; /* those that were rolled back too */
    tw_stat s_e_rbs;
} tw_statistics;

struct tw_pe {
    tw_peid id;
    tw_petype type;
    tw_event *cur_event;
    tw_event *abort_event; /* what tw_event_new() gives for a time past the end */
    __extension__ union {  /* in a handler, a time before which all its LP's events are final */
        tw_stime GVT;
        tw_event_sig GVT_sig;
    };
    tw_wtime start_time, end_time;
    tw_statistics stats;
    tw_rng *rng;
    /* For the functions of ross-unsupported.h. */
    tw_pq *pq;
    void *hash_t;
    unsigned avl_tree_size;
};

typedef void (*save_checkpoint_state_f)(void *copy, const void *state);
typedef void (*clean_checkpoint_state_f)(void *copy);
typedef bool (*check_states_f)(void *state, const void *copy);
typedef void (*print_lpstate_f)(FILE *file, const char *prefix, void *state);
typedef void (*print_checkpoint_state_f)(FILE *file, const char *prefix, void *copy);
typedef void (*print_event_f)(FILE *file, const char *prefix, void *state, void *message);

/* How --synch=6 copies, compares and shows the states of one type. Only `lptype` is required. */
typedef struct crv_checkpointer {
    tw_lptype *lptype;
    size_t sz_storage;
    save_checkpoint_state_f save_lp;
    clean_checkpoint_state_f clean_lp;
    check_states_f check_lps;
    print_lpstate_f print_lp;
    print_checkpoint_state_f print_checkpoint;
    print_event_f print_event;
} crv_checkpointer;

#endif
