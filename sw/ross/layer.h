/* What the files of the ROSS layer share. ROSS's interface is made of globals, so unlike libprn the
 * layer has global state, prints, and ends the program on an error. */
#ifndef ROSS_LAYER_H
#define ROSS_LAYER_H

#include <prn/sim.h>
#include <ross.h>

/* ---- report.c ---- */

/* Ends every rank. refuse() is for a mistake that all ranks see alike, and only one prints it. */
NORETURN PRN_PRINTF(1, 2) void fail(const char *format, ...);
NORETURN PRN_PRINTF(1, 2) void refuse(const char *format, ...);
PRN_PRINTF(1, 2) void remark(const char *format, ...);
void *allocate(size_t count, size_t size);
void *resize(void *memory, size_t count, size_t size);

/* ---- lps.c ---- */

struct lp {
    tw_lp model; /* first, so that a tw_lp * is a struct lp * */
    unsigned streams;
    tw_stime committed; /* the time of its last final event */
    tw_event *initial;  /* what it sent before the run, the latest first */
    tw_rng_stream only_stream;
};

static inline struct lp *lp_of(tw_lp *lp)
{
    return (struct lp *)lp;
}

void check_lps(void);
void initialise_lps(void);
void finalise_lps(void);

/* ---- directory.c: prn numbers the LPs of all PEs from 0, in the order of their global ids. ----
 */

struct directory {
    uint32_t count;
    tw_lpid *gids;     /* by number; NULL if each LP's number is its global id */
    uint32_t *owners;  /* the PE of each */
    struct lp **local; /* NULL for those of other PEs */
};

extern struct directory directory;

void build_directory(void);
bool directory_search(tw_lpid gid, uint32_t *number);

static inline bool directory_find(tw_lpid gid, uint32_t *number)
{
    *number = (uint32_t)gid;
    return directory.gids ? directory_search(gid, number) : gid < directory.count;
}

static inline tw_lpid directory_gid(uint32_t number)
{
    return directory.gids ? directory.gids[number] : number;
}

/* ---- events.c ---- */

/* IDLE is between the handlers of a run, and after it. */
enum phase { BEFORE_RUN, IN_EVENT, IN_REVERSE, IN_COMMIT, IDLE };

/* What an event leaves for its reverse and commit handlers. */
struct record {
    tw_bf flags;
    bool skipped;   /* because the LP was suspended */
    char *output;   /* of tw_output() */
    void *snapshot; /* of tw_snapshot() */
    _Alignas(16) unsigned char message[];
};

struct running {
    enum phase phase;
    prn_lp *lp;
    struct record *record; /* NULL if the event cannot be undone */
    tw_event *sent;        /* by this handler, the latest first */
};

extern struct running running;

/* Lower runs first in both, and ROSS's default of 1 is prn's default of 0. */
static inline int32_t priority_for_prn(double priority)
{
    return (int32_t)((priority - 1) * INT32_MAX);
}

static inline double priority_from_prn(int32_t priority)
{
    return 1 + priority * (1.0 / INT32_MAX);
}

void prepare_events(void);
/* Hands a list of sent events to the engine, and recycles it. */
void schedule_events(prn_lp *lp, tw_stime now, tw_event *events);
void discard_events(tw_event *events);

/* ---- handlers.c, undo.c and check.c ---- */

extern const struct prn_model ROSS_MODEL;

/* The bytes that save_for_undo() needs, and the work before and after a reverse handler. */
size_t undo_size(const struct lp *lp);
void save_for_undo(const struct lp *lp, void *saved);
void reverse_event(struct lp *lp, struct record *record, const void *saved);
void report_repairs(void);

/* For --synch=6: runs an event, reverses it, and fails the run unless that restored the LP. */
void check_reverse_handler(struct lp *lp, const struct prn_event *event);

/* ---- mode.c ---- */

struct mode {
    char **words; /* the program's name, and the options for prn_main() */
    int word_count;
    bool keep_states; /* as reverse handlers leave them */
};

extern struct mode mode;

/* Takes a word that starts with --prn-, and perhaps its value. Returns how many words that was. */
int take_prn_option(const char *word, const char *next);
const char *prn_option_value(const char *name);
/* After the options, so that the model sees the protocol; and again just before the run. */
void choose_protocol(void);
void complete_prn_options(const char *program);
bool nodes_take_turns(void);

/* ---- options.c and unsupported.c ---- */

void add_ignored_options(const tw_optdef *options);
extern const tw_optdef INSTRUMENTATION_OPTIONS[];
void refuse_instrumentation(void);

#endif
