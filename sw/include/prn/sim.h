/* The simulation engine. A model is written once, with no undo code, and gives the same result for
 * a seed on every fabric, protocol and number of nodes. */
#ifndef PRN_SIM_H
#define PRN_SIM_H

#include <prn/prn.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PRN_MAX_LPS (1u << 26)
#define PRN_MAX_STATE (1u << 24)
#define PRN_MAX_PAYLOAD 65535u
#define PRN_TALLIES 16
#define PRN_MAX_STATISTICS 65536u

typedef uint64_t prn_time; /* in ticks */
typedef struct prn_sim prn_sim;
typedef struct prn_lp prn_lp; /* valid only inside the handler that receives it */

struct prn_event {
    prn_time time;
    uint32_t lp;
    uint32_t sender;
    const void *payload; /* aligned to 8 */
    size_t size;
    const void *note; /* in the commit handler, what prn_note() left; else NULL */
    size_t note_size;
    void *kept; /* in the reverse and commit handlers, what prn_keep() gave; else NULL */
    size_t kept_size;
    int32_t priority;
};

/* A timer means something only to the LP that set it. All zeros is no timer. */
typedef struct {
    uint64_t number;
} prn_timer;

/* Fill it with designated initialisers and `.size = sizeof(struct prn_model)`. Only `setup` and
 * `event` are required. Handlers that take an LP run in parallel, and only read `shared`. */
struct prn_model {
    size_t size;
    const char *name;
    const char *summary;
    const struct prn_option *options;
    size_t shared_size; /* bytes of `shared`, which starts as zeros */

    /* Reads options and declares the LPs. Returns a status. */
    int (*setup)(prn_sim *sim, void *shared);
    /* Fills an LP's state, which starts as zeros, and schedules its first events. The state is
     * aligned for any type of its size, up to 16. */
    void (*start)(prn_lp *lp, void *state);
    /* May be undone and run again, so it changes only `state` and what prn_alloc() gave it. */
    void (*event)(prn_lp *lp, void *state, const struct prn_event *event);
    /* Sees each event once, when it is final, and in order for each LP. */
    void (*commit)(prn_lp *lp, const struct prn_event *event);
    void (*finish)(prn_lp *lp, const void *state);
    /* After the run and in one thread, receives each prn_record(), by time and then by LP. */
    void (*collect)(prn_sim *sim, void *shared, const struct prn_event *record);
    /* Then gives the results and writes any files. Returns a status. */
    int (*report)(prn_sim *sim, void *shared);
    /* Frees what `setup` allocated, even if it failed. */
    void (*cleanup)(void *shared);
    /* At each multiple of prn_declare_interval(), when all earlier events are final and no later
     * one is. It may read totals and statistics, and ends the run by returning true. */
    bool (*done)(prn_sim *sim, void *shared, prn_time now);
    /* Undoes what `event` did to the state, the latest event first. No state is then saved. The
     * engine itself takes back the event's sends, random draws, timers, and allocations. */
    void (*reverse)(prn_lp *lp, void *state, const struct prn_event *event);
};

/* The command line of `prn run` for one model. Returns the exit status. */
PRN_API int prn_main(const struct prn_model *model, int argc, char **argv);

/* ---- In setup. After an error these do no harm, and the first error is the one reported. ---- */

/* An option's value; NULL if it has neither been set nor a default. */
PRN_API const char *prn_text(prn_sim *sim, const char *option);
PRN_API uint64_t prn_integer(prn_sim *sim, const char *option, uint64_t least, uint64_t most);
PRN_API double prn_real(prn_sim *sim, const char *option, double least, double most);
PRN_API uint64_t prn_seed(const prn_sim *sim);

/* Refuses the input with a message, and returns PRN_INVALID. In `report` it fails the run. */
PRN_API int prn_refuse(prn_sim *sim, const char *format, ...) PRN_PRINTF(2, 3);
/* Fails the run for a cause that is no fault of the input, such as a lack of memory. Returns
 * PRN_FAILED. */
PRN_API int prn_sim_fail(prn_sim *sim, const char *format, ...) PRN_PRINTF(2, 3);
/* Adds to the run's warnings. It may also be called in `collect` and `report`. */
PRN_API void prn_warn(prn_sim *sim, const char *format, ...) PRN_PRINTF(2, 3);
/* The status so far, for `setup` to return. */
PRN_API int prn_sim_status(const prn_sim *sim);

PRN_API void prn_declare_lps(prn_sim *sim, uint64_t count, size_t state_size);
/* After prn_declare_lps(): these LPs have a state of another size. */
PRN_API void prn_declare_state(prn_sim *sim, uint32_t first, uint32_t count, size_t state_size);
/* Says that LPs keep state which the engine cannot see, as in memory from malloc(), and that
 * payloads may hold pointers or padding. No event then runs twice without `reverse` in between, a
 * node undoes all its LPs' events in the reverse of their order, payloads are left out of the
 * digest, and the run cannot be saved. */
PRN_API void prn_declare_external_state(prn_sim *sim);
/* How many ticks make one unit of `--end`, and the end if none is given (INFINITY for none). By
 * default a tick is the unit, and the run ends when no event is left. */
PRN_API void prn_declare_time(prn_sim *sim, uint64_t ticks_per_unit, double end);
/* In place of prn_declare_time(), for a model that counts in doubles: each time, delay and
 * lookahead is then prn_time_of_real() of one, and they add as doubles do. A delay that is too
 * small to change the time counts as none. Such a model has no links, intervals or statistics. */
PRN_API void prn_declare_real_time(prn_sim *sim, double end);
/* After prn_declare_time(): the end in ticks, or UINT64_MAX for none. */
PRN_API prn_time prn_end(prn_sim *sim);
/* Whether the run saves or resumes a checkpoint. It may then go on past the end that setup sees. */
PRN_API bool prn_is_resumable(const prn_sim *sim);
/* Once any link is declared, an LP sends only to itself and over its links, and over a link with at
 * least its lookahead. A link from an LP to itself bounds the delay of its own events. */
PRN_API void prn_declare_link(prn_sim *sim, uint32_t from, uint32_t to, prn_time lookahead);
/* For a model without links: the least delay of any event sent to another LP. */
PRN_API void prn_declare_lookahead(prn_sim *sim, prn_time lookahead);
/* The partition used when `--partition` is not given. By default it is "block". */
PRN_API void prn_declare_partition(prn_sim *sim, const char *method);
/* Puts an LP on a node, whatever the partition says, and then no LP moves during the run. It comes
 * before any link and before prn_is_local(). */
PRN_API void prn_declare_node(prn_sim *sim, uint32_t lp, unsigned node);
/* Names an LP in messages and reports. The text is copied. */
PRN_API void prn_declare_name(prn_sim *sim, uint32_t lp, const char *name);
/* Says that `report` will write this file, of at least this size, so that an unwritable path or a
 * disk without room is refused before the run. */
PRN_API void prn_declare_output(prn_sim *sim, const char *path, double bytes);

/* PRN_SAMPLES weighs each observation alike. PRN_LEVEL is a value that each observing LP holds
 * until its next observation, weighed by time. */
enum prn_statistic_kind { PRN_SAMPLES, PRN_LEVEL };
/* Returns its number, for prn_observe(): 0 for the first, and so on. The name is copied. */
PRN_API unsigned prn_declare_statistic(prn_sim *sim, const char *name,
                                       enum prn_statistic_kind kind);
/* Statistics leave out all before this time, or before `--warm-up` if that is given. */
PRN_API void prn_declare_warm_up(prn_sim *sim, prn_time warm_up);
/* How often `done` is asked. The intervals are also the batches of a confidence interval. */
PRN_API void prn_declare_interval(prn_sim *sim, prn_time interval);

/* The nodes that LPs can be on, and the processes that run this `setup`. */
PRN_API unsigned prn_sim_nodes(const prn_sim *sim);
PRN_API unsigned prn_sim_processes(const prn_sim *sim);
/* After the LPs and their partition are declared: whether this process needs to know an LP. If not,
 * the model may leave out its part of the input, and the links from it. Where the partition or the
 * protocol works on the whole graph, every process needs every LP. */
PRN_API bool prn_is_local(prn_sim *sim, uint32_t lp);

/* The bits of a double that is not negative have the same order as its value. */
static inline prn_time prn_time_of_real(double real)
{
    prn_time time;
    real += 0.0; /* which turns -0 into 0 */
    __builtin_memcpy(&time, &real, sizeof time);
    return time;
}

static inline double prn_real_of_time(prn_time time)
{
    double real;
    __builtin_memcpy(&real, &time, sizeof real);
    return real;
}

/* ---- In handlers ---- */

PRN_API uint32_t prn_self(const prn_lp *lp);
PRN_API const void *prn_shared(const prn_lp *lp);
/* The LP's state. In `commit`, later events that are not yet final may have changed it. */
PRN_API void *prn_state(const prn_lp *lp);
/* Whether the running event may yet be undone. If not, it needs to keep nothing for `reverse`, and
 * `commit` has seen all of the LP's earlier events. No result may depend on the answer. */
PRN_API bool prn_is_speculative(const prn_lp *lp);

/* Schedules an event at `to`, `delay` ticks from now. The payload is copied and hashed, so it holds
 * no pointer and no unset padding. Events at or after the end never run, nor does one whose delay
 * is PRN_FOREVER. A delay that was negative or NaN before it became ticks is an error. So, without
 * an end, is any other time that the profile cannot hold. */
PRN_API void prn_schedule(prn_lp *lp, uint32_t to, prn_time delay, const void *payload,
                          size_t size);
/* An event to the LP itself that can be cancelled. The timer may be kept in the state. prn_cancel()
 * says whether the event was still to come. A cancelled one never runs. */
PRN_API prn_timer prn_set_timer(prn_lp *lp, prn_time delay, const void *payload, size_t size);
PRN_API bool prn_cancel(prn_lp *lp, prn_timer timer);
/* Sets the priority of what this handler schedules from now on, which starts as 0. Of simultaneous
 * events, the one with the lower number runs first. But an event sent with no delay follows all
 * that are simultaneous with its cause and came by as few such sends. */
PRN_API void prn_prioritise(prn_lp *lp, int32_t priority);
/* Gives the running event bytes of its own, aligned to 16: a copy of `bytes`, or zeros if that is
 * NULL. The handler may change them, and `reverse` and `commit` see them again. Once for each
 * event. NULL only after an error has been raised. */
PRN_API void *prn_keep(prn_lp *lp, const void *bytes, size_t size);
/* Leaves bytes for the commit handler of the running event. */
PRN_API void prn_note(prn_lp *lp, const void *note, size_t size);
/* In `start` and `event`. The value is finite. An observation is undone with its event. */
PRN_API void prn_observe(prn_lp *lp, unsigned statistic, double value);
/* Fails the run, unless the running event is undone. */
PRN_API void prn_raise(prn_lp *lp, const char *format, ...) PRN_PRINTF(2, 3);
/* In simulated time, makes the running event cost this many times `--event-cost`. */
PRN_API void prn_weigh(prn_lp *lp, double factor);

/* Zeroed memory, aligned to 16, that belongs to the LP and rolls back with it. It keeps its
 * address, and is freed at the end of the run. NULL only after an error has been raised. */
PRN_API void *prn_alloc(prn_lp *lp, size_t size);
PRN_API void prn_release(prn_lp *lp, void *memory);

/* The LP's own random stream, which rolls back with it. */
PRN_API uint64_t prn_random(prn_lp *lp);
PRN_API uint64_t prn_below(prn_lp *lp, uint64_t bound);
PRN_API double prn_uniform(prn_lp *lp); /* in [0, 1) */
PRN_API double prn_exponential(prn_lp *lp, double mean);
PRN_API double prn_normal(prn_lp *lp, double mean, double deviation);
PRN_API double prn_gamma(prn_lp *lp, double shape, double scale);
PRN_API double prn_weibull(prn_lp *lp, double shape, double scale);
PRN_API uint64_t prn_poisson(prn_lp *lp, double mean);
PRN_API uint64_t prn_geometric(prn_lp *lp, double success); /* failures before the first success */

/* In `commit` and `finish`: bytes for `collect`, and a count to add to one of the tallies. */
PRN_API void prn_record(prn_lp *lp, const void *record, size_t size);
PRN_API void prn_tally(prn_lp *lp, unsigned tally, uint64_t amount);

/* ---- In done, collect and report ---- */

PRN_API uint64_t prn_total(const prn_sim *sim, unsigned tally);

/* Of all LPs, from the warm-up on. A figure is NaN until it has a value. */
struct prn_statistic {
    uint64_t count;
    double mean;
    double mean_ci95; /* half the width, by batch means; it needs ten intervals */
    double deviation, min, max;
};
/* Never NULL. It is lent until the handler returns, and later versions may add fields. */
PRN_API const struct prn_statistic *prn_statistic(prn_sim *sim, unsigned statistic);
/* The least value with this share of the weight at or below it, to within 1 part in 128. */
PRN_API double prn_quantile(prn_sim *sim, unsigned statistic, double share);

/* Sets results[name], or results[group][item][name], in the JSON and the summary. */
PRN_API void prn_result(prn_sim *sim, const char *name, double value);
PRN_API void prn_result_text(prn_sim *sim, const char *name, const char *text);
PRN_API void prn_result_of(prn_sim *sim, const char *group, const char *item, const char *name,
                           double value);

/* ---- Running a model from a program ---- */

/* Returns NULL only when memory is out, and all here but the last two accept that. A simulation
 * runs once. The first error stays, and until there is one its text is empty. */
PRN_API prn_sim *prn_sim_new(const struct prn_model *model);
PRN_API void prn_sim_free(prn_sim *sim);
PRN_API const char *prn_sim_error(const prn_sim *sim);

PRN_API const struct prn_option *prn_sim_options(void);
PRN_API const struct prn_choice *prn_protocol(size_t index); /* NULL after the last */
/* Sets an option of the model, of the engine or of the driver. */
PRN_API int prn_sim_set(prn_sim *sim, const char *option, const char *value);
PRN_API int prn_sim_run(prn_sim *sim);

/* The figures of the run as one JSON object; NULL on an MPI rank other than 0. */
PRN_API const char *prn_sim_json(const prn_sim *sim);
/* False on an MPI rank other than 0, which should print nothing. */
PRN_API bool prn_sim_is_root(const prn_sim *sim);

/* Safe from any thread during the run: the share of it that is committed, or a negative number if
 * the model has no end; and an interruption, which is also safe in a signal handler. Under
 * `--checkpoint`, the run saves itself before it fails. */
PRN_API double prn_sim_progress(const prn_sim *sim);
PRN_API void prn_sim_interrupt(prn_sim *sim);

#ifdef __cplusplus
}
#endif

#endif
