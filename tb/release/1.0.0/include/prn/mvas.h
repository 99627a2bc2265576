/* Minimum value in all subsets (Pancerella, sections 5.3-5.5): given fixed sets of buckets, find
 * the least bucket of every set, again and again as the values change. That is a target-specific
 * minimum, with a set for each target. */
#ifndef PRN_MVAS_H
#define PRN_MVAS_H

#include <prn/prn.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PRN_MVAS_MAX 32768u /* buckets, and sets */
#define PRN_MVAS_NONE UINT32_MAX

enum prn_mvas_algorithm {
    PRN_MVAS_FASTEST, /* sweep, or direct where the sets are small */
    PRN_MVAS_DIRECT,  /* looks at every member of every set (5.3.1) */
    PRN_MVAS_TABLE,   /* sorts, and looks the permutation up (5.4.2) */
    PRN_MVAS_DIVIDED, /* a table for each group of k buckets (5.4.4) */
    PRN_MVAS_LATTICE, /* sorts, and descends the lattice of unanswered sets (5.5.1) */
    PRN_MVAS_FAMILY,  /* a lattice for each group of k sets (5.5.4) */
    PRN_MVAS_SWEEP,   /* sorts, and answers 64 sets at a time */
};

/* Fill it with designated initialisers and `.size = sizeof(struct prn_mvas_problem)`. */
struct prn_mvas_problem {
    size_t size;
    unsigned buckets, sets;
    /* A row of (buckets + 63) / 64 words for each set. Bucket b is bit b % 64 of word b / 64. */
    const uint64_t *members;
    enum prn_mvas_algorithm algorithm;
    unsigned k;      /* for the divided table and the family; 0 means 4 and 8 */
    uint64_t memory; /* the most bytes that its tables may take; 0 means 1 GiB */
};

typedef struct prn_mvas prn_mvas;

/* Does the preprocessing, and keeps no pointer into the problem. Look at prn_mvas_error() next. */
PRN_API prn_mvas *prn_mvas_new(const struct prn_mvas_problem *problem);
PRN_API void prn_mvas_free(prn_mvas *mvas);
/* NULL if it is ready to solve. Else why not, such as the size of a table that would not fit. */
PRN_API const char *prn_mvas_error(const prn_mvas *mvas);
PRN_API uint64_t prn_mvas_bytes(const prn_mvas *mvas);

/* Gives each set its least bucket: by data, then by tag, then by number. An empty set gets
 * PRN_MVAS_NONE. Returns a status. One thread at a time may use a solver. */
PRN_API int prn_mvas_solve(prn_mvas *mvas, const struct prn_value *buckets, uint32_t *least);

#ifdef __cplusplus
}
#endif

#endif
