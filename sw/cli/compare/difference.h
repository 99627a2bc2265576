/* Where a run that should equal the sequential one first does not. */
#ifndef CLI_DIFFERENCE_H
#define CLI_DIFFERENCE_H

#include "cli/common/child.h"

/* Repeats two runs with logs of their events, whose figures were `reference`'s for the first.
 * Returns a new object: `time` and `lp`, and the event that each run has at that place as
 * `sequential` and `other`, or null. Returns NULL if the runs did not differ this time. */
json_t *find_first_difference(struct order sequential, struct order other, const json_t *reference,
                              struct outcome (*run)(const struct order *order));
/* The name of the first result or statistic that differs, as a new string; or NULL. */
json_t *find_other_result(const json_t *reference, const json_t *run);

/* Explains it on standard error. */
void print_difference(const json_t *difference);

#endif
