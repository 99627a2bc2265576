/* The CSV of a sweep, written to standard output while the sweep runs, so that even SIGKILL loses
 * no finished run.
 *
 * A run may give a result that none before it has. A file is then written anew, and ends up in the
 * order of the runs. A pipe cannot take back its header, so there a row waits a few seconds for the
 * runs before it, and the header for a run of each setting. */
#ifndef SWEEP_SHEET_H
#define SWEEP_SHEET_H

#include "cli/sweep/sweep.h"

#include <sys/types.h>

struct sheet {
    const struct sweep *sweep;
    off_t start;      /* in the file; negative for a pipe */
    bool *is_written; /* for each run */
    size_t written, first_unwritten;
    bool is_in_order;
    json_t *columns; /* by title: where a row has the value. NULL before the header */
    size_t results;  /* how many of the sweep's have a column */
    double began, waiting_since, rewritten_at;
};

/* These return false when memory is out or the output fails. */
bool sheet_begin(struct sheet *sheet, const struct sweep *sweep);
bool sheet_update(void *sheet);
bool sheet_end(struct sheet *sheet);

#endif
