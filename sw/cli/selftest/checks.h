/* What the selftests of the two kinds of board share. */
#ifndef CLI_SELFTEST_CHECKS_H
#define CLI_SELFTEST_CHECKS_H

#include "support/error.h"

#include <jansson.h>

enum { OPERATIONS = PRN_XOR + 1 };

/* Each kind of board defines its own. */
struct trial;

/* A table of these ends with a null name. */
struct check {
    const char *name, *promise;
    void (*run)(struct trial *trial);
};

/* Returns whether each one passed. A check fails by setting `error`, and is then the last, since
 * each relies on those before it. */
json_t *run_checks(const struct check *checks, struct trial *trial, const struct error *error,
                   bool aloud);

void expect_result(struct error *error, unsigned port, unsigned component, enum prn_op op,
                   struct prn_value read, struct prn_value due);

/* These print their report, or their failure, and return a status. */
int selftest_serial(const char *device, const char *firmware, bool aloud);
int selftest_ethernet(const char *address, bool aloud);

#endif
