/* The driver: reductions, messages and GVT over all nodes, on any fabric.
 *
 * A program makes a system, sets its options, and runs one function on every node. Nothing here
 * prints or exits. A call that fails returns a status and leaves its cause in prn_error().
 *
 * Later versions add functions, options and enumerators. They add fields only at the end of a
 * struct that starts with its `size`, or that the library lends by pointer: prn_choice and
 * prn_event. */
#ifndef PRN_PRN_H
#define PRN_PRN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PRN_API __attribute__((visibility("default")))
#define PRN_PRINTF(text, first) __attribute__((format(printf, text, first)))

#define PRN_VERSION "1.0.0"
#define PRN_MAX_NODES 1024
#define PRN_MAX_COMPONENTS 8
#define PRN_MAX_GVT_COMPONENTS 4
#define PRN_MAX_DEPTH 65535u
#define PRN_MAX_MESSAGE (1u << 20)
#define PRN_FOREVER UINT64_MAX

/* Statuses, which are also a command's exit statuses. */
enum { PRN_OK = 0, PRN_FAILED = 1, PRN_INVALID = 2 };

typedef struct prn_system prn_system;
typedef struct prn_node prn_node;

/* An entry of a table of options, which ends with a null name. */
struct prn_option {
    const char *name;     /* as on the command line, without the dashes */
    const char *argument; /* what the value is called in the help, such as "N" */
    const char *fallback; /* the default, or NULL */
    const char *help;
};

/* The `argument` of an option that names a file to be written: {"log", PRN_OUTPUT("FILE"), ...}.
 * The mark is a blank at the end, so a program that prints the table shows nothing of it. */
#define PRN_OUTPUT(argument) argument " "

/* A fabric, protocol or algorithm that an option can name. */
struct prn_choice {
    const char *name;
    const char *summary;
};

/* ---- The system ---- */

/* Returns NULL only when memory is out, and prn_set(), prn_configure(), prn_open(), prn_run(),
 * prn_error() and prn_free() accept that. The first error stays, and every later call returns it.
 */
PRN_API prn_system *prn_new(void);
PRN_API void prn_free(prn_system *system);
/* The empty string while there is none. */
PRN_API const char *prn_error(const prn_system *system);

PRN_API const struct prn_option *prn_options(void);
/* The values of "fabric", "ack", "reduce" or "profile", by index; NULL after the last. */
PRN_API const struct prn_choice *prn_choice(const char *option, size_t index);
PRN_API int prn_set(prn_system *system, const char *option, const char *value);
/* Sets options from words such as `--fabric rtl --nodes=4`, skipping argv[0]. */
PRN_API int prn_configure(prn_system *system, int argc, char **argv);

/* A core in the program's own system. Each port has a window of registers, as in prn_axi_top, and
 * `offset` counts bytes in it. Node i has port i. Calls for different ports may come at once, from
 * their nodes' threads. After a bus error, call prn_abandon() and return anything. */
#define PRN_BUS_WINDOW 4096
struct prn_bus {
    size_t size; /* sizeof(struct prn_bus) */
    uint32_t (*read)(void *context, unsigned port, unsigned offset);
    void (*write)(void *context, unsigned port, unsigned offset, uint32_t word);
    void *context;
};
/* Before prn_open(), on `threads` or `mpi`: takes reductions and GVT from that core. */
PRN_API int prn_use_bus(prn_system *system, const struct prn_bus *bus);

/* Checks the options together and loads the fabric. prn_run() does it if nobody has. */
PRN_API int prn_open(prn_system *system);

/* Once open: an option's value, with "auto" and defaults resolved, and what follows from them. */
PRN_API const char *prn_get(const prn_system *system, const char *option);
PRN_API unsigned prn_nodes(const prn_system *system);
PRN_API unsigned prn_data_bits(const prn_system *system);
/* These two also answer before it is open. On a distributed fabric, each node is a process that a
 * launcher started. */
PRN_API bool prn_is_simulated(const prn_system *system);
PRN_API bool prn_is_distributed(const prn_system *system);
/* Whether node 0 runs in this process. Under MPI, the others should print nothing. */
PRN_API bool prn_is_root(const prn_system *system);
/* The same for any node. Those of one process are consecutive. */
PRN_API bool prn_runs_here(const prn_system *system, unsigned node);

/* Declares that `from` sends to `to`, between prn_open() and prn_run(). The links give the masks of
 * target-specific reductions. With none declared, every node may send to every node; with any, a
 * node that sends to itself declares that too. */
PRN_API int prn_connect(prn_system *system, unsigned from, unsigned to);
/* Adds `source` to what `target` reads in a component of scope PRN_MASKED. */
PRN_API int prn_mask(prn_system *system, unsigned component, unsigned target, unsigned source);

/* Names something that all processes must have alike, such as "--lps" or "the checksum of a.dot".
 * All give the same terms in the same order, before the run, which is refused if they differ. The
 * system's own options, links and masks are always compared. */
PRN_API int prn_agree(prn_system *system, const char *what, const char *value);

/* Runs `host` on every node and returns when all have. The first failure stops the others. */
PRN_API int prn_run(prn_system *system, int (*host)(prn_node *node, void *context), void *context);
/* After prn_open(), in place of prn_run(): the calling thread becomes that node. Every node needs a
 * thread of its own, and under MPI `id` is the rank. Returns NULL on failure, as in simulated time.
 */
PRN_API prn_node *prn_attach(prn_system *system, unsigned id);
/* Waits until every node has called it, or one has failed, and returns the status of the run. The
 * handle is then void. It accepts NULL. */
PRN_API int prn_detach(prn_node *node);
/* Gives up a system in place of prn_run(). Under MPI, the other ranks fail with this cause.
 */
PRN_API void prn_abandon(prn_system *system, int status, const char *cause);
/* Makes a run fail as interrupted. Safe in a signal handler. */
PRN_API void prn_interrupt(prn_system *system);

/* What the last run measured, by index; returns the name, or NULL after the last. A dot in a name
 * marks a group, as in "gvt_lag_ns.mean". */
PRN_API const char *prn_figure(const prn_system *system, size_t index, double *value);

/* ---- A node ---- */

PRN_API unsigned prn_id(const prn_node *node);
PRN_API prn_system *prn_system_of(const prn_node *node);

/* Fails the run with a message, and returns PRN_FAILED. */
PRN_API int prn_fail(prn_node *node, const char *format, ...) PRN_PRINTF(2, 3);
/* PRN_OK until any node has failed. A loop that never waits must look at this. */
PRN_API int prn_status(prn_node *node);

/* Nanoseconds since the run began, simulated or real. */
PRN_API uint64_t prn_now(prn_node *node);
/* Accounts for work that takes this long. It does nothing in real time. */
PRN_API void prn_spend(prn_node *node, uint64_t nanoseconds);
/* Flushes, then waits until there is a message or an unread output, or for the time given. It may
 * return early. Returns prn_status(). */
PRN_API int prn_wait(prn_node *node, uint64_t nanoseconds);

/* ---- State vectors ---- */

enum prn_op { PRN_SUM, PRN_MIN, PRN_MAX, PRN_SMIN, PRN_SMAX, PRN_AND, PRN_OR, PRN_XOR };

/* Whose values a node reads. `--reduce target` is exact, and `prefix` and `interval` read a
 * superset. Under `global`, PRN_MASKED is refused and the other scopes mean all. */
enum prn_scope {
    PRN_ALL,
    PRN_UPSTREAM,     /* its own, and those of the nodes that have a path to it */
    PRN_DOWNSTREAM,   /* its own, and those of the nodes that it has a path to */
    PRN_MASKED,       /* those given to prn_mask() */
    PRN_SENDERS,      /* its own, and those of the nodes that have a link to it */
    PRN_RECEIVERS,    /* its own, and those of the nodes that it has a link to */
    PRN_PREDECESSORS, /* as PRN_UPSTREAM, but its own only if it is on a cycle */
};

struct prn_component {
    enum prn_op op;
    enum prn_scope scope;
};

/* A minimum or maximum carries the winner's tag, and in a tie the smaller tag wins. The other
 * operations carry the smallest tag. Tags are at most PRN_MAX_TAG. */
struct prn_value {
    uint64_t data;
    uint64_t tag;
};
#define PRN_MAX_TAG 0x7ffffffeu

enum prn_service {
    PRN_VECTORS, /* prn_submit() and prn_read(), on 1 to 8 components */
    PRN_GVT,     /* prn_clock() and prn_gvt(), and 0 to 4 components beside them */
    PRN_ROUNDS,  /* prn_round(), on 0 to 3 components */
};

/* Programs the network and loads the APs. Every node calls it, with the same arguments, and may
 * call it again. Until a node submits, its values are the operations' identities. */
PRN_API int prn_start(prn_node *node, enum prn_service service,
                      const struct prn_component *components, unsigned count);

enum prn_mode {
    PRN_OVERWRITE, /* a later vector may replace this one before it is reduced */
    PRN_KEEP,      /* this vector is reduced at least once */
};

/* Replaces this node's vector. Under PRN_GVT it takes effect with the next prn_clock(). */
PRN_API int prn_submit(prn_node *node, const struct prn_value *vector, enum prn_mode mode);
/* Copies the latest output, without waiting. Returns whether it changed since the last read. */
PRN_API bool prn_read(prn_node *node, struct prn_value *vector);

/* Under PRN_VECTORS, waits until prn_read() covers all that any node submitted before it called
 * this. All nodes call it. It uses the host network, and so is slower than prn_round(). */
PRN_API int prn_settle(prn_node *node);

/* A barrier that also reduces: waits for every node's vector of this round, and replaces `vector`
 * with the result. It flushes first, and messages that arrive meanwhile are kept. */
PRN_API int prn_round(prn_node *node, struct prn_value *vector);

/* ---- Messages and GVT ---- */

/* A point in virtual time. Depth counts a chain of zero delays, and orders equal times. */
struct prn_stamp {
    uint64_t time;
    uint32_t depth;
};

/* Later than all other stamps. Their times are below 2^prn_data_bits() - 1. */
static inline struct prn_stamp prn_never(void)
{
    struct prn_stamp never = {UINT64_MAX, 0};
    return never;
}

static inline bool prn_before(struct prn_stamp a, struct prn_stamp b)
{
    return a.time < b.time || (a.time == b.time && a.depth < b.depth);
}

static inline struct prn_stamp prn_earlier(struct prn_stamp a, struct prn_stamp b)
{
    return prn_before(b, a) ? b : a;
}

struct prn_message {
    const void *data; /* aligned to 8, and valid until the next prn_receive() */
    size_t size;
    struct prn_stamp stamp;
    unsigned from;
};

/* Queues a message, and never waits. Fabrics in real time send in batches, when one is full, at
 * prn_flush(), prn_clock() and prn_wait(), and after 64 polls. Messages may overtake each other on
 * a simulated link. */
PRN_API int prn_send(prn_node *node, unsigned to, struct prn_stamp stamp, const void *data,
                     size_t size);
/* The same without a copy: room to fill before the next call on this node, or NULL on failure. */
PRN_API void *prn_compose(prn_node *node, unsigned to, struct prn_stamp stamp, size_t size);
PRN_API void prn_flush(prn_node *node);
/* Whether messages wait at this node for earlier ones to be acknowledged. A host that can put off
 * work should, and only receive and report its clock. prn_wait() returns when they have left. */
PRN_API bool prn_is_congested(const prn_node *node);
/* Takes a message if there is one. */
PRN_API bool prn_receive(prn_node *node, struct prn_message *message);

/* A message that the program carries itself, with this token. It is in transit from prn_sending()
 * until the receiver's first prn_clock() after prn_received(). Neither waits for another node. */
PRN_API uint64_t prn_sending(prn_node *node, unsigned to, struct prn_stamp stamp);
PRN_API void prn_received(prn_node *node, unsigned from, struct prn_stamp stamp, uint64_t token);

/* Reports this node's clock, which starts at 0: no later than any work that it has, including all
 * that it has received. Those messages are acknowledged now, and count as in transit until then. */
PRN_API void prn_clock(prn_node *node, struct prn_stamp clock);

/* The two halves of GVT, from one output. Under a target-specific reduction they cover only this
 * node and those upstream of it, and may leave out what it has sent if that cannot come back. */
struct prn_horizon {
    struct prn_stamp clock;   /* the earliest clock */
    struct prn_stamp transit; /* the earliest message that is not yet acknowledged */
    /* Of those messages, this node has received all that are for it and are before this. It is
     * `transit`, or later where the fabric can tell. */
    struct prn_stamp inbound;
};

/* Reads the latest output, without waiting. `vector`, unless NULL, gets the other components of
 * that same output. */
PRN_API struct prn_horizon prn_horizon(prn_node *node, struct prn_value *vector);
/* Global virtual time: the earlier half of the horizon. It never falls. */
PRN_API struct prn_stamp prn_gvt(prn_node *node);

/* Hands every node's bytes to `take` on node 0, in the order of the nodes. All nodes call it. */
PRN_API int prn_gather(prn_node *node, const void *data, size_t size,
                       void (*take)(void *context, unsigned from, const void *data, size_t size),
                       void *context);

#ifdef __cplusplus
}
#endif

#endif
