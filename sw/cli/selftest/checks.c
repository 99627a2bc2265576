#include "cli/selftest/checks.h"

#include <inttypes.h>
#include <stdio.h>

static const char *const OP_NAMES[OPERATIONS] = {"sum",  "min", "max", "smin",
                                                 "smax", "and", "or",  "xor"};

json_t *run_checks(const struct check *checks, struct trial *trial, const struct error *error,
                   bool aloud)
{
    json_t *results = json_object();
    for (const struct check *check = checks; check->name && !error->status; check++) {
        check->run(trial);
        json_object_set_new(results, check->name, json_boolean(!error->status));
        if (aloud)
            printf("%-7s%s\n", error->status ? "FAILED" : "ok", check->promise);
    }
    return results;
}

void expect_result(struct error *error, unsigned port, unsigned component, enum prn_op op,
                   struct prn_value read, struct prn_value due)
{
    if (read.data != due.data || read.tag != due.tag)
        error_set(error, PRN_FAILED,
                  "port %u, component %u (%s): read 0x%" PRIx64 " with tag 0x%" PRIx64
                  ", not 0x%" PRIx64 " with tag 0x%" PRIx64,
                  port, component, OP_NAMES[op], read.data, read.tag, due.data, due.tag);
}
