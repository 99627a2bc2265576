/* ROSS's scalar types, and the settings of ROSS's build that models test for. */
#ifndef PRN_ROSS_BASE_H
#define PRN_ROSS_BASE_H

#include <float.h>
#include <stddef.h>
#include <stdint.h>

#define ROSS_VERSION "prn"
#define ROSS_NETWORK_mpi
#define ROSS_RAND_clcg4
#ifndef RAND_NORMAL
#define RAND_NORMAL
#endif
/* Models then order events by tw_event_sig, as they do on a ROSS that was built as usual. */
#define USE_RAND_TIEBREAKER

/* Between these two, declarations have C linkage and are exported. */
#ifdef __cplusplus
#define PRN_ROSS_BEGIN                                                                             \
    _Pragma("GCC visibility push(default)") extern "C"                                             \
    {
#define PRN_ROSS_END                                                                               \
    }                                                                                              \
    _Pragma("GCC visibility pop")
#else
#define PRN_ROSS_BEGIN _Pragma("GCC visibility push(default)")
#define PRN_ROSS_END _Pragma("GCC visibility pop")
#endif

#ifndef NORETURN
#define NORETURN __attribute__((__noreturn__))
#endif

typedef double tw_stime;       /* virtual time */
typedef uint64_t tw_lpid;      /* an LP, by its global id or by its index on this PE */
typedef unsigned long tw_peid; /* a processing element (PE), which is an MPI rank */
typedef unsigned long tw_kpid; /* a kernel process (KP), which groups a PE's LPs */
typedef unsigned int tw_eventid;
typedef unsigned long long tw_stat;
typedef uint64_t tw_clock; /* wall time, in units of 1 / g_tw_clock_rate seconds */

#define MPI_TYPE_TW_STIME MPI_DOUBLE
#define TW_STIME_MAX DBL_MAX
#define TW_STIME_CRT(x) (x)
#define TW_STIME_DBL(x) (x)
#define TW_STIME_ADD(x, y) ((x) + (y))
#define TW_STIME_CMP(x, y) (((x) > (y)) - ((x) < (y)))

#define ROSS_MAX(a, b) ((a) > (b) ? (a) : (b))
#define ROSS_MIN(a, b) ((a) < (b) ? (a) : (b))

#endif
