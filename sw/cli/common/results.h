/* What a run says of the model, as against how it ran: its results and its statistics. */
#ifndef CLI_RESULTS_H
#define CLI_RESULTS_H

#include <jansson.h>

/* An object without groups, with names such as stations.cut.utilization and statistics.wait.p50.
 * Histograms are left out. The caller releases it. */
json_t *flat_results(const json_t *run);

#endif
